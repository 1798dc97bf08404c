namespace Windfall.Markets.Settlement;

/// <summary>What one market stage leaves of a period, across a tile: everybody's whole position, and the stage's own prices.</summary>
internal sealed record StageResult
{
    /// <summary>
    /// The market as it was cleared in each scenario, or one for all. It is the first scenario's where no later stage needs each.
    /// </summary>
    public required (MarketHour Market, Clearing Clearing)[] Clearings { get; init; }

    /// <summary>By participant.</summary>
    public required Position[] Positions { get; init; }

    /// <summary>By participant, but only for those of <see cref="RealTimeRoles.Described"/>. Empty if there are none.</summary>
    public Leeway[] Leeways { get; init; } = [];

    /// <summary>By bus.</summary>
    public required Column[] Prices { get; init; }

    /// <summary>By scenario, or once for all; then by line of the physical network. Empty without one.</summary>
    public IReadOnlyList<double[]> Flows { get; init; } = [];

    public Column ReserveUpPrice { get; init; }

    public Column ReserveDownPrice { get; init; }

    public Column ReserveCost { get; init; }

    public Column Premium { get; init; }

    /// <summary>1 where mitigation has cut any offer, else 0.</summary>
    public Column Mitigated { get; init; }

    /// <inheritdoc cref="Redispatch.Volume"/>
    public Column RedispatchVolume { get; init; }

    /// <summary>All that the operators pay for redispatch, dumping included.</summary>
    public Column RedispatchCost { get; init; }

    /// <inheritdoc cref="Redispatch.DumpingCost"/>
    public Column DumpingCost { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public (MarketHour Market, Clearing Clearing) At(int scenario) => Clearings[Clearings.Length == 1 ? 0 : scenario];
}
