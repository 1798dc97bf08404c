using System.Text.Json.Nodes;

namespace Windfall.Markets.Results;

/// <summary>The day-ahead clearing of each hour.</summary>
public sealed record ClearPoint : PointResult
{
    public required IReadOnlyList<ClearedHour> Hours { get; init; }

    /// <summary>One for each horizon. Null unless periods are linked.</summary>
    public IReadOnlyList<ClearedDay>? Days { get; init; }
}

/// <summary>The periods that cleared together, without their lookahead. Amounts are at bid prices.</summary>
public sealed record ClearedDay
{
    /// <summary>With start and no-load costs.</summary>
    public required double Welfare { get; init; }

    /// <summary>The offers' part of welfare.</summary>
    public required double Cost { get; init; }

    /// <summary>As proven, as a share of offer costs.</summary>
    public required double Gap { get; init; }

    /// <summary>Whether <c>market.gap</c> was reached.</summary>
    public required bool Optimal { get; init; }

    /// <summary>By id of a seller or block: what its offered costs exceed its revenue by.</summary>
    public required IReadOnlyDictionary<string, double> MakeWhole { get; init; }

    /// <summary>By id: the most that it could earn at these prices on its own, less what it earns. Blocks that parents or a group connect share one such amount.</summary>
    public required IReadOnlyDictionary<string, double> LostOpportunity { get; init; }

    /// <summary>Their sum, with the network's.</summary>
    public required double TotalLostOpportunity { get; init; }

    /// <summary>By id of a block: its ratio.</summary>
    public required IReadOnlyDictionary<string, double> Accepted { get; init; }

    /// <summary>The ids of the rejected blocks that would gain at these prices.</summary>
    public required IReadOnlyList<string> ParadoxicallyRejected { get; init; }

    /// <summary>The design's own figures for the horizon.</summary>
    public required JsonObject Details { get; init; }
}
/// <param name="Schedule">By participant id.</param>
/// <param name="Flows">MW by line id, after any redispatch.</param>
/// <param name="Details">The design's own figures.</param>
public sealed record ClearedHour(
    double EnergyCost,
    double ReserveCost,
    double EnergyWelfare,
    double Welfare,
    ClearedPrices Prices,
    IReadOnlyDictionary<string, ScheduleEntry> Schedule,
    ClearedTotals Totals,
    IReadOnlyDictionary<string, double> Flows,
    JsonObject Details)
{
    /// <summary>The ids of the units whose offers were cut. Null without <c>market.mitigation</c>.</summary>
    public IReadOnlyList<string>? Mitigated { get; init; }

    /// <summary>By zone: the MW that the market has it export. Null unless the study has zones.</summary>
    public IReadOnlyDictionary<string, double>? NetPositions { get; init; }

    /// <summary>By line id: the MW that the market's schedule would cause. Null unless the study has zones.</summary>
    public IReadOnlyDictionary<string, double>? MarketFlows { get; init; }

    /// <summary>Null without a network.</summary>
    public ClearedRedispatch? Redispatch { get; init; }
}

/// <param name="Volume">MW moved up, shedding included.</param>
/// <param name="Cost">At its offers.</param>
/// <param name="Paid">By the operators.</param>
public sealed record ClearedRedispatch(double Volume, double Cost, double Paid)
{
    /// <summary>By bus. Null if nothing moved.</summary>
    public IReadOnlyDictionary<string, double>? Prices { get; init; }

    /// <summary>By id of whoever is moved: MW more that it puts into the grid. Null if nothing moved.</summary>
    public IReadOnlyDictionary<string, double>? Moves { get; init; }

    /// <summary>By bus: MW of surplus. Null if none is dumped.</summary>
    public IReadOnlyDictionary<string, double>? Dumped { get; init; }
}

/// <param name="Energy">By bus.</param>
public sealed record ClearedPrices(IReadOnlyDictionary<string, double> Energy, double ReserveUp, double ReserveDown);

/// <summary>One participant's schedule. Demand has only energy.</summary>
public sealed record ScheduleEntry(double Energy, double? ReserveUp = null, double? ReserveDown = null, double? MakeWhole = null)
{
    /// <summary>For a committed unit: 1 or 0.</summary>
    public int? On { get; init; }

    /// <summary>For a store: MWh at the end of the period.</summary>
    public double? Level { get; init; }
}

public sealed record ClearedTotals(double Conventional, double Wind, double Demand, double Unserved, double ReserveUp, double ReserveDown)
{
    /// <summary>The stores' net injection, if there are any.</summary>
    public double? Storage { get; init; }

    /// <summary>What block orders sold less what they bought, if there are any.</summary>
    public double? Blocks { get; init; }
}
