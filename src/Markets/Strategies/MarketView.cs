namespace Windfall.Markets.Strategies;

/// <summary>A <see cref="BiddingContext"/> for every scenario of a tile.</summary>
internal sealed record MarketView(int Period, Bid TrueBid, double TruthfulSchedule, double TruthfulPrice, Column BelievedOutput, Column BelievedImbalanceOfOthers);
