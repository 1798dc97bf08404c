using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;

namespace Windfall.Markets.Uncertainty;

/// <summary>One participant's distribution in one period, cut to lie between 0 and a ceiling.</summary>
internal abstract class Marginal(double mean, double ceiling)
{
    /// <summary>The mean before the cut.</summary>
    protected double Mean { get; } = mean;

    protected double Ceiling { get; } = ceiling;

    /// <summary>The mean after the cut.</summary>
    public double CutMean => Excess(0) - (double.IsFinite(Ceiling) ? Excess(Ceiling) : 0);

    public double MovedByCut => CutMean - Mean;

    /// <summary>The standard deviation after the cut.</summary>
    public double CutDeviation =>
        Math.Sqrt(Math.Max(SquaredExcess(0) - (double.IsFinite(Ceiling) ? SquaredExcess(Ceiling) + 2 * Ceiling * Excess(Ceiling) : 0) - CutMean * CutMean, 0));

    /// <summary>Its quantiles at standard normal numbers.</summary>
    public abstract Column At(Column z, ColumnPool pool);

    /// <summary>By how much it is expected to lie above, and below, a level.</summary>
    public (double Above, double Below) ExpectedAround(double level) =>
        (Excess(level) - (double.IsFinite(Ceiling) ? Excess(Ceiling) : 0), Excess(level) + level - Excess(0));

    protected static double NormalProbability(double z) => SpecialFunctions.Erfc(-z / Constants.Sqrt2) / 2;

    protected static double NormalDensity(double z) => Math.Exp(-z * z / 2) / Constants.Sqrt2Pi;

    /// <summary>E max(X − level, 0), before the cut.</summary>
    protected abstract double Excess(double level);

    /// <summary>E max(X − level, 0)², before the cut.</summary>
    protected abstract double SquaredExcess(double level);
}

/// <summary>With no deviation, it is certain.</summary>
internal sealed class NormalMarginal(double mean, double deviation, double ceiling) : Marginal(mean, ceiling)
{
    public override Column At(Column z, ColumnPool pool) =>
        !z.IsConstant && deviation > 0 ? (Vector512.IsHardwareAccelerated ? Scale<WideLanes>(z, pool) : Scale<PlainLanes>(z, pool)) : Math.Clamp(Mean + deviation * z.Constant, 0, Ceiling);

    protected override double Excess(double level) => deviation == 0
        ? Math.Max(Mean - level, 0)
        : (Mean - level) * NormalProbability((Mean - level) / deviation) + deviation * NormalDensity((Mean - level) / deviation);

    protected override double SquaredExcess(double level) =>
        (Mean - level) * Excess(level) + (deviation == 0 ? 0 : deviation * deviation * NormalProbability((Mean - level) / deviation));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Column Scale<T>(Column z, ColumnPool pool)
        where T : struct, ILanes<T>
    {
        var result = pool.Rent();
        int count = pool.Count;
        VectorCursor source = new(z.Values, count), target = new(result.Values, count);
        T centre = T.All(Mean), spread = T.All(deviation), top = T.All(Ceiling);
        for (nuint at = 0; at < (nuint)count; at += 2 * T.Count)
        {
            target.Store(at, ColumnArithmetic.Clamp(source.Load<T>(at) * spread + centre, default, top));
            target.Store(at + T.Count, ColumnArithmetic.Clamp(source.Load<T>(at + T.Count) * spread + centre, default, top));
        }

        return result;
    }
}

internal sealed class UniformMarginal(double low, double high, double ceiling) : Marginal((low + high) / 2, ceiling)
{
    public override Column At(Column z, ColumnPool pool) =>
        pool.Map(z, normal => Math.Clamp(low + (high - low) * NormalProbability(normal), 0, Ceiling));

    protected override double Excess(double level) =>
        level <= low ? Mean - level : level >= high ? 0 : (high - level) * (high - level) / (2 * (high - low));

    protected override double SquaredExcess(double level) =>
        (Math.Pow(Math.Max(high - level, 0), 3) - Math.Pow(Math.Max(low - level, 0), 3)) / (3 * (high - low));
}
