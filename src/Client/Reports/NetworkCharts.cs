using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>The network, with its prices and its full lines.</summary>
internal static class NetworkCharts
{
    public const string Title = "Prices and full lines";

    public const string Caption = "Mean day-ahead prices. The more often a line is full, the thicker it is. The layout is not a map.";

    /// <summary>Of all points together, which keeps the file small enough to send.</summary>
    private const int MostLines = 20_000;

    public static IEnumerable<Section> Of(Simulated<RunPoint> run) =>
        SectionOf(run, point => point is { Buses: { } buses, Lines: { } lines }
        ? [Draw(point.Network!, buses.ToDictionary(bus => bus.Key, bus => bus.Value.Price), line => lines[line].Binding)]
        : []);

    public static IEnumerable<Section> Of(Simulated<EquilibriumPoint> study) => SectionOf(study, point =>
        point is { Prices: { } prices, Binding: { } binding }
            ? Views(point, prices, binding, point.Hours * 60 / (point.Period ?? 60))
            : []);

    /// <summary>None without a network.</summary>
    public static IEnumerable<View> Views(
        SimulatedPoint point,
        IReadOnlyDictionary<string, BeforeAndAfter> prices,
        IReadOnlyDictionary<string, BeforeAndAfter> binding,
        int periods)
    {
        View Side(Func<BeforeAndAfter, double> pick) => Draw(
            point.Network!,
            prices.ToDictionary(bus => bus.Key, bus => pick(bus.Value)),
            line => binding.TryGetValue(line, out var full) ? pick(full) / periods : 0);

        return point.Network is null ? [] : [Side(both => both.After).Under("after"), Side(both => both.Before).Under("before")];
    }

    private static IEnumerable<Section> SectionOf<TPoint>(Simulated<TPoint> study, Func<TPoint, IEnumerable<View>> viewsOf)
        where TPoint : SimulatedPoint
    {
        int most = Math.Clamp(MostLines / study.Points.Max(point => point.Network?.Count ?? 1), 1, Plots.MostPoints);
        var views = Plots.ByPoint(study.Sweep, point => viewsOf(study.Points[point]), most);
        return views.Length > 0 ? [new("The network", [new(Title, Caption, views)])] : [];
    }

    /// <param name="shareFull">From a line.</param>
    private static View Draw(IReadOnlyDictionary<string, LineEnds> lines, Dictionary<string, double> prices, Func<string, double> shareFull)
    {
        var places = prices.Keys.Index().ToDictionary(bus => bus.Item, bus => bus.Index);
        var byBus = new Series("price", [.. prices.Values.Select(price => Math.Round(price, 3))]) { Notes = [.. prices.Keys] };
        return new(Plot.Network, "", Measure.PerMegawattHour, [byBus])
        {
            Links = [.. lines.Select(line => new Link(line.Key, places[line.Value.From], places[line.Value.To], shareFull(line.Key)))],
        };
    }
}
