using System.Globalization;
using System.Text.Json;

namespace Windfall.Client.Running;

/// <summary>What differs between two resolved studies, in the dotted paths of the study file.</summary>
internal static class StudyChanges
{
    private const int LongestValue = 40;

    public static IEnumerable<string> Between(JsonElement before, JsonElement after)
    {
        IEnumerable<string> changes = Compare("name", Child(before, "name"), Child(after, "name"));
        (JsonElement[] old, JsonElement[] now) = (Items(Child(before, "points")), Items(Child(after, "points")));
        if (old.Length != now.Length)
        {
            return changes.Append($"sweep had {old.Length} points and now has {now.Length}");
        }

        return changes.Concat(old.Zip(now).SelectMany(point => Compare("", Child(point.First, "case"), Child(point.Second, "case"))
            .Concat(Compare("sweep", Child(point.First, "set"), Child(point.Second, "set"))))).Distinct();
    }

    private static IEnumerable<string> Compare(string path, JsonElement before, JsonElement after) => (before.ValueKind, after.ValueKind) switch
    {
        (JsonValueKind.Undefined, JsonValueKind.Undefined) => [],

        // The first two releases saved a study that asks for one start like one that does not.
        // Nor did they save the changes of the clock.
        (JsonValueKind.Undefined, _) when path is "simulation.one_start" or "simulation.clock_changes" => [],
        (JsonValueKind.Undefined, _) => [$"{path} was added"],
        (_, JsonValueKind.Undefined) => [$"{path} was removed"],
        _ when JsonElement.DeepEquals(before, after) => [],
        (JsonValueKind.Object, JsonValueKind.Object) =>
            Keys(before).Union(Keys(after)).SelectMany(key => Compare(Join(path, key), Child(before, key), Child(after, key))),
        (JsonValueKind.Array, JsonValueKind.Array) => CompareLists(path, Items(before), Items(after)),
        _ => [$"{path} was {Show(before)} and is now {Show(after)}"],
    };

    private static IEnumerable<string> CompareLists(string path, JsonElement[] before, JsonElement[] after)
    {
        if (ById(before) is { } old && ById(after) is { } now)
        {
            return old.Keys.Union(now.Keys).SelectMany(id => Compare(Join(path, id), old.GetValueOrDefault(id), now.GetValueOrDefault(id)))
                .DefaultIfEmpty($"{path} has its rows in another order");
        }

        // One difference is enough to point at a series.
        return before.Length != after.Length
            ? [$"{path} had {before.Length} values and now has {after.Length}"]
            : before.SelectMany((item, index) => Compare(string.Create(CultureInfo.InvariantCulture, $"{path}[{index}]"), item, after[index])).Take(1);
    }

    private static Dictionary<string, JsonElement>? ById(JsonElement[] rows)
    {
        Dictionary<string, JsonElement> byId = [];
        return rows.All(row => Child(row, "id") is { ValueKind: JsonValueKind.String } id && byId.TryAdd(id.GetString()!, row)) ? byId : null;
    }

    private static JsonElement Child(JsonElement parent, string key) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(key, out JsonElement child) ? child : default;

    private static JsonElement[] Items(JsonElement list) => list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()] : [];

    private static IEnumerable<string> Keys(JsonElement parent) => parent.EnumerateObject().Select(property => property.Name);

    private static string Join(string path, string key) => path.Length == 0 ? key : $"{path}.{key}";

    private static string Show(JsonElement value) => value.GetRawText() is { Length: <= LongestValue } text ? text : $"{value.GetRawText()[..LongestValue]}…";
}
