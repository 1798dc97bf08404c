using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Core.Columns;

/// <summary>An operation on three columns, a vector of scenarios at a time.</summary>
internal interface IColumnOperation
{
    static abstract T Apply<T>(T a, T b, T c)
        where T : struct, ILanes<T>;
}

/// <summary>Arithmetic on columns. Constants stay constants, so whoever is the same in every scenario costs nothing.</summary>
internal static partial class ColumnArithmetic
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Column Add(this ColumnPool pool, Column a, Column b) =>
        a.IsZero ? b : b.IsZero ? a : a.IsConstant && b.IsConstant ? a.Constant + b.Constant : pool.Apply<Sum>(a, default, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Column Subtract(this ColumnPool pool, Column a, Column b) =>
        b.IsZero ? a : a.Is(b) || (a.IsConstant && b.IsConstant) ? a.Constant - b.Constant : pool.Apply<Difference>(a, b);

    /// <summary>The same values, valid for as long as this pool's columns are.</summary>
    public static Column Copy(this ColumnPool pool, Column a) => pool.Apply<Difference>(a);

    public static Column Multiply(this ColumnPool pool, Column a, Column b) => pool.MultiplyAdd(a, b, 0);

    /// <summary>a × b + c.</summary>
    public static Column MultiplyAdd(this ColumnPool pool, Column a, Column b, Column c) =>
        a.IsZero || b.IsZero ? c
        : a.IsConstant && b.IsConstant ? pool.Add(a.Constant * b.Constant, c)
        : pool.Apply<ProductSum>(a, b, c);

    public static Column Divide(this ColumnPool pool, Column a, double divisor) =>
        divisor == 1 ? a : a.IsConstant ? a.Constant / divisor : pool.Apply<Quotient>(a, divisor);

    /// <summary>a / b, or 0 where b is not positive.</summary>
    public static Column Ratio(this ColumnPool pool, Column a, Column b) => pool.Apply<SafeQuotient>(a, b);

    public static Column Clamp(this ColumnPool pool, Column a, Column low, Column high) => pool.Apply<Clamped>(a, low, high);

    public static Column Min(this ColumnPool pool, Column a, Column b) => pool.Clamp(a, double.NegativeInfinity, b);

    public static Column Max(this ColumnPool pool, Column a, Column b) => pool.Clamp(a, b, double.PositiveInfinity);

    public static Column Abs(this ColumnPool pool, Column a) => pool.Apply<Absolute>(a);

    /// <summary>1 above <paramref name="noise"/>, −1 below its negative, else 0.</summary>
    public static Column Sign(this ColumnPool pool, Column a, double noise) => pool.Apply<Signum>(a, noise);

    /// <summary><paramref name="then"/> where <paramref name="test"/> is negative, else <paramref name="otherwise"/>.</summary>
    public static Column WhereNegative(this ColumnPool pool, Column test, Column then, Column otherwise) =>
        test.IsConstant ? (test.Constant < 0 ? then : otherwise) : pool.Apply<Choice>(test, then, otherwise);

    /// <summary>For functions that have no vector form.</summary>
    public static Column Map(this ColumnPool pool, Column a, Func<double, double> function)
    {
        if (a.IsConstant)
        {
            return function(a.Constant);
        }

        var result = pool.Rent();
        Span<double> from = a.Values, to = result.Values[..pool.Count];
        for (int scenario = 0; scenario < to.Length; scenario++)
        {
            to[scenario] = function(from[scenario]);
        }

        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Column Apply<TOperation>(this ColumnPool pool, Column a, Column b = default, Column c = default)
        where TOperation : IColumnOperation
    {
        if (a.IsConstant && b.IsConstant && c.IsConstant)
        {
            return TOperation.Apply(PlainLanes.All(a.Constant), PlainLanes.All(b.Constant), PlainLanes.All(c.Constant)).First;
        }

        var result = pool.Rent();
        Fill<TOperation>(result, pool.Count, a, b, c);
        return result;
    }

    /// <summary>Writes the operation's result, which may replace one of its arguments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fill<TOperation>(Column result, int count, Column a, Column b, Column c)
        where TOperation : IColumnOperation
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Fill<TOperation, WideLanes>(result, count, a, b, c);
        }
        else
        {
            Fill<TOperation, PlainLanes>(result, count, a, b, c);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill<TOperation, T>(Column result, int count, Column a, Column b, Column c)
        where TOperation : IColumnOperation
        where T : struct, ILanes<T>
    {
        // Constants stay in registers, which is twice as fast as loading them again; the branches never change course.
        VectorCursor first = VectorCursor.IfVarying(a, count), second = VectorCursor.IfVarying(b, count), third = VectorCursor.IfVarying(c, count);
        VectorCursor target = new(result.Values, count);
        T a0 = T.All(a.Constant), a1 = a0, a2 = a0, a3 = a0, b0 = T.All(b.Constant), b1 = b0, b2 = b0, b3 = b0, c0 = T.All(c.Constant), c1 = c0, c2 = c0, c3 = c0;
        for (nuint at = 0; at < (nuint)count; at += VectorCursor.Stride<T>())
        {
            if (!a.IsConstant)
            {
                first.LoadStride(at, ref a0, ref a1, ref a2, ref a3);
            }

            if (!b.IsConstant)
            {
                second.LoadStride(at, ref b0, ref b1, ref b2, ref b3);
            }

            if (!c.IsConstant)
            {
                third.LoadStride(at, ref c0, ref c1, ref c2, ref c3);
            }

            target.Store(at, TOperation.Apply(a0, b0, c0));
            target.Store(at + T.Count, TOperation.Apply(a1, b1, c1));
            if (VectorCursor.Stride<T>() > 2 * T.Count)
            {
                target.Store(at + 2 * T.Count, TOperation.Apply(a2, b2, c2));
                target.Store(at + 3 * T.Count, TOperation.Apply(a3, b3, c3));
            }
        }
    }

    /// <summary>The sum over the first <paramref name="count"/> scenarios, added in the same order on every processor.</summary>
    public static double Total(this Column column, int count) => column.IsConstant ? column.Constant * count : Total(column.Values[..count]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Total(ReadOnlySpan<double> values)
    {
        Vector256<double> low = Vector256<double>.Zero, high = low;
        for (; values.Length >= Column.Lanes; values = values[Column.Lanes..])
        {
            low += Vector256.Create(values);
            high += Vector256.Create(values[Vector256<double>.Count..]);
        }

        double total = SumOfLanes(low, high);
        foreach (double value in values)
        {
            total += value;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SumOfLanes(Vector256<double> low, Vector256<double> high) => low[0] + low[1] + low[2] + low[3] + high[0] + high[1] + high[2] + high[3];
}
