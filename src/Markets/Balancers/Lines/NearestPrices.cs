using System.Runtime.CompilerServices;

namespace Windfall.Markets.Balancers.Lines;

/// <summary>
/// The rule of <see cref="NodalPrices"/> for duals that are not unique. The nearest valid prices are themselves the prices
/// of a redispatch: each bus trades its weight either way at its target, and without limit at the ends of its range, and
/// a full line takes no more.
/// </summary>
internal sealed class NearestPrices(ShiftFactors grid)
{
    private const double Unlimited = double.PositiveInfinity;
    private const double Tolerance = BalancingOffer.Tolerance;

    private readonly LineSimplex _simplex = new(grid, tolerance: 1e-6);

    /// <param name="optimum">The redispatch that the ranges describe.</param>
    /// <param name="prices">By bus: valid ones to start from, which are replaced.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryChoose(BusRange[] ranges, LineSimplex optimum, double[] capacities, double[] dayAhead, double[] prices)
    {
        _simplex.StartLike(optimum, prices);
        for (int bus = 0; bus < ranges.Length; bus++)
        {
            var range = ranges[bus];
            _simplex.Add(bus, range.Target(dayAhead[bus]), -range.Weight, range.Weight);
            _simplex.Add(bus, range.Lowest, double.IsFinite(range.Lowest) ? -Unlimited : 0, 0);
            _simplex.Add(bus, range.Highest, 0, double.IsFinite(range.Highest) ? Unlimited : 0);
        }

        for (int index = 0; index < capacities.Length; index++)
        {
            ref var line = ref _simplex.Lines[index];
            (line.Lower, line.Upper) = (line.Value < Tolerance - capacities[index] ? 0 : -Unlimited, line.Value > capacities[index] - Tolerance ? 0 : Unlimited);
            line.AtUpper = line.Upper == 0;
        }

        if (_simplex.Solve() != LineOutcome.Optimal)
        {
            return false;
        }

        for (int bus = 0; bus < prices.Length; bus++)
        {
            prices[bus] = Schedule.Tidy(_simplex.Prices[bus]);
        }

        return true;
    }
}
