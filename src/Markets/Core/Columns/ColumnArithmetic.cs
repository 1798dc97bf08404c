using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Core.Columns;

/// <summary>An operation on three columns, eight scenarios at a time.</summary>
internal interface IColumnOperation
{
    static abstract Vector512<double> Apply(Vector512<double> a, Vector512<double> b, Vector512<double> c);
}

/// <summary>Arithmetic on columns. Constants stay constants, so whoever is the same in every scenario costs nothing.</summary>
internal static class ColumnArithmetic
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
            return TOperation.Apply(a.Load(0), b.Load(0), c.Load(0))[0];
        }

        var result = pool.Rent();
        Fill<TOperation>(result, pool.Count, a, b, c);
        return result;
    }

    /// <summary>Writes the operation's result, which may replace one of its arguments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill<TOperation>(Column result, int count, Column a, Column b, Column c)
        where TOperation : IColumnOperation
    {
        // Constants stay in registers, which is twice as fast as loading them again; the branches never change course.
        VectorCursor first = VectorCursor.IfVarying(a, count), second = VectorCursor.IfVarying(b, count), third = VectorCursor.IfVarying(c, count);
        VectorCursor target = new(result.Values, count);
        Vector512<double> lowA = Vector512.Create(a.Constant), lowB = Vector512.Create(b.Constant), lowC = Vector512.Create(c.Constant);
        Vector512<double> highA = lowA, highB = lowB, highC = lowC;
        for (nuint low = 0, high = Column.Lanes; low < (nuint)count; low += 2 * Column.Lanes, high += 2 * Column.Lanes)
        {
            if (!a.IsConstant)
            {
                (lowA, highA) = (first.Load(low), first.Load(high));
            }

            if (!b.IsConstant)
            {
                (lowB, highB) = (second.Load(low), second.Load(high));
            }

            if (!c.IsConstant)
            {
                (lowC, highC) = (third.Load(low), third.Load(high));
            }

            target.Store(low, TOperation.Apply(lowA, lowB, lowC));
            target.Store(high, TOperation.Apply(highA, highB, highC));
        }
    }

    /// <summary>The sum over the first <paramref name="count"/> scenarios, added in the same order on every processor.</summary>
    public static double Total(this Column column, int count) => column.IsConstant ? column.Constant * count : Total(column.Values[..count]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Total(ReadOnlySpan<double> values)
    {
        var lanes = Vector512<double>.Zero;
        for (; values.Length >= Column.Lanes; values = values[Column.Lanes..])
        {
            lanes += Vector512.Create(values);
        }

        double total = SumOfLanes(lanes);
        foreach (double value in values)
        {
            total += value;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double SumOfLanes(Vector512<double> lanes) => lanes[0] + lanes[1] + lanes[2] + lanes[3] + lanes[4] + lanes[5] + lanes[6] + lanes[7];

    /// <summary>By comparison, because the processors' own minimum and maximum differ on signed zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Clamp(Vector512<double> value, Vector512<double> low, Vector512<double> high)
    {
        value = Vector512.ConditionalSelect(Vector512.LessThan(value, low), low, value);
        return Vector512.ConditionalSelect(Vector512.GreaterThan(value, high), high, value);
    }

    internal readonly struct Sum : IColumnOperation
    {
        public static Vector512<double> Apply(Vector512<double> a, Vector512<double> b, Vector512<double> c) => a + c;
    }

    internal readonly struct ProductSum : IColumnOperation
    {
        public static Vector512<double> Apply(Vector512<double> a, Vector512<double> b, Vector512<double> c) => a * b + c;
    }

    internal readonly struct Difference : IColumnOperation
    {
        public static Vector512<double> Apply(Vector512<double> a, Vector512<double> b, Vector512<double> c) => a - b;
    }

    private readonly struct Quotient : IColumnOperation
    {
        public static Vector512<double> Apply(Vector512<double> a, Vector512<double> b, Vector512<double> c) => a / b;
    }

    private readonly struct SafeQuotient : IColumnOperation
    {
        public static Vector512<double> Apply(Vector512<double> a, Vector512<double> b, Vector512<double> c) => a / b & Vector512.GreaterThan(b, Vector512<double>.Zero);
    }

    private readonly struct Clamped : IColumnOperation
    {
        public static Vector512<double> Apply(Vector512<double> a, Vector512<double> b, Vector512<double> c) => Clamp(a, b, c);
    }

    private readonly struct Absolute : IColumnOperation
    {
        public static Vector512<double> Apply(Vector512<double> a, Vector512<double> b, Vector512<double> c) => Vector512.Abs(a);
    }

    private readonly struct Signum : IColumnOperation
    {
        public static Vector512<double> Apply(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
            (Vector512.GreaterThan(a, b) & Vector512<double>.One) - (Vector512.LessThan(a, -b) & Vector512<double>.One);
    }

    private readonly struct Choice : IColumnOperation
    {
        public static Vector512<double> Apply(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
            Vector512.ConditionalSelect(Vector512.LessThan(a, Vector512<double>.Zero), b, c);
    }
}
