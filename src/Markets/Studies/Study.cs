using System.Text.Json;
using System.Text.Json.Serialization;

namespace Windfall.Markets.Studies;

/// <summary>A study with all its data read: one case for each point of its sweep.</summary>
public sealed record Study
{
    public required string Name { get; init; }

    public required IReadOnlyList<StudyPoint> Points { get; init; }

    /// <summary>What was doubtful in its files. Results repeat it.</summary>
    [JsonInclude]
    internal IReadOnlyList<string>? ReadingWarnings { get; init; }

    /// <summary>A study without a sweep.</summary>
    public static Study Of(string name, MarketCase only) => new() { Name = name, Points = [new() { Case = only }] };
}

/// <summary>One point of a sweep.</summary>
public sealed record StudyPoint
{
    /// <summary>The sweep values that make this point, by path.</summary>
    public IReadOnlyDictionary<string, JsonElement> Set { get; init; } = new Dictionary<string, JsonElement>();

    public required MarketCase Case { get; init; }
}
