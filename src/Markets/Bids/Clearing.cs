using System.Text.Json.Nodes;

namespace Windfall.Markets.Designs;

/// <summary>An hour's schedule and prices. Arrays by bid follow the hour's bids, and nobody changes them afterwards.</summary>
public sealed record Clearing
{
    /// <summary>By bid: MW sold, or for demand bought (q).</summary>
    public required double[] Energy { get; init; }

    /// <summary>By bid: up reserve held (RU).</summary>
    public required double[] ReserveUp { get; init; }

    /// <summary>By bid: down reserve held (RD).</summary>
    public required double[] ReserveDown { get; init; }

    /// <summary>By bus.</summary>
    public required double[] EnergyPrices { get; init; }

    /// <summary>What each MW of up reserve is paid.</summary>
    public double ReserveUpPrice { get; init; }

    /// <summary>What each MW of down reserve is paid.</summary>
    public double ReserveDownPrice { get; init; }

    /// <summary>By branch: MW from its first bus to its second.</summary>
    public double[] Flows { get; init; } = [];

    /// <summary>By bid: what the design bills it, such as cover or a reserve charge.</summary>
    public double[]? Charges { get; init; }

    /// <summary>Paid to farms for each scheduled MWh that they deliver.</summary>
    public double Premium { get; init; }

    /// <summary>By outcome, then bus: the imbalance prices that the design commits to when a listed outcome comes true.</summary>
    public double[][]? OutcomePrices { get; init; }

    /// <summary>Builds the design's own figures on demand, since a simulation never reads them.</summary>
    public Func<JsonObject>? Details { get; init; }

    /// <summary>Sentences for the user. They hold no figure that varies by hour, so that each is shown once.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The bids that were cleared, if a rule around the design changed them. Payments follow these.</summary>
    internal IReadOnlyList<Bid>? ChangedBids { get; init; }

    /// <summary>The places of the units whose offers mitigation has cut.</summary>
    internal int[] Mitigated { get; init; } = [];

    /// <summary>What <see cref="Charges"/> are made of, so that they can follow other prices.</summary>
    internal Levy[] Levies { get; init; } = [];

    /// <summary>Whether its prices come from another clearing than its schedule, and so do not say who is scheduled.</summary>
    internal bool IsPricedApart { get; init; }

    /// <summary>By bid: false for a committed unit that is off. Null if there is no committed unit.</summary>
    internal bool[]? On { get; init; }

    /// <summary>By bid: a store's MWh at the end of the period. Null if there is no store.</summary>
    internal double[]? Levels { get; init; }

    /// <summary>What holds for its whole horizon, if periods are linked. All its periods have the same.</summary>
    internal HorizonOutcome? Horizon { get; init; }

    /// <summary>Its share of its horizon's accounts, which the market operator adds where periods are linked.</summary>
    internal LinkedAccounts? Linked { get; init; }

    /// <summary>What limits the activation of reserve that was offered but not bought. Null if no ramp does.</summary>
    internal ReserveRoom? RampRoom { get; init; }

    /// <summary>
    /// After a market of zones: the flows on the grid that it saw. <see cref="Flows"/> are those on the physical network.
    /// </summary>
    internal double[] Exchanges { get; init; } = [];

    /// <summary>Whether a later auction found no solution, so that this is still the clearing of the bids before it.</summary>
    internal bool IsUntraded { get; init; }

    /// <summary>How the TSO came to this schedule from the market's. Null before redispatch.</summary>
    internal Redispatch? Redispatch { get; init; }

    /// <summary>The energy, by bid, of other schedules whose welfare this one was measured against. Only where demand has steps.</summary>
    internal IReadOnlyList<double[]> Yardsticks { get; init; } = [];
}
