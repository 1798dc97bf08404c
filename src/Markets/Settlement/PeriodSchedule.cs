namespace Windfall.Markets.Settlement;

/// <summary>One participant's day-ahead result across the scenarios of a tile.</summary>
internal struct Position
{
    public Column Energy, ReserveUp, ReserveDown, MakeWhole, Charges;

    /// <summary>A consumer's accepted share of its bid.</summary>
    public Column Share;

    /// <summary>That share of its true quantity: what it takes if it makes no error.</summary>
    public Column Intended;

    /// <summary>The rest of an inelastic consumer's true quantity, which it still wants in real time.</summary>
    public Column Unserved;

    /// <summary>What it receives for its energy under pay-as-bid.</summary>
    public Column PaidAsBid;

    /// <summary>A unit's true no-load and start costs.</summary>
    public Column CommitmentCost;
}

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
