using System.Text.Json;
using System.Text.Json.Serialization;

namespace Windfall.Markets.Results;

/// <summary>What a command found. It holds nothing that differs between two runs of one study.</summary>
public sealed record StudyResult<TPoint>
    where TPoint : PointResult
{
    public int Format { get; init; } = 1;

    /// <summary><c>clear</c>, <c>run</c>, <c>incentives</c> or <c>equilibrium</c>.</summary>
    public required string Command { get; init; }

    public required string Name { get; init; }

    public required IReadOnlyList<TPoint> Points { get; init; }

    /// <summary>What a reader of these numbers should know.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>The result at one point of the sweep.</summary>
public abstract record PointResult
{
    /// <summary>The sweep values that make this point, by path.</summary>
    [JsonPropertyOrder(-2), JsonRequired]
    public IReadOnlyDictionary<string, JsonElement> Set { get; init; } = new Dictionary<string, JsonElement>();

    [JsonPropertyOrder(-1), JsonRequired]
    public string Design { get; init; } = "";

    /// <summary>The minutes of a period, if that is not an hour. Lists by hour then have one entry a period.</summary>
    [JsonPropertyOrder(-1)]
    public int? Period { get; init; }
}

/// <summary>A point that was simulated.</summary>
public abstract record SimulatedPoint : PointResult
{
    [JsonPropertyOrder(-1), JsonRequired]
    public int Scenarios { get; init; }

    [JsonPropertyOrder(-1), JsonRequired]
    public int Hours { get; init; }

    [JsonPropertyOrder(-1), JsonRequired]
    public long Seed { get; init; }

    /// <summary>The settlement rule used: <c>linear</c> or <c>activation</c>.</summary>
    [JsonPropertyOrder(-1), JsonRequired]
    public string Settlement { get; init; } = "";

    /// <summary>By line. Null without a network, and in a result of the first two releases.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyDictionary<string, LineEnds>? Network { get; init; }

    /// <summary>By bus that the study lists under <c>buses</c>. Null if it lists none of the network.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyDictionary<string, BusPlace>? Places { get; init; }
}
