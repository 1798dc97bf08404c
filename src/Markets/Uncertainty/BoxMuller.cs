using System.Runtime.CompilerServices;

namespace Windfall.Markets.Uncertainty;

/// <summary>
/// Turns random bits into normal numbers. Logarithm, sine and cosine are power series, good to 1e-11, because the
/// runtime's own give different last bits on different processors.
/// </summary>
internal static class BoxMuller
{
    private const ulong OneBits = 0x3FF0000000000000;
    private const ulong FractionMask = 0x000FFFFFFFFFFFFF;
    private const ulong RootHalfBits = 0x3FE6A09E667F3BCD;
    private const ulong TwoToThe52Bits = 0x4330000000000000;
    private const double Ln2 = 0.6931471805599453;

    /// <summary>The top 40 bits give the radius, which reaches 7.5 deviations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T SquaredRadius<T>(T bits)
        where T : struct, ILanes<T> => MinusTwoLog((((bits >>> 24) << 12) | T.AllBits(OneBits | (1UL << 11))) - T.All(1));

    /// <summary>The next 22 bits give an angle, and the last 2 its quadrant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Pair<T>(T bits, T squaredRadius, out T first, out T second)
        where T : struct, ILanes<T>
    {
        var radius = T.Sqrt(squaredRadius);
        var oneToTwo = ((bits << 28) & T.AllBits(FractionMask >> 30 << 30)) | T.AllBits(OneBits | (1UL << 29));
        var angle = (oneToTwo - T.All(1.5)) * T.All(Math.PI / 2);
        var square = angle * angle;
        var sine = angle * Series(square, 1, -1 / 6.0, 1 / 120.0, -1 / 5040.0, 1 / 362880.0, -1 / 39916800.0, 1 / 6227020800.0);
        var cosine = Series(square, 1, -1 / 2.0, 1 / 24.0, -1 / 720.0, 1 / 40320.0, -1 / 3628800.0, 1 / 479001600.0) ^ (bits << 63);

        var swap = bits << 62;
        first = radius * T.WhereTopBit(swap, sine, cosine);
        second = radius * T.WhereTopBit(swap, cosine, sine);
    }

    /// <summary>Splits x into 2^k × m with m near 1, and sums ln m = 2 artanh((m − 1) / (m + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T MinusTwoLog<T>(T x)
        where T : struct, ILanes<T>
    {
        var shifted = T.AddBits(x, T.AllBits(OneBits - RootHalfBits));
        var exponent = ((shifted >>> 52) | T.AllBits(TwoToThe52Bits)) - T.All((1L << 52) + 1023.0);
        var mantissa = T.AddBits(shifted & T.AllBits(FractionMask), T.AllBits(RootHalfBits));
        var ratio = (mantissa - T.All(1)) / (mantissa + T.All(1));
        var ofMantissa = ratio * Series(ratio * ratio, -4, -4 / 3.0, -4 / 5.0, -4 / 7.0, -4 / 9.0, -4 / 11.0, -4 / 13.0);
        return T.Fused(exponent, T.All(-2 * Ln2), ofMantissa);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Series<T>(T x, double c0, double c1, double c2, double c3, double c4, double c5, double c6)
        where T : struct, ILanes<T>
    {
        var sum = T.Fused(x, T.All(c6), T.All(c5));
        sum = T.Fused(x, sum, T.All(c4));
        sum = T.Fused(x, sum, T.All(c3));
        sum = T.Fused(x, sum, T.All(c2));
        sum = T.Fused(x, sum, T.All(c1));
        return T.Fused(x, sum, T.All(c0));
    }
}
