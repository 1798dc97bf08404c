namespace Windfall.Markets.Balancers;

internal static class Balancer
{
    /// <summary>A balancer for periods on these buses and branches, whose capacities may differ by period.</summary>
    /// <param name="freeBids">Whether reserve that was offered but not bought may be activated too.</param>
    public static IBalancer Create(Grid grid, bool freeBids) =>
        grid.Buses.Count == 1 ? new OneNodeBalancer(freeBids) : new NetworkBalancer(grid, freeBids);
}
