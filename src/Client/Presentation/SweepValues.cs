using System.Text.Json;

namespace Windfall.Client.Presentation;

/// <summary>Words for the values of a sweep, which may be whole sections of a study.</summary>
internal static class SweepValues
{
    private const int LongestLabel = 40;

    /// <summary>The value in full.</summary>
    public static string TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Undefined => "",
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Object or JsonValueKind.Array => JsonSerializer.Serialize(value, WindfallJson.Compact),
        _ => value.GetRawText(),
    };

    /// <summary>Short labels. Different values that would read alike are numbered.</summary>
    /// <param name="nothing">The word for a value that is null or empty.</param>
    public static string[] Labels(JsonElement[] values, string nothing)
    {
        // What all of a sweep's mappings share tells none from another, unless it is all that one of them has.
        JsonElement[] mappings = [.. values.DistinctBy(TextOf).SelectMany(MappingIn)];
        bool Differs(JsonProperty entry) =>
            mappings.Any(other => !other.TryGetProperty(entry.Name, out var same) || TextOf(same) != TextOf(entry.Value));
        bool eachDiffers = Array.TrueForAll(mappings, mapping => mapping.EnumerateObject().Any(Differs));
        bool fitInFull = Array.TrueForAll(mappings, mapping => Describe(mapping).Length <= LongestLabel);

        bool IsToldByCount(JsonElement table) => Rows(table) > 1
            && Describe(table).Length > LongestLabel
            && values.Where(other => Rows(other) == Rows(table)).DistinctBy(TextOf).Count() == 1;

        string Own(JsonElement value)
        {
            if (ZonesIn(value) is > 0 and int zones)
            {
                return Words.Count(zones, "zone");
            }

            string differences = Describe(MappingIn(value).SelectMany(mapping => mapping.EnumerateObject()).Where(Differs));
            if (differences.Length > 0 && (eachDiffers || !fitInFull))
            {
                return differences;
            }

            return IsToldByCount(value) ? $"{Rows(value)}" : Describe(value);
        }

        Dictionary<string, string> labels = values.DistinctBy(TextOf)
            .GroupBy(value => PlainText.Clip(Own(value) is { Length: > 0 } words ? words : nothing, LongestLabel))
            .SelectMany(alike => alike.Select((value, index) => (Value: value, Label: alike.Count() == 1 ? alike.Key : $"{alike.Key} #{index + 1}")))
            .ToDictionary(entry => TextOf(entry.Value), entry => entry.Label);
        return [.. values.Select(value => labels[TextOf(value)])];
    }

    /// <summary>A table of buses goes by how many zones it cuts them into.</summary>
    private static int ZonesIn(JsonElement value) => Rows(value) == 0 ? 0 : value.EnumerateArray()
        .Select(row => row.ValueKind == JsonValueKind.Object && row.TryGetProperty("zone", out var zone) ? TextOf(zone) : null)
        .OfType<string>().Distinct().Count();

    /// <summary>The value itself, or the only row of a table.</summary>
    private static IEnumerable<JsonElement> MappingIn(JsonElement value) => value.ValueKind == JsonValueKind.Object ? [value] : Rows(value) == 1 && value.GetArrayLength() == 1 ? [value[0]] : [];

    /// <summary>A table that is too long to spell out goes by the count of its rows, where that tells it from the others.</summary>
    private static int Rows(JsonElement value) => value.ValueKind == JsonValueKind.Array ? value.EnumerateArray().Count(row => row.ValueKind == JsonValueKind.Object) : 0;

    private static string Describe(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Null => "",
        JsonValueKind.Array => string.Join(", ", value.EnumerateArray().Select(Describe)),
        JsonValueKind.Object => Describe(value.EnumerateObject()),
        _ => TextOf(value),
    };

    private static string Describe(IEnumerable<JsonProperty> entries) => string.Join(", ", entries.GroupBy(entry => Describe(entry.Value), entry => entry.Name).Select(DescribeKeys));

    /// <summary>Keys that share a value, such as six farms with one strategy.</summary>
    private static string DescribeKeys(IGrouping<string, string> keys) => keys.ToArray() switch
    {
        ["kind"] when keys.Key == StrategySettings.Anticipate => "anticipating",
        ["kind"] when keys.Key == StrategySettings.Learn => "learning",
        ["kind" or "design" or "id" or "payment" or "test"] => keys.Key,
        [string flag] when keys.Key == "true" => flag,
        { Length: > 3 } many => $"{many.Length} × {keys.Key}",
        var few => $"{Words.List(few)} {keys.Key}",
    };
}
