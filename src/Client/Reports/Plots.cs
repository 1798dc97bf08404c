using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>A figure that can be read at each index, such as each point of a sweep.</summary>
internal sealed record Trace(string Name, Func<int, Amount?> At);

/// <summary>Builds views, and keeps each of them readable however large the study is.</summary>
internal static class Plots
{
    /// <summary>The colours of the palette.</summary>
    public const int MostSeries = 8;

    public const int MostRows = 20;

    public const int MostPoints = 24;

    /// <summary>The legend of a figure that its chart's title names already.</summary>
    public const string MeanAndInterval = "mean and 95 % interval";

    private const int MostSideBySide = 3;
    private const int MostBars = 24;
    private const int Decimals = 6;

    /// <summary>The points that get a view of their own: all, or as many as allowed, evenly spread.</summary>
    public static int[] Sample(int count, int most = MostPoints) => count <= most
        ? [.. Enumerable.Range(0, count)]
        : [.. Enumerable.Range(0, most).Select(index => (int)((long)index * (count - 1) / Math.Max(1, most - 1)))];

    /// <summary>Views of some points, chosen from a menu.</summary>
    public static View[] ByPoint(SweepLayout sweep, Func<int, IEnumerable<View>> viewsOf, int most = MostPoints) =>
        [.. Sample(sweep.Count, most).SelectMany(point => viewsOf(point).Select(view => view.Under(sweep.Label(point))))];

    /// <summary>Views of so many items at a time, chosen from a menu.</summary>
    public static IEnumerable<View> Paged<T>(IReadOnlyList<T> items, int size, Func<T[], View> viewOf, string noun = "") =>
        items.Chunk(size).Select((page, index) =>
            viewOf(page).Under(items.Count <= size ? noun : $"{noun} {(index * size) + 1}–{(index * size) + page.Length} of {items.Count}".TrimStart()));

    /// <summary>Adds a menu in front of those that a view has.</summary>
    public static View Under(this View view, string choice) => view with { Choices = [choice, .. view.Choices] };

    public static Series SeriesOf(string name, IEnumerable<Amount?> amounts, IEnumerable<double>? x = null)
    {
        Amount?[] values = [.. amounts];

        // Rounded, or the axis of a constant figure would magnify the solvers' last digits.
        return new(name, [.. values.Select(amount => Math.Round(amount?.Value ?? double.NaN, Decimals))])
        {
            X = x?.ToArray(),
            Margins = values.Any(amount => amount?.Margin > 0) ? [.. values.Select(amount => Math.Round(amount?.Margin ?? 0, Decimals))] : null,
        };
    }

    /// <param name="endAfter">Where the curve goes from its last price. Bids drop, so that inelastic demand shows as a vertical line.</param>
    public static Series Curve(string name, IReadOnlyList<MeritStep> steps, Func<double, double> endAfter)
    {
        List<double> edges = [0];
        foreach (MeritStep step in steps)
        {
            edges.Add(edges[^1] + step.Quantity);
        }

        double end = steps.Count == 0 ? 0 : endAfter(steps[^1].Price);
        return new(name, [.. steps.Select(step => step.Price), end]) { X = [.. edges], Notes = [.. steps.Select(step => step.Id), ""] };
    }

    /// <summary>A row for each category, with a dot for each trace.</summary>
    public static IEnumerable<View> Intervals(IReadOnlyList<string> categories, string label, IReadOnlyList<Trace> traces, double? baseline) =>
        Paged([.. Enumerable.Range(0, categories.Count)], MostRows, rows =>
            new(Plot.Intervals, label, "", [.. traces.Select(trace => SeriesOf(trace.Name, rows.Select(trace.At)))])
            {
                Categories = [.. rows.Select(row => categories[row])],
                Baseline = baseline,
            });

    /// <summary>Figures against the swept number, or side by side where the sweep's values are names.</summary>
    public static Chart AcrossSweep(SweepLayout sweep, string title, string unit, IReadOnlyList<Trace> traces, string caption = "", double? baseline = null)
    {
        IEnumerable<View> views = sweep.Axis is { } axis
            ? AlongAxis(sweep, axis, unit, traces).Select(view => view with { Baseline = baseline })
            : SideBySide([.. Enumerable.Range(0, sweep.Count).Select(sweep.Label)], unit, traces, baseline);
        return new(title, caption, [.. views]);
    }

    /// <summary>Whichever are few, the figures or the points, share a row. If both are many, each figure gets a view.</summary>
    private static IEnumerable<View> SideBySide(string[] points, string unit, IReadOnlyList<Trace> traces, double? baseline)
    {
        // Bars from zero are easier to compare, unless the figures are so alike that they would hide the differences.
        double[] sizes = [.. traces.SelectMany(trace => Enumerable.Range(0, points.Length).Select(point => Math.Abs(trace.At(point)?.Value ?? 0)))];
        baseline ??= sizes.Min() < 0.7 * sizes.Max() ? 0 : null;
        return traces.Count <= MostSideBySide || (traces.Count <= MostSeries && traces.Count * points.Length <= MostBars) ? Intervals(points, unit, traces, baseline)
            : points.Length <= MostSideBySide ? Intervals([.. traces.Select(trace => trace.Name)], unit, [.. points.Select((name, point) => new Trace(name, row => traces[row].At(point)))], baseline)
            : traces.SelectMany(trace => Intervals(points, unit, [trace], baseline).Select(view => view.Under(trace.Name)));
    }

    /// <summary>One figure gets a line for each value of the other keys. Several figures get a view for each.</summary>
    private static IEnumerable<View> AlongAxis(SweepLayout sweep, SweepKey axis, string unit, IReadOnlyList<Trace> traces)
    {
        Series Line(string name, Trace trace, SweepLine line) => SeriesOf(name, line.Points.Select(trace.At), line.Points.Select(point => axis.Numbers![point]));
        View Of(IEnumerable<Series> series) => new(Plot.Lines, axis.Name, unit, [.. series]);

        return traces is [Trace only]
            ? Paged(sweep.Lines, MostSeries, lines => Of(lines.Select(line => Line(line.Label.Length > 0 ? line.Label : only.Name, only, line))))
            : from line in Sample(sweep.Lines.Count).Select(index => sweep.Lines[index])
              from view in Paged(traces, MostSeries, page => Of(page.Select(trace => Line(trace.Name, trace, line))))
              select view.Under(line.Label);
    }
}
