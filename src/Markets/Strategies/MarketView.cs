namespace Windfall.Markets.Strategies;

/// <summary>A <see cref="BiddingContext"/> for every scenario of a tile.</summary>
internal sealed record MarketView(int Period, Bid TrueBid, double TruthfulSchedule, double TruthfulPrice, Column BelievedOutput,
    Column BelievedImbalanceOfOthers)
{
    /// <summary>At its bus, after the same truthful clearing. Null if nothing would move.</summary>
    public double? RedispatchPrice { get; init; }
}
