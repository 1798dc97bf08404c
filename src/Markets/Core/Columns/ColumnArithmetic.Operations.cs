using System.Runtime.CompilerServices;

namespace Windfall.Markets.Core.Columns;

internal static partial class ColumnArithmetic
{
    /// <summary>By comparison, because the processors' own minimum and maximum differ on signed zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Clamp<T>(T value, T low, T high)
        where T : struct, ILanes<T>
    {
        value = T.WhereLess(value, low, low, value);
        return T.WhereLess(high, value, high, value);
    }

    internal readonly struct Sum : IColumnOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Apply<T>(T a, T b, T c)
            where T : struct, ILanes<T> => a + c;
    }

    internal readonly struct ProductSum : IColumnOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Apply<T>(T a, T b, T c)
            where T : struct, ILanes<T> => a * b + c;
    }

    internal readonly struct Difference : IColumnOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Apply<T>(T a, T b, T c)
            where T : struct, ILanes<T> => a - b;
    }

    private readonly struct Quotient : IColumnOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Apply<T>(T a, T b, T c)
            where T : struct, ILanes<T> => a / b;
    }

    private readonly struct SafeQuotient : IColumnOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Apply<T>(T a, T b, T c)
            where T : struct, ILanes<T> => T.WhereLess(default, b, a / b, default);
    }

    private readonly struct Clamped : IColumnOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Apply<T>(T a, T b, T c)
            where T : struct, ILanes<T> => Clamp(a, b, c);
    }

    private readonly struct Absolute : IColumnOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Apply<T>(T a, T b, T c)
            where T : struct, ILanes<T> => a & T.AllBits(long.MaxValue);
    }

    private readonly struct Signum : IColumnOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Apply<T>(T a, T b, T c)
            where T : struct, ILanes<T> => T.WhereLess(b, a, T.All(1), default) - T.WhereLess(a, default(T) - b, T.All(1), default);
    }

    private readonly struct Choice : IColumnOperation
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static T Apply<T>(T a, T b, T c)
            where T : struct, ILanes<T> => T.WhereLess(a, default, b, c);
    }
}
