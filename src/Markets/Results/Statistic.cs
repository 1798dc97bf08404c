using System.Text.Json.Serialization;

namespace Windfall.Markets.Results;

/// <summary>A mean over scenarios, and its standard error.</summary>
public sealed record Estimate(double Mean, double Se);

/// <summary>A figure's distribution over scenarios. The tails are the means of the lowest and highest 5 %.</summary>
public sealed record Statistic(
    double Mean,
    double Sd,
    double Se,
    double Min,
    double Max,
    [property: JsonPropertyName("p05")] double P05,
    [property: JsonPropertyName("p50")] double P50,
    [property: JsonPropertyName("p95")] double P95,
    double TailLow,
    double TailHigh);

/// <summary>Figures by their output key, such as <c>welfare</c>, for the system and for each participant.</summary>
public record Figures<T>
{
    [JsonPropertyName("system")]
    public required IReadOnlyDictionary<string, T> System { get; init; }

    /// <summary>By id, then key.</summary>
    public required IReadOnlyDictionary<string, IReadOnlyDictionary<string, T>> Participants { get; init; }

    /// <summary>By owner, then key. Null if nobody has one.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, T>>? Firms { get; init; }
}
