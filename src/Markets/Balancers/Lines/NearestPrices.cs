using System.Runtime.CompilerServices;

namespace Windfall.Markets.Balancers.Lines;

/// <summary>
/// The rule of <see cref="NodalPrices"/> for duals that are not unique. The nearest valid prices are themselves the prices
/// of a redispatch: each bus trades its weight either way at its target, and without limit at the ends of its range, and
/// a full line takes no more.
/// </summary>
internal sealed class NearestPrices(ShiftFactors grid)
{
    private const double Unlimited = 1e9;
    private const double Tolerance = BalancingOffer.Tolerance;

    private readonly LineSimplex _simplex = new(grid, tolerance: 1e-6);
    private readonly double[] _nothing = new double[grid.Buses];

    /// <param name="flows">By line, in an optimum that the ranges describe.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryChoose(BusRange[] ranges, double[] flows, double[] capacities, double[] dayAhead, double[] prices)
    {
        _simplex.Start(_nothing);
        for (int bus = 0; bus < ranges.Length; bus++)
        {
            var range = ranges[bus];
            _simplex.Add(bus, range.Target(dayAhead[bus]), -range.Weight, range.Weight);
            _simplex.Add(bus, range.Lowest, double.IsFinite(range.Lowest) ? -Unlimited : 0, 0);
            _simplex.Add(bus, range.Highest, 0, double.IsFinite(range.Highest) ? Unlimited : 0);
        }

        for (int line = 0; line < flows.Length; line++)
        {
            bool fullBack = flows[line] < Tolerance - capacities[line], full = flows[line] > capacities[line] - Tolerance;
            double open = full || fullBack ? Unlimited : double.PositiveInfinity;
            (_simplex.Lines[line].Lower, _simplex.Lines[line].Upper) = (fullBack ? 0 : -open, full ? 0 : open);
        }

        if (_simplex.Solve() != LineOutcome.Optimal || ReachesLimit(_simplex.Offers) || ReachesLimit(_simplex.Lines))
        {
            return false;
        }

        for (int bus = 0; bus < prices.Length; bus++)
        {
            prices[bus] = Schedule.Tidy(_simplex.Prices[bus]);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool ReachesLimit(ReadOnlySpan<LineOffer> offers)
    {
        bool reaches = false;
        foreach (ref readonly var offer in offers)
        {
            reaches |= !offer.IsBasic && Math.Abs(offer.Bound) == Unlimited;
        }

        return reaches;
    }
}
