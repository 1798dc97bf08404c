using System.Globalization;

namespace Windfall.Inputs.Documents;

/// <summary>Where a document came from.</summary>
/// <param name="Name">A file's path, or the whole <c>--set</c> argument.</param>
/// <param name="Folder">What the paths in it are relative to.</param>
internal sealed record Source(string Name, string Folder, bool IsOverride = false)
{
    public static Source File(string path) => new(path, Path.GetDirectoryName(path) ?? "");

    public Origin At(int line) => new(this, line);
}

/// <summary>Where a value was written. Line 0 stands for the whole source.</summary>
internal readonly record struct Origin(Source Source, int Line)
{
    public StudyException Refuse(FormattableString cause) => new(ToString(), FormattableString.Invariant(cause));

    public override string ToString() =>
        Line == 0 || Source.IsOverride ? Source.Name : string.Create(CultureInfo.InvariantCulture, $"{Source.Name}:{Line}");
}

/// <summary>A value of a study before it is given a meaning. Nodes never change, so sweep points share them.</summary>
internal abstract class Node(Origin origin)
{
    public Origin Origin => origin;

    /// <summary>A null stands for a key that is left out.</summary>
    public bool IsNull => this is ScalarNode { IsQuoted: false, Text: "" or "~" or "null" or "Null" or "NULL" };
}

/// <summary>Text exactly as written. The key decides whether it is a number.</summary>
internal sealed class ScalarNode(Origin origin, string text, bool isQuoted = true) : Node(origin)
{
    public string Text => text;

    public bool IsQuoted => isQuoted;
}

internal sealed class ListNode(Origin origin, IReadOnlyList<Node> items) : Node(origin)
{
    public IReadOnlyList<Node> Items => items;
}

/// <param name="Origin">Where the key was written.</param>
internal sealed record Entry(string Key, Origin Origin, Node Value);

internal sealed class MapNode(Origin origin, IEnumerable<Entry> entries) : Node(origin)
{
    private readonly OrderedDictionary<string, Entry> _entries = new(entries.Select(entry => KeyValuePair.Create(entry.Key, entry)));

    public IReadOnlyList<Entry> Entries => _entries.Values;

    /// <summary>The value of a key; null if it is left out or null.</summary>
    public Node? this[string key] => Find(key)?.Value is { IsNull: false } value ? value : null;

    public Entry? Find(string key) => _entries.GetValueOrDefault(key);

    public string? TextOf(string key) => (this[key] as ScalarNode)?.Text;

    public MapNode With(string key, Node value) => With(new Entry(key, value.Origin, value));

    public MapNode With(Entry entry) =>
        new(Origin, _entries.ContainsKey(entry.Key) ? Entries.Select(old => old.Key == entry.Key ? entry : old) : Entries.Append(entry));
}
