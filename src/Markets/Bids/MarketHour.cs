namespace Windfall.Markets.Bids;

/// <summary>One way that the hour may turn out.</summary>
/// <param name="Values">By bid: a farm's available output, or a consumer's whole demand before its accepted share is applied. Unused for units.</param>
public sealed record Outcome(double Probability, double[] Values);

/// <summary>All that a design needs to clear one hour.</summary>
public sealed record MarketHour
{
    /// <summary>The index into the series of <see cref="Settings"/>.</summary>
    public int Hour { get; init; }

    /// <summary>Units, farms, demand, stores and then blocks, each sorted by id.</summary>
    public required IReadOnlyList<Bid> Bids { get; init; }

    public required MarketSettings Settings { get; init; }

    public Grid Grid { get; init; } = Grid.SingleNode;

    /// <summary>Listed or sampled outcomes, for designs that use them.</summary>
    public IReadOnlyList<Outcome> Outcomes { get; init; } = [];

    public double RequiredUp => Settings.ReserveUp[Hour];

    public double RequiredDown => Settings.ReserveDown[Hour];

    internal PeriodLength PeriodLength { get; init; } = PeriodLength.Hour;

    /// <summary>By bid: the operator's own forecast of output or demand. Null if it has only the bids to go by.</summary>
    internal double[]? Forecasts { get; init; }

    /// <summary>With the bids as a clearing's rules left them.</summary>
    internal MarketHour AsClearedIn(Clearing clearing) => clearing.ChangedBids is { } bids ? this with { Bids = bids } : this;

    internal double ForecastOf(int bid) => Forecasts?[bid] ?? Bids[bid].Quantity;
}
