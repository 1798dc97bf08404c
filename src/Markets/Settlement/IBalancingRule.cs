namespace Windfall.Markets.Settlement;

/// <summary>How the TSO meets an imbalance. It may keep solvers between calls, and serves one thread.</summary>
internal interface IBalancingRule : IDisposable
{
    Response Respond(PeriodSchedule schedule, Delivery delivery, BalancedTile tile);
}

/// <summary>The scenarios that are balanced together, and what may be spared on them.</summary>
/// <param name="Weather">The path that they were drawn from.</param>
internal sealed record BalancedTile(Interval Scenarios, WeatherPath Weather, ColumnPool Pool, CancellationToken Cancellation)
{
    /// <summary>The only participants whose moves and prices are read. Null for all.</summary>
    public int[]? Watched { get; init; }

    /// <summary>Given only if a schedule is the same in every scenario, and told which schedule is being balanced.</summary>
    public RedispatchMemory? Memory { get; init; }
}
