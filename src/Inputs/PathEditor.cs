using System.Globalization;
using Windfall.Inputs.Documents;
using Windfall.Inputs.Keys;
using Windfall.Inputs.Sheets;

namespace Windfall.Inputs;

/// <summary>Puts a value at a dotted path, for <c>--set</c> and <c>sweep</c>. Whatever it leaves alone is shared with the original.</summary>
internal sealed class PathEditor(Reading reading, TableFiles tables)
{
    /// <param name="named">Where the path was written, if not with the value.</param>
    public MapNode Set(MapNode root, string path, Node value, Origin? named = null)
    {
        var edit = new Edit(root, path, value, named ?? value.Origin);
        if (path.Count('.') >= InputLimits.Nesting || path.Split('.').Contains(""))
        {
            throw edit.Refuse("a path is a few names joined by dots, such as wind.s1.bias");
        }

        return SetKey(root, "", path, edit);
    }

    public int CountRows(MapNode root) => StudyKeys.Tables.Keys.Sum(table => Rows(root, table).Count);

    private Node SetIn(Node? node, string done, string rest, Edit edit)
    {
        if (StudyKeys.Tables.ContainsKey(done) && node is not (null or ListNode) && !(node is MapNode && IsFileKey(rest)))
        {
            node = tables.Expand(done, node);
            if (reading.IsExcused(node))
            {
                return node;
            }
        }

        return node switch
        {
            null when StudyKeys.Tables.ContainsKey(done) => SetRow(new(edit.Origin, []), done, rest, edit),
            null => SetKey(new(edit.Origin, []), done, rest, edit),
            ListNode list => SetRow(list, done, rest, edit),
            MapNode map => SetKey(map, done, rest, edit),
            _ => throw edit.Refuse($"{done} is a single value, so it has no {Suggestion.Quote(rest)}"),
        };
    }

    private MapNode SetKey(MapNode map, string done, string rest, Edit edit)
    {
        // Ids, column names and the sweep's paths may hold dots themselves.
        bool takesAnyName = done == SweepExpansion.Key || done.EndsWith(".where", StringComparison.Ordinal) || done.EndsWith(".values", StringComparison.Ordinal);
        var names = map.Entries.Select(entry => entry.Key).Concat(done is "strategies" or "game" ? HolderNames(edit.Root) : []);
        string key = takesAnyName ? rest : LongestStart(rest, names) ?? rest.Split('.')[0];
        var child = done == "strategies" && map[key] is ScalarNode kind ? StrategyShape.AsMapping(kind) : map[key];
        return key.Length == rest.Length
            ? map.With(new Entry(key, edit.Origin, edit.Value))
            : map.With(new Entry(key, map.Find(key)?.Origin ?? edit.Origin, SetIn(child, done == "" ? key : $"{done}.{key}", rest[(key.Length + 1)..], edit)));
    }

    private ListNode SetRow(ListNode list, string done, string rest, Edit edit)
    {
        if (!StudyKeys.Tables.ContainsKey(done) && list.Items.Any(item => item is ScalarNode))
        {
            throw edit.Refuse($"{done} is a list of values: set the whole list");
        }

        List<string> names = [.. list.Items.Select(NameOf)];
        List<Node> rows = [.. list.Items];
        if (LongestStart(rest, names) is not { } name)
        {
            bool addsRow = StudyKeys.Tables.ContainsKey(done) && !rest.Contains('.') && edit.Value is MapNode;
            return addsRow ? new(list.Origin, [.. rows, StudyKeys.Tables[done].Any(key => key.Name == "id") ? WithId(edit.Value, rest) : edit.Value])
                : throw edit.Refuse($"{done} has no row {Suggestion.Quote(rest.Split('.')[0])}; {Suggestion.Hint(rest.Split('.')[0], names)}");
        }

        int index = names.IndexOf(name);
        if (index != names.LastIndexOf(name))
        {
            throw edit.Refuse($"{done} has several rows called {Suggestion.Quote(name)}: give each its own id");
        }

        if (name.Length < rest.Length)
        {
            rows[index] = SetIn(rows[index], $"{done}.{name}", rest[(name.Length + 1)..], edit);
        }
        else if (edit.Value.IsNull)
        {
            rows.RemoveAt(index);
        }
        else
        {
            rows[index] = WithId(edit.Value, (rows[index] as MapNode)?.TextOf("id"));
        }

        return new(list.Origin, rows);
    }

    /// <summary>A row goes by its id, a line without one by its buses, and any other row by its number.</summary>
    private static string NameOf(Node row, int index) => row switch
    {
        MapNode map when map.TextOf("id") is { } id => id.Trim(),
        MapNode map when map.TextOf("from") is { } start => $"{start}-{map.TextOf("to")}",
        _ => (index + 1).ToString(CultureInfo.InvariantCulture),
    };

    private static Node WithId(Node row, string? id) => row is MapNode map && id is not null && map["id"] is null ? map.With("id", new ScalarNode(row.Origin, id)) : row;

    private static bool IsFileKey(string rest) => FileKeys.Table.Any(key => key.Name == rest.Split('.')[0]);

    private static string? LongestStart(string path, IEnumerable<string> names) => names
        .Where(name => path.StartsWith(name, StringComparison.Ordinal) && (path.Length == name.Length || path[name.Length] == '.'))
        .MaxBy(name => name.Length);

    private IEnumerable<string> HolderNames(MapNode root) => MarketCase.ParticipantTables.Select(table => Rows(root, table.Name))
        .SelectMany(rows => rows.Select(NameOf).Concat(rows.Select(row => (row as MapNode)?.TextOf("owner")?.Trim()).OfType<string>()));

    private IReadOnlyList<Node> Rows(MapNode root, string table) => root[table] is { } node && tables.Expand(table, node) is ListNode rows ? rows.Items : [];

    private sealed record Edit(MapNode Root, string Path, Node Value, Origin Origin)
    {
        public StudyException Refuse(string cause) => Origin.Refuse($"{(Origin.Source.IsOverride ? "" : $"{SweepExpansion.Key}: ")}{Path}: {cause}");
    }
}
