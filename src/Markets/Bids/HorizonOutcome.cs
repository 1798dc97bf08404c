using System.Text.Json.Nodes;

namespace Windfall.Markets.Bids;

/// <summary>What a design says of a whole horizon.</summary>
internal sealed record HorizonOutcome
{
    /// <summary>As proven, as a share of offer costs. Zero without whole numbers.</summary>
    public double Gap { get; init; }

    /// <summary>Whether <see cref="MarketSettings.Gap"/> was reached.</summary>
    public bool IsOptimal { get; init; } = true;

    /// <summary>By bid: a block's ratio. Null if there is no block.</summary>
    public double[]? Ratios { get; init; }

    /// <summary>The design's own figures, in money and MWh. Like a period's, they are built on demand and must not hold on to a model.</summary>
    public Func<JsonObject>? Details { get; init; }
}
