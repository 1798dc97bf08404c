using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Windfall.Markets.Statistics;

/// <summary>What mean, deviation and extremes need, in a form that merges without losing digits (Chan, Golub and LeVeque).</summary>
/// <param name="Squares">The sum of squared distances from the mean.</param>
internal readonly record struct Moments(long Count, double Mean, double Squares, double Min, double Max)
{
    public static Moments Of(Column column, int count) =>
        column.IsConstant ? new(count, column.Constant, 0, column.Constant, column.Constant) : Of(column.Values[..count]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Moments Of(ReadOnlySpan<double> values)
    {
        int count = values.Length;
        double mean = ColumnArithmetic.Total(values) / count;
        Vector256<double> centre = Vector256.Create(mean), lowSquares = Vector256<double>.Zero, highSquares = lowSquares, least = Vector256.Create(values[0]), most = least;
        for (; values.Length >= Column.Lanes; values = values[Column.Lanes..])
        {
            Vector256<double> low = Vector256.Create(values), high = Vector256.Create(values[Vector256<double>.Count..]);
            lowSquares += (low - centre) * (low - centre);
            highSquares += (high - centre) * (high - centre);
            least = Vector256.MinNative(least, Vector256.MinNative(low, high));
            most = Vector256.MaxNative(most, Vector256.MaxNative(low, high));
        }

        double sum = ColumnArithmetic.SumOfLanes(lowSquares, highSquares), min = least[0], max = most[0];
        for (int lane = 1; lane < Vector256<double>.Count; lane++)
        {
            (min, max) = (Math.Min(min, least[lane]), Math.Max(max, most[lane]));
        }

        foreach (double value in values)
        {
            (sum, min, max) = (sum + (value - mean) * (value - mean), Math.Min(min, value), Math.Max(max, value));
        }

        return min == max ? new(count, min, 0, min, max) : new(count, mean, sum, min, max);
    }

    public double Deviation() => Count > 1 ? Math.Sqrt(Squares / (Count - 1)) : 0;

    /// <summary>Adding zero turns −0 into 0.</summary>
    public Estimate ToEstimate() => new(Mean + 0.0, Count > 0 ? Deviation() / Math.Sqrt(Count) : 0);

    public Moments Merge(Moments other)
    {
        if (Count == 0 || other.Count == 0)
        {
            return Count == 0 ? other : this;
        }

        long count = Count + other.Count;
        double shift = other.Mean - Mean, share = (double)other.Count / count;
        return new(count, Mean + shift * share, Squares + other.Squares + shift * shift * Count * share, Math.Min(Min, other.Min), Math.Max(Max, other.Max));
    }
}
