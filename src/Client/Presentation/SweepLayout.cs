using System.Text.Json;

namespace Windfall.Client.Presentation;

/// <summary>One swept path, with its value at each point.</summary>
/// <param name="Name">As short a form of its path as tells it from the others.</param>
/// <param name="Labels">By point. Different values have different labels.</param>
/// <param name="Numbers">By point, if every value is a number.</param>
internal sealed record SweepKey(string Name, IReadOnlyList<string> Labels, IReadOnlyList<double>? Numbers)
{
    /// <summary>The value at a point, after the key's name unless the value speaks for itself.</summary>
    public string Describe(int point) => Labels[point] switch
    {
        "none" => $"no {Name}",
        var label when Name is "buses" && label.Contains(" zone", StringComparison.Ordinal) => label,
        var label when Name is "grid" => $"a {label} grid",
        var label when Name is "design" or "strategies" or "market" or "payment" => label,
        var rows when Name is "contracts" or "blocks" or "lines" or "borders" or "links" && rows.All(char.IsAsciiDigit) => $"{rows} {Name}",
        var label => $"{Name} {label}",
    };
}

/// <summary>Points that differ only in the sweep's axis, in rising order.</summary>
/// <param name="Label">The values of the other keys; empty if there are none.</param>
internal sealed record SweepLine(string Label, IReadOnlyList<int> Points);

/// <summary>How a result's points are named and arranged.</summary>
internal sealed class SweepLayout
{
    public SweepLayout(IReadOnlyList<PointResult> points)
    {
        Count = points.Count;
        VariesCarbonPrice = CarbonPrices.DifferAmong(points.Select(point => point.Set));
        string[] paths = [.. points.SelectMany(point => point.Set.Keys).Distinct()];
        SweepKey[] keys = [.. paths.Select(path => KeyOf(path, paths, points)).Where(key => key.Labels.Distinct().Count() > 1)];

        // A study built in code may have several points and no sweep values.
        Keys = Count > 1 && keys.Length == 0 ? [new("point", [.. Enumerable.Range(0, Count).Select(point => $"{point}")], null)] : keys;
        Axis = Keys.Where(key => key.Numbers is not null && key.Name != "seed").MaxBy(key => key.Labels.Distinct().Count());
        Lines = Axis?.Numbers is not { } axis ? [] :
        [
            .. Enumerable.Range(0, Count)
                .GroupBy(point => Describe(Keys.Where(key => key != Axis), point))
                .Select(line => new SweepLine(line.Key, [.. line.OrderBy(point => axis[point])])),
        ];
    }

    public int Count { get; }

    /// <summary>If so, welfare must not rank the points.</summary>
    public bool VariesCarbonPrice { get; }

    /// <summary>The keys that take more than one value.</summary>
    public IReadOnlyList<SweepKey> Keys { get; }

    /// <summary>The numeric key with the most values, if there is one.</summary>
    public SweepKey? Axis { get; }

    public IReadOnlyList<SweepLine> Lines { get; }

    /// <summary>A point's name in a sentence or a legend; empty without a sweep.</summary>
    public string Label(int point) => Axis is not null && Keys.Count > 1
        ? $"{Axis.Describe(point)} ({Describe(Keys.Where(key => key != Axis), point)})"
        : Describe(Keys, point);

    /// <summary>A table with a row for each point, which starts with its sweep values.</summary>
    public TextTable Table(string title, IEnumerable<TextColumn> figures) =>
        new(title, [.. Keys.Select(key => new TextColumn(key.Name, key.Labels))], [.. figures]);

    private static string Describe(IEnumerable<SweepKey> keys, int point) => string.Join(", ", keys.Select(key => key.Describe(point)));

    private static SweepKey KeyOf(string path, string[] paths, IReadOnlyList<PointResult> points)
    {
        JsonElement[] values = [.. points.Select(point => point.Set.GetValueOrDefault(path))];
        string name = paths.Count(other => WithoutSection(other) == WithoutSection(path)) == 1 ? WithoutSection(path) : path;
        return new(
            name,
            SweepValues.Labels(values, nothing: path.Split('.') is ["strategies"] or ["strategies", _] ? "truthful bids" : "none"),
            values.All(value => value.ValueKind == JsonValueKind.Number) ? [.. values.Select(value => value.GetDouble())] : null);
    }

    private static string WithoutSection(string path) => path[(path.IndexOf('.', StringComparison.Ordinal) + 1)..];
}
