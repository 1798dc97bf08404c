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

    /// <summary>Like the next, only if a point of the sweep has an intraday auction, and 0 at the others.</summary>
    IntradayPrice,
    IntradayVolume,

    /// <summary>Only with redispatch.</summary>
    RedispatchVolume,

    /// <summary>The size of the system's imbalance. Only with reactions, trips, tracked stores or a market after the first.</summary>
    ImbalanceVolume,

    /// <summary>Only with reactions.</summary>
    ImbalanceBeforeReactions,
}
