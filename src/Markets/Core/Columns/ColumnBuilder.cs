using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Core.Columns;

/// <summary>Collects a column scenario by scenario, from the first. It stays a constant until a value differs.</summary>
internal static class ColumnBuilder
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(this ref Column column, int scenario, double value, ColumnPool pool)
    {
        if (scenario == 0)
        {
            column = value;
        }
        else if (!column.IsConstant)
        {
            column.Values[scenario] = value;
        }
        else if (value != column.Constant)
        {
            column.Vary(scenario, pool)[scenario] = value;
        }
    }

    /// <summary>Sets the eight scenarios from <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(this ref Column column, int first, Vector512<double> values, ColumnPool pool)
    {
        if (first == 0)
        {
            column = values.ToScalar();
        }

        if (column.IsConstant)
        {
            if (Vector512.EqualsAll(values, Vector512.Create(column.Constant)))
            {
                return;
            }

            column.Vary(first, pool);
        }

        values.CopyTo(column.Values[first..]);
    }

    /// <summary>Sets <paramref name="count"/> scenarios at once.</summary>
    public static void Set(this ref Column column, int first, Column values, int count, ColumnPool pool)
    {
        if (!values.IsConstant)
        {
            values.Values[..count].CopyTo((column.IsConstant ? column.Vary(first, pool) : column.Values)[first..]);
            return;
        }

        column.Set(first, values.Constant, pool);
        if (!column.IsConstant)
        {
            column.Values.Slice(first, count).Fill(values.Constant);
        }
    }

    private static Span<double> Vary(this ref Column column, int known, ColumnPool pool)
    {
        var varying = pool.Rent();
        varying.Values[..known].Fill(column.Constant);
        return (column = varying).Values;
    }
}
