using Windfall.Inputs.Documents;
using Windfall.Inputs.Keys;

namespace Windfall.Inputs.Sheets;

/// <summary>A table's file, and how its columns map to keys.</summary>
internal sealed record TableSource
{
    public SheetFile File { get; init; } = new();

    /// <summary>By key: the name of its column.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    public IReadOnlyDictionary<string, string> Where { get; init; } = new Dictionary<string, string>();

    public IReadOnlyList<string> Ignored { get; init; } = [];

    public IReadOnlyDictionary<string, Node> Defaults { get; init; } = new Dictionary<string, Node>();
}

/// <summary>Replaces the tables that a study keeps in files by their rows, as if they had been written in it.</summary>
internal sealed class TableFiles(Reading reading)
{
    private readonly Dictionary<(string, Node), Node> _expanded = [];

    public MapNode ExpandAll(MapNode root) => StudyKeys.Tables.Keys.Aggregate(
        root, (document, table) => document[table] is { } node and not ListNode ? document.With(document.Find(table)! with { Value = Expand(table, node) }) : document);

    /// <returns>The rows; or the node itself, excused, if its file cannot be read.</returns>
    public Node Expand(string table, Node node)
    {
        if (node is ListNode)
        {
            return node;
        }

        if (!_expanded.TryGetValue((table, node), out var rows))
        {
            _expanded[(table, node)] = rows = reading.Problems.Try(() => Read(table, node)) ?? node;
            if (rows == node)
            {
                reading.Excuse(node);
            }
        }

        return rows;
    }

    private ListNode? Read(string table, Node node)
    {
        var path = KeyPath.Root[table];
        var map = node as MapNode ?? new MapNode(node.Origin, [new("file", node.Origin, node)]);
        if (map["file"] is not { } file)
        {
            reading.Refuse(node, path, "a list of rows, each starting with '- ', or the path of a CSV or xlsx file, or {file: …}");
            return null;
        }

        return reading.TryReadAll(FileKeys.Table, map, path, out var source)
            ? new TableReader(table, source, reading).Read(reading.Sheets.Open(source.File, file.Origin), node.Origin)
            : null;
    }
}
