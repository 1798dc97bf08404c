namespace Windfall.Markets.Settlement;

/// <summary>Where one participant stands after a market stage, across a tile.</summary>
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

    /// <summary>The MW more that redispatch has it put into the grid, and what it receives for that.</summary>
    public Column Move, PaidForMove;

    /// <summary>A unit's true no-load and start costs.</summary>
    public Column CommitmentCost;
}
