using MathNet.Numerics;

namespace Windfall.Markets.Uncertainty;

/// <summary>
/// A beta distribution on [0, capacity]. Inverting its distribution function takes microseconds, so quantiles are
/// solved at the nodes of a grid in z as they are first needed, and joined by cubics in their log-odds.
/// </summary>
internal sealed class BetaMarginal : Marginal
{
    private const int NodesPerUnit = 16;
    private const int Reach = 9;
    private const double LargestLogOdds = 700;

    private readonly double _a;
    private readonly double _b;
    private readonly double _logBeta;
    private Node?[]? _nodes;

    /// <param name="deviation">Below √(mean × (capacity − mean)).</param>
    public BetaMarginal(double mean, double deviation, double capacity)
        : base(mean, capacity)
    {
        double concentration = mean * (capacity - mean) / (deviation * deviation) - 1;
        (_a, _b) = (concentration * mean / capacity, concentration * (1 - mean / capacity));
        _logBeta = SpecialFunctions.BetaLn(_a, _b);
    }

    public override Column At(Column z, ColumnPool pool) => pool.Map(z, Quantile);

    protected override double Excess(double level)
    {
        double share = Math.Clamp(level / Ceiling, 0, 1);
        return Mean * (1 - SpecialFunctions.BetaRegularized(_a + 1, _b, share)) - level * (1 - SpecialFunctions.BetaRegularized(_a, _b, share));
    }

    protected override double SquaredExcess(double level)
    {
        double share = Math.Clamp(level / Ceiling, 0, 1);
        double Above(int power) => 1 - SpecialFunctions.BetaRegularized(_a + power, _b, share);
        return Mean * Ceiling * (_a + 1) / (_a + _b + 1) * Above(2) - 2 * level * Mean * Above(1) + level * level * Above(0);
    }

    private static double Logistic(double logOdds) => 1 / (1 + Math.Exp(-logOdds));

    private double Quantile(double z)
    {
        double position = (Math.Clamp(z, -Reach, Reach - 1e-9) + Reach) * NodesPerUnit;
        int index = (int)position;
        double t = position - index;
        Node left = NodeAt(index), right = NodeAt(index + 1);

        // Slopes above three times the rise would let the cubic turn back.
        double rise = right.LogOdds - left.LogOdds, start = Math.Min(left.Slope, 3 * rise), end = Math.Min(right.Slope, 3 * rise);
        return Ceiling * Logistic(left.LogOdds + t * (start + t * (3 * rise - 2 * start - end + t * (start + end - 2 * rise))));
    }

    /// <summary>Threads may race to fill a node, but they all find the same value.</summary>
    private Node NodeAt(int index) => (_nodes ??= new Node?[2 * Reach * NodesPerUnit + 1])[index] ??= Solve((double)index / NodesPerUnit - Reach);

    private Node Solve(double z)
    {
        // The upper half is solved as the lower half of the mirrored distribution, where small probabilities keep their digits.
        double logOdds = z <= 0 ? LowerLogOdds(_a, _b, z) : -LowerLogOdds(_b, _a, -z);
        return new(logOdds, Math.Min(NormalDensity(z) / DensityOfLogOdds(_a, _b, logOdds) / NodesPerUnit, LargestLogOdds));
    }

    /// <summary>Newton's method on the logarithm of the probability, kept inside a shrinking bracket.</summary>
    private double LowerLogOdds(double a, double b, double z)
    {
        double wanted = NormalProbability(z), low = -LargestLogOdds, high = LargestLogOdds;
        double logOdds = Math.Clamp(Math.Log(a / b) + z * Math.Sqrt(1 / a + 1 / b), low, high);
        for (int step = 0; step < 100; step++)
        {
            double found = logOdds < 0 ? SpecialFunctions.BetaRegularized(a, b, Logistic(logOdds)) : 1 - SpecialFunctions.BetaRegularized(b, a, Logistic(-logOdds));
            (low, high) = found < wanted ? (logOdds, high) : (low, logOdds);
            double next = logOdds - Math.Log(found / wanted) * found / DensityOfLogOdds(a, b, logOdds);
            if (Math.Abs(next - logOdds) < 1e-9)
            {
                return next;
            }

            logOdds = next > low && next < high ? next : (low + high) / 2;
        }

        return logOdds;
    }

    private double DensityOfLogOdds(double a, double b, double logOdds) =>
        Math.Exp(a * Math.Log(Logistic(logOdds)) + b * Math.Log(Logistic(-logOdds)) - _logBeta);

    /// <param name="Slope">The rise of the log-odds per grid step.</param>
    private sealed record Node(double LogOdds, double Slope);
}
