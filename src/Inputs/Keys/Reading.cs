using Windfall.Inputs.Documents;
using Windfall.Inputs.Series;
using Windfall.Inputs.Sheets;

namespace Windfall.Inputs.Keys;

/// <summary>The state of loading one study: its problems so far, its files, and what has been read already.</summary>
internal sealed class Reading(Extensions extensions)
{
    private readonly Dictionary<(Shape, Node, Timeline?, PeriodLength), object?> _values = [];
    private readonly HashSet<(Node, string?)> _excused = [];
    private int _reports;

    public Extensions Extensions => extensions;

    public ProblemList Problems { get; } = new();

    public SheetCatalog Sheets { get; } = new();

    public SeriesCatalog Series { get; } = new();

    /// <summary>The hours of the sweep point being read; null if it has no series with times.</summary>
    public Timeline? Timeline { get; set; }

    /// <summary>The step of that point's lists and series.</summary>
    public PeriodLength Period { get; set; } = PeriodLength.Hour;

    /// <summary>Reads a node once, so that sweep points share its value and its problems are reported once.</summary>
    public T Once<T>(Shape shape, Node node, Func<T> read)
    {
        if (!_values.TryGetValue((shape, node, Timeline, Period), out object? value))
        {
            _values[(shape, node, Timeline, Period)] = value = read();
        }

        return (T)value!;
    }

    /// <summary>Reads a mapping that is of no use unless every one of its keys is right.</summary>
    public bool TryReadAll<T>(RecordShape<T> shape, MapNode node, KeyPath path, out T value)
        where T : class
    {
        int before = _reports;
        return shape.TryRead(node, path, this, out value) && _reports == before;
    }

    public void Report(Origin origin, KeyPath path, string cause)
    {
        _reports++;
        Problems.Add(origin, path.Parent is null ? cause : $"{path}: {cause}");
    }

    /// <summary>Reports a node that is not what its key expects.</summary>
    /// <returns>False, for the shape to pass on.</returns>
    public bool Refuse(Node node, KeyPath path, string expected)
    {
        string found = node switch
        {
            { IsNull: true } => "empty",
            ScalarNode scalar => Suggestion.Quote(scalar.Text),
            ListNode => "a list",
            _ => "a mapping",
        };
        Report(node.Origin, path, $"must be {expected}, but is {found}");
        Excuse(node);
        return false;
    }

    /// <summary>Notes that a node, or one key of it, has been reported, so that what follows from it is not.</summary>
    /// <returns>Whether this is news.</returns>
    public bool Excuse(Node node, string? key = null) => _excused.Add((node, key));

    public bool IsExcused(Node node, string? key = null) => _excused.Contains((node, key));
}
