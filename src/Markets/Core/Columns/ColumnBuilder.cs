using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Core.Columns;

/// <summary>Collects a column scenario by scenario, from the first. It stays a constant until a value differs.</summary>
internal struct ColumnBuilder
{
    public Column Column { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int scenario, double value, ColumnPool pool)
    {
        if (scenario == 0)
        {
            Column = value;
        }
        else if (!Column.IsConstant)
        {
            Column.Values[scenario] = value;
        }
        else if (value != Column.Constant)
        {
            Vary(scenario, pool)[scenario] = value;
        }
    }

    /// <summary>Sets the eight scenarios from <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int first, Vector512<double> values, ColumnPool pool)
    {
        if (first == 0)
        {
            Column = values.ToScalar();
        }

        if (Column.IsConstant)
        {
            if (Vector512.EqualsAll(values, Vector512.Create(Column.Constant)))
            {
                return;
            }

            Vary(first, pool);
        }

        values.CopyTo(Column.Values[first..]);
    }

    /// <summary>Sets <paramref name="count"/> scenarios at once.</summary>
    public void Set(int first, Column values, int count, ColumnPool pool)
    {
        if (!values.IsConstant)
        {
            values.Values[..count].CopyTo((Column.IsConstant ? Vary(first, pool) : Column.Values)[first..]);
            return;
        }

        Set(first, values.Constant, pool);
        if (!Column.IsConstant)
        {
            Column.Values.Slice(first, count).Fill(values.Constant);
        }
    }

    private Span<double> Vary(int known, ColumnPool pool)
    {
        var varying = pool.Rent();
        varying.Values[..known].Fill(Column.Constant);
        return (Column = varying).Values;
    }
}
