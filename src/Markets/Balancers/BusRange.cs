using System.Runtime.CompilerServices;

namespace Windfall.Markets.Balancers;

/// <summary>Which of several valid prices a redispatch takes.</summary>
internal enum PriceChoice
{
    /// <summary>Those nearest the price of the last MW moved at each bus and then, where nothing moved, nearest the given ones.</summary>
    NearestLastMove,

    NearestGiven,
}

/// <summary>The prices at which a bus's moves are what its offers would choose, and the net MW that they added.</summary>
internal readonly record struct BusRange(double Lowest, double Highest, double Net)
{
    private const double Tolerance = BalancingOffer.Tolerance;

    /// <summary>How much a price's distance from <see cref="Target"/> counts.</summary>
    public double Weight => Math.Abs(Net) > Tolerance ? 1e4 : 1;

    /// <summary>The price of the last MW moved, or the day-ahead price if nothing moved.</summary>
    public double Target(double dayAhead) => Net > Tolerance ? Lowest : Net < -Tolerance ? Highest : dayAhead;

    /// <summary>Duals must support the optimum whose flows are known, and then they support the shared moves too.</summary>
    /// <param name="ranges">By bus; all else is by offer.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Measure(
        ReadOnlySpan<BalancingOffer> offers, double[] limits, double[] optimum, double[] shared, PriceChoice choice, BusRange[] ranges)
    {
        for (int bus = 0; bus < ranges.Length; bus++)
        {
            ranges[bus] = new(double.NegativeInfinity, double.PositiveInfinity, 0);
        }

        for (int index = 0; index < offers.Length; index++)
        {
            ref readonly var offer = ref offers[index];
            bool used = Math.Max(shared[index], optimum[index]) > Tolerance, spare = Math.Min(shared[index], optimum[index]) < limits[index] - Tolerance;
            var (floors, caps) = offer.Direction > 0 ? (used, spare) : (spare, used);
            var (lowest, highest, net) = ranges[offer.Bus];
            ranges[offer.Bus] = new(
                floors ? Math.Max(lowest, offer.Price) : lowest,
                caps ? Math.Min(highest, offer.Price) : highest,
                choice == PriceChoice.NearestLastMove ? net + offer.Direction * shared[index] : 0);
        }
    }
}
