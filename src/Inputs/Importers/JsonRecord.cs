using Windfall.Inputs.Documents;
using Windfall.Inputs.Keys;

namespace Windfall.Inputs.Importers;

/// <summary>An object of a JSON data file, read by its keys.</summary>
/// <param name="Place">Its dotted path, empty for the whole file.</param>
internal sealed record JsonRecord(MapNode Map, string Place)
{
    public double Number(string key, double least = 0, double most = Limits.Magnitude) => Number(Needed(key), key, least, most);

    public int Whole(string key, int least = 0, int most = (int)Limits.Magnitude) => Number(key, least, most) is var value && double.IsInteger(value) ? (int)value
        : throw Refuse(key, $"must be a whole number, but is {value}");

    public bool Flag(string key) => Shapes.TryFlag(Map.TextOf(key) ?? "", out bool flag) ? flag : Whole(key, 0, 1) == 1;

    public double[] Numbers(string key, int count) => Items(key) is var items && items.Count == count ? [.. items.Select(item => Number(item, key, 0, Limits.Magnitude))]
        : throw Refuse(key, $"has {items.Count} values, but there are {count} periods");

    public List<JsonRecord> Rows(string key) => Items(key) is { Count: <= Limits.Steps } items ? [.. items.Select(item => Record(item, key))]
        : throw Refuse(key, $"has more than the limit of {Limits.Steps:N0} entries");

    /// <summary>The objects under a key, each with its name.</summary>
    public List<(string Name, JsonRecord Record)> Named(string key) => [.. Record(Needed(key), key).Map.Entries.Select(entry => (entry.Key, Record(entry.Value, $"{key}.{entry.Key}")))];

    public StudyException Refuse(string key, FormattableString cause) => Refuse(Map.Find(key)?.Origin ?? Map.Origin, key, cause);

    private StudyException Refuse(Origin origin, string key, FormattableString cause) => origin.Refuse($"{PlaceOf(key)}: {FormattableString.Invariant(cause)}");

    private string PlaceOf(string key) => Place == "" ? key : $"{Place}.{key}";

    private Node Needed(string key) => Map[key] ?? throw Refuse(key, $"is missing");

    private IReadOnlyList<Node> Items(string key) => (Needed(key) as ListNode)?.Items ?? throw Refuse(key, $"must be a list");

    private JsonRecord Record(Node node, string key) => new(node as MapNode ?? throw Refuse(node.Origin, key, $"must be an object in braces"), PlaceOf(key));

    private double Number(Node node, string key, double least, double most) =>
        node is ScalarNode scalar && Shapes.TryNumber(scalar.Text, out double value) && value >= least && value <= most ? value
            : throw Refuse(node.Origin, key, $"must be a number from {least:N0} to {most:N0}, but is {(node is ScalarNode given ? Suggestion.Quote(given.Text) : "a list or an object")}");
}
