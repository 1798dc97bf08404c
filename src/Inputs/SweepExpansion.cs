using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Windfall.Inputs.Documents;
using Windfall.Inputs.Keys;

namespace Windfall.Inputs;

/// <summary>Expands the <c>sweep</c> section into one document for each combination of its values.</summary>
internal static class SweepExpansion
{
    public const string Key = "sweep";

    private static readonly KeyPath Section = KeyPath.Root[Key];

    /// <summary>The last path varies fastest. Without a sweep there is one point.</summary>
    public static IEnumerable<(MapNode Document, IReadOnlyDictionary<string, JsonElement> Set)> Points(MapNode root, PathEditor editor, Reading reading)
    {
        var axes = Axes(root, reading);
        double count = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        if (count > Limits.SweepPoints)
        {
            throw root.Find(Key)!.Origin.Refuse($"the sweep has {count:N0} points, but the limit is {Limits.SweepPoints:N0}");
        }

        if (count > 1 && count * editor.CountRows(root) > Limits.RowsInSweep)
        {
            throw root.Find(Key)!.Origin.Refuse(
                $"the sweep's {count:N0} points hold too many participants and lines: the limit is {Limits.RowsInSweep:N0} in all, so sweep fewer at a time");
        }

        List<(MapNode Document, OrderedDictionary<string, JsonElement> Set)> points = [(root, [])];
        foreach (var (entry, values) in axes)
        {
            var shown = values.Select(value => (Value: value, Json: JsonElement.Parse(ToJson(value)?.ToJsonString() ?? "null"))).ToList();
            points =
            [
                .. from point in points
                   from each in shown
                   let document = reading.Problems.Try(() => editor.Set(point.Document, entry.Key, each.Value, entry.Origin)) ?? point.Document
                   select (document, new OrderedDictionary<string, JsonElement>(point.Set) { [entry.Key] = each.Json }),
            ];
        }

        return points.Select(point => (point.Document, (IReadOnlyDictionary<string, JsonElement>)point.Set));
    }

    /// <summary>Stops sweeping a path, since <c>--set</c> has given it one value.</summary>
    public static MapNode Without(MapNode root, string path) => root[Key] is MapNode sweep && sweep.Find(path) is not null
        ? root.With(root.Find(Key)! with { Value = new MapNode(sweep.Origin, sweep.Entries.Where(entry => entry.Key != path)) })
        : root;

    private static List<(Entry Entry, IReadOnlyList<Node> Values)> Axes(MapNode root, Reading reading)
    {
        List<(Entry, IReadOnlyList<Node>)> axes = [];
        if (root[Key] is { } sweep and not MapNode)
        {
            reading.Refuse(sweep, Section, "a mapping of path: [values]");
        }

        foreach (var entry in (root[Key] as MapNode)?.Entries.Where(entry => !entry.Value.IsNull || !entry.Origin.Source.IsOverride) ?? [])
        {
            if (entry.Key.Split('.')[0] is Key or "name" or "format")
            {
                reading.Report(entry.Origin, Section[entry.Key], "belongs to the whole study, so it cannot be swept");
            }
            else if (entry.Value is ListNode { Items.Count: > 0 } values)
            {
                axes.Add((entry, values.Items));
            }
            else
            {
                reading.Report(entry.Origin, Section[entry.Key], "needs a list of one or more values after a dotted path, such as market.rho: [0, 0.01]");
            }
        }

        return axes;
    }

    private static JsonNode? ToJson(Node node) => node switch
    {
        { IsNull: true } => null,
        ListNode list => new JsonArray([.. list.Items.Select(ToJson)]),
        MapNode map => new JsonObject(map.Entries.Select(entry => KeyValuePair.Create(entry.Key, ToJson(entry.Value)))),
        ScalarNode { IsQuoted: false } plain when long.TryParse(plain.Text, CultureInfo.InvariantCulture, out long whole) => whole,
        ScalarNode { IsQuoted: false } plain when Shapes.TryNumber(plain.Text, out double number) => number,
        ScalarNode { IsQuoted: false } plain when bool.TryParse(plain.Text, out bool flag) => flag,
        _ => ((ScalarNode)node).Text,
    };
}
