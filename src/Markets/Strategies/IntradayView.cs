namespace Windfall.Markets.Strategies;

/// <summary>All that a participant may know when it bids in a period's intraday auction.</summary>
/// <param name="News">By scenario: how much more a farm or consumer expects than it did day ahead.</param>
/// <param name="DayAhead">What it bid then, if it chooses its levers period by period.</param>
internal sealed record IntradayView(int Period, Bid TrueBid, Column News, AdaptiveBid? DayAhead);
