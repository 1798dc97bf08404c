namespace Windfall.Markets.Results;

/// <summary>The means that a run gives for each period.</summary>
internal enum PeriodFigure
{
    EnergyPrice,
    ImbalancePrice,
    ReserveUpPrice,
    ReserveDownPrice,
    Conventional,
    Wind,
    Demand,
    ReserveUp,
    ReserveDown,
    EnergyWelfare,
    DayAheadWelfare,
    ShortfallCovered,

    /// <summary>Their net injection. Like the next, results give it only where periods are linked.</summary>
    Storage,

    /// <summary>Sold less bought.</summary>
    Blocks,
}
