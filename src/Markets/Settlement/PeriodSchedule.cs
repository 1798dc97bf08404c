namespace Windfall.Markets.Settlement;

/// <summary>One participant's day-ahead result across the scenarios of a tile.</summary>
/// <param name="Share">A consumer's accepted share of its bid.</param>
/// <param name="Intended">That share of its true quantity: what it takes if it makes no error.</param>
/// <param name="Unserved">The rest of an inelastic consumer's true quantity, which it still wants in real time.</param>
/// <param name="PaidAsBid">What it receives for its energy under pay-as-bid.</param>
/// <param name="CommitmentCost">A unit's true no-load and start costs.</param>
internal readonly record struct Position(
    Column Energy, Column ReserveUp = default, Column ReserveDown = default, Column MakeWhole = default, Column Charges = default,
    Column Share = default, Column Intended = default, Column Unserved = default, Column PaidAsBid = default, Column CommitmentCost = default);

/// <summary>A period's day-ahead result across the scenarios of a tile.</summary>
internal sealed record PeriodSchedule
{
    public required int Period { get; init; }

    /// <summary>For counting profit at true costs. The design never sees them.</summary>
    public required Bid[] TrueBids { get; init; }

    /// <summary>The market and its clearing in each scenario, or one for all. Where bids vary, only redispatch needs each.</summary>
    public required (MarketHour Market, Clearing Clearing)[] Clearings { get; init; }

    /// <summary>By participant.</summary>
    public required Position[] Positions { get; init; }

    /// <summary>By bus.</summary>
    public required Column[] Prices { get; init; }

    public Column ReserveUpPrice { get; init; }

    public Column ReserveDownPrice { get; init; }

    public Column ReserveCost { get; init; }

    public Column Premium { get; init; }

    /// <summary>At the start of a horizon: the standing markets of its lookahead.</summary>
    public MarketHour[] Lookahead { get; init; } = [];

    /// <summary>Under the <c>linear</c> rule.</summary>
    public OutsidePrices? Outside { get; init; }
    /// <summary>By adaptive participant, once they have bid.</summary>
    public LeverColumns[] Levers { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public (MarketHour Market, Clearing Clearing) At(int scenario) => Clearings[Clearings.Length == 1 ? 0 : scenario];
}
