namespace Windfall.Markets.Balancers;

internal static class Balancer
{
    /// <summary>A balancer for periods on these buses and branches, whose capacities may differ by period.</summary>
    /// <param name="freeBids">Whether reserve that was offered but not bought may be activated too.</param>
    /// <param name="movers">As a <see cref="BalancingBook"/> takes them.</param>
    public static IBalancer Create(Grid grid, bool freeBids, int[]? movers = null) =>
        grid.Buses.Count == 1 ? new OneNodeBalancer(freeBids, movers) : new NetworkBalancer(grid, freeBids, movers);
}
