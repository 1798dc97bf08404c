namespace Windfall.Markets.Bids;

/// <summary>The periods that clear together, in order. They have the same participants and network.</summary>
internal sealed record Horizon(MarketHour[] Periods, PeriodLength PeriodLength)
{
    public MarketSettings Settings => Periods[0].Settings;

    public static Horizon Of(MarketHour hour) => new([hour], PeriodLength.Hour);

    /// <summary>The same horizon with each period's market changed.</summary>
    public Horizon Select(Func<MarketHour, MarketHour> change) => this with { Periods = [.. Periods.Select(change)] };
}
