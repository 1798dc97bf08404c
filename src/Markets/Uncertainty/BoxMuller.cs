using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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
    public static Vector512<double> SquaredRadius(Vector512<ulong> bits) =>
        Log((((bits >> 24) << 12) | Vector512.Create(OneBits | (1UL << 11))).AsDouble() - Vector512<double>.One) * -2;

    /// <summary>The next 22 bits give an angle, and the last 2 its quadrant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vector512<double> First, Vector512<double> Second) Pair(Vector512<ulong> bits, Vector512<double> squaredRadius)
    {
        var radius = Vector512.Sqrt(squaredRadius);
        var oneToTwo = (((bits << 28) & Vector512.Create(FractionMask >> 30 << 30)) | Vector512.Create(OneBits | (1UL << 29))).AsDouble();
        var angle = (oneToTwo - Vector512.Create(1.5)) * (Math.PI / 2);
        var square = angle * angle;
        var sine = angle * Series(square, 1, -1 / 6.0, 1 / 120.0, -1 / 5040.0, 1 / 362880.0, -1 / 39916800.0, 1 / 6227020800.0);
        var cosine = Series(square, 1, -1 / 2.0, 1 / 24.0, -1 / 720.0, 1 / 40320.0, -1 / 3628800.0, 1 / 479001600.0) ^ (bits << 63).AsDouble();

        var swap = ((bits << 62).AsInt64() >> 63).AsDouble();
        return (radius * Vector512.ConditionalSelect(swap, sine, cosine), radius * Vector512.ConditionalSelect(swap, cosine, sine));
    }

    /// <summary>Splits x into 2^k × m with m near 1, and sums ln m = 2 artanh((m − 1) / (m + 1)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Log(Vector512<double> x)
    {
        var shifted = x.AsUInt64() + Vector512.Create(OneBits - RootHalfBits);
        var exponent = ((shifted >> 52) | Vector512.Create(TwoToThe52Bits)).AsDouble() - Vector512.Create((1L << 52) + 1023.0);
        var mantissa = ((shifted & Vector512.Create(FractionMask)) + Vector512.Create(RootHalfBits)).AsDouble();
        var ratio = (mantissa - Vector512<double>.One) / (mantissa + Vector512<double>.One);
        var logarithm = ratio * Series(ratio * ratio, 2, 2 / 3.0, 2 / 5.0, 2 / 7.0, 2 / 9.0, 2 / 11.0, 2 / 13.0);
        return Vector512.FusedMultiplyAdd(exponent, Vector512.Create(Ln2), logarithm);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Series(Vector512<double> x, double c0, double c1, double c2, double c3, double c4, double c5, double c6)
    {
        var sum = Vector512.FusedMultiplyAdd(x, Vector512.Create(c6), Vector512.Create(c5));
        sum = Vector512.FusedMultiplyAdd(x, sum, Vector512.Create(c4));
        sum = Vector512.FusedMultiplyAdd(x, sum, Vector512.Create(c3));
        sum = Vector512.FusedMultiplyAdd(x, sum, Vector512.Create(c2));
        sum = Vector512.FusedMultiplyAdd(x, sum, Vector512.Create(c1));
        return Vector512.FusedMultiplyAdd(x, sum, Vector512.Create(c0));
    }
}
