namespace Windfall.Markets.Bids;

/// <summary>By bid: how far its ramps let it be moved up, and down, from one period's schedule.</summary>
internal sealed record ReserveRoom(double[] Up, double[] Down)
{
    /// <summary>The room that the period before leaves, where the period after has narrowed it.</summary>
    public ReserveRoom? FromPeriodBefore { get; init; }
}
