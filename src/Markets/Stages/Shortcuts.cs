namespace Windfall.Markets.Stages;

/// <summary>
/// What may hold of a stage, each of which spares some work. A shortcut is taken only if every stage of the case declares it.
/// </summary>
[Flags]
internal enum Shortcuts
{
    None = 0,

    /// <summary>An offer that the day-ahead market prices out plays no part in that clearing, so moving it needs no new one.</summary>
    PricedOutOffersAreIdle = 1,

    /// <summary>
    /// Given the day-ahead schedule and prices, nothing depends on a unit's energy prices, nor on its quantity unless it offers reserve.
    /// Trials that differ only in those are settled once.
    /// </summary>
    UnitOffersEndDayAhead = 2,

    /// <summary>The same holds of a farm's price, quantity and ranges.</summary>
    FarmOffersEndDayAhead = 4,

    /// <summary>Real time reaches only those who deviate or offer reserve, so it is skipped if nobody else's profit is asked for.</summary>
    RealTimeSparesFirmOutput = 8,

    /// <summary>
    /// Positions and prices are all that it needs of the stages before it, so a whole tile of them can be settled as columns.
    /// </summary>
    PositionsSuffice = 16,

    /// <summary>What energy is worth outside reaches nobody's profit, so the truthful auction is not cleared for profits alone.</summary>
    OutsidePricesReachNoProfit = 32,

    /// <summary>Scenarios differ by their weather alone, so under certain weather one stands for all.</summary>
    OnlyWeatherIsRandom = 64,

    /// <summary>Profit jumps only where an offer passes the margin of one merit order, so a search need not try the others.</summary>
    MeritOrderDecides = 128,

    /// <summary>While a markup leaves the day-ahead schedule as it is, profit is about straight in it, so a search may scan it.</summary>
    ProfitIsStraightWithinSchedule = 256,

    All = (ProfitIsStraightWithinSchedule << 1) - 1,
}
