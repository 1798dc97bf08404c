using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>The network, with its prices and its full lines.</summary>
internal static class NetworkCharts
{
    public const string Title = "Prices and full lines";

    private const string Caption = "Mean day-ahead prices. The more often a line is full, the thicker it is.";

    private const string MovesTitle = "Overloads and moves";

    private const string MovesCaption = "The mean MW by which redispatch moves each bus up, less those by which it moves it down. "
        + "The more often the market's schedule overloads a line, the thicker it is.";

    /// <summary>Of all points together, which keeps the file small enough to send.</summary>
    private const int MostLines = 20_000;

    public static IEnumerable<Section> Of(Simulated<RunPoint> run) =>
        SectionOf(ChartOf(run, Title, CaptionFor(run.Points), PricesOf), ChartOf(run, MovesTitle, MovesCaption, MovesOf));

    public static IEnumerable<Section> Of(Simulated<EquilibriumPoint> study) =>
        SectionOf(ChartOf(study, Title, CaptionFor(study.Points), point =>
        point is { Prices: { } prices, Binding: { } binding }
            ? Views(point, prices, binding, point.Hours * 60 / (point.Period ?? 60))
            : []));

    public static string CaptionFor(IEnumerable<SimulatedPoint> points) =>
        points.All(HasMap) ? Caption : $"{Caption} The layout is not a map.";

    /// <summary>None without a network.</summary>
    public static IEnumerable<View> Views(
        SimulatedPoint point,
        IReadOnlyDictionary<string, BeforeAndAfter> prices,
        IReadOnlyDictionary<string, BeforeAndAfter> binding,
        int periods)
    {
        View Side(Func<BeforeAndAfter, double> pick) => Draw(
            point,
            prices.ToDictionary(bus => bus.Key, bus => pick(bus.Value)),
            line => binding.TryGetValue(line, out var full) ? pick(full) / periods : 0);

        return point.Network is null ? [] : [Side(both => both.After).Under("after"), Side(both => both.Before).Under("before")];
    }

    private static IEnumerable<View> PricesOf(RunPoint point) => point is { Buses: { } buses, Lines: { } lines }
        ? [Draw(point, buses.ToDictionary(bus => bus.Key, bus => bus.Value.Price), line => lines[line].Binding)]
        : [];

    private static IEnumerable<View> MovesOf(RunPoint point)
    {
        if (point is not { Buses: { } buses, Lines: { } lines } || buses.Values.Any(bus => bus.MovedUp is null))
        {
            return [];
        }

        var moves = buses.ToDictionary(bus => bus.Key, bus => bus.Value.MovedUp - bus.Value.MovedDown ?? 0);
        return [Draw(point, moves, line => lines[line].Overloaded ?? 0) with { Plot = Plot.Moves, YLabel = "MW" }];
    }

    private static IEnumerable<Section> SectionOf(params Chart[] charts) =>
        Array.FindAll(charts, chart => chart.Views.Count > 0) is [_, ..] drawn ? [new("The network", drawn)] : [];

    private static Chart ChartOf<TPoint>(Simulated<TPoint> study, string title, string caption, Func<TPoint, IEnumerable<View>> viewsOf)
        where TPoint : SimulatedPoint
    {
        int most = Math.Clamp(MostLines / study.Points.Max(point => point.Network?.Count ?? 1), 1, Plots.MostPoints);
        return new(title, caption, Plots.ByPoint(study.Sweep, point => viewsOf(study.Points[point]), most));
    }

    private static bool HasMap(SimulatedPoint point) => point is { Places: { } places, Network: { } lines }
        && lines.Values.All(line => places.GetValueOrDefault(line.From)?.X is not null && places.GetValueOrDefault(line.To)?.X is not null);

    /// <param name="values">By bus.</param>
    /// <param name="shareFull">From a line.</param>
    private static View Draw(SimulatedPoint point, Dictionary<string, double> values, Func<string, double> shareFull)
    {
        var order = values.Keys.Index().ToDictionary(bus => bus.Item, bus => bus.Index);
        var byBus = new Series("value", [.. values.Values.Select(value => Math.Round(value, 3))]) { Notes = [.. values.Keys] };
        return new(Plot.Network, "", Measure.PerMegawattHour, [byBus])
        {
            Links = [.. point.Network!.Select(line =>
                new Link(line.Key, order[line.Value.From], order[line.Value.To], shareFull(line.Key)))],
            Places = point.Places is { } places
                ? [.. values.Keys.Select(bus => places.GetValueOrDefault(bus) ?? new(null, null, null))]
                : null,
        };
    }
}
