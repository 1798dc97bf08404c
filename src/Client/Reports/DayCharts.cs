using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>The schedule of a linked run's first horizon.</summary>
internal static class DayCharts
{
    /// <summary>With the band of what is bought, this uses up the palette of stacks.</summary>
    private const int MostBands = 8;

    private const string Standing = "The first horizon, before anyone anticipates or learns.";

    public static IEnumerable<Section> Of(Simulated<RunPoint> run)
    {
        Chart Of(string title, string caption, Func<RunPoint, HorizonSchedule, IEnumerable<View>> viewsOf) =>
            new(title, caption, Plots.ByPoint(run.Sweep, point => run.Points[point].FirstHorizon is { } day ? viewsOf(run.Points[point], day) : []));

        yield return new("A day's schedule",
        [
            Of("Dispatch and price", $"{Standing} What stores and blocks buy is below zero.", Dispatch),
            Of("Stores' levels", "At the end of each period.", Levels),
            Of("Commitment", "A bar for each stretch that a unit is on.", Commitment),
        ]);
    }

    private static IEnumerable<View> Dispatch(RunPoint point, HorizonSchedule day)
    {
        string[] ids = [.. day.Injection.Keys.Where(id => point.Kinds[id] != ParticipantKind.Demand)];
        string[] sellers = [.. ids.Where(id => day.Injection[id].Any(megawatts => megawatts > 0))];
        double[] Total(IEnumerable<string> members, Func<double, double, double> side) =>
            [.. Enumerable.Range(0, day.Price.Count).Select(period => members.Sum(id => side(0, day.Injection[id][period])))];

        // The steadiest lie at the bottom, as in a merit order.
        Series[] Bands(Func<string, string> groupOf) =>
            [.. sellers.GroupBy(groupOf).Select(group => new Series(group.Key, Total(group, Math.Max))).OrderByDescending(band => band.Y.Average() / band.Y.Max())];

        Series bought = new("bought", Total(ids, Math.Min));
        Series price = new("price", [.. day.Price]) { OwnAxis = Measure.PerMegawattHour };
        (string Choice, Series[] Bands)[] groupings =
        [
            ("by participant", Bands(id => id)),
            ("by firm", point.Owners is { } owners ? Bands(id => owners.GetValueOrDefault(id, id)) : []),
            ("by kind", Bands(id => Words.Kind(point.Kinds[id]))),
        ];
        return groupings.Where(grouping => grouping.Bands.Length is > 0 and <= MostBands).Select(grouping =>
            TimeAxis.Periods(Plot.Stack, "MW", [.. grouping.Bands, .. bought.Y.Min() < 0 ? [bought] : (Series[])[], price], point.PeriodHours()).Under(grouping.Choice));
    }

    private static IEnumerable<View> Levels(RunPoint point, HorizonSchedule day)
    {
        double[] ends = [.. Enumerable.Range(1, day.Price.Count).Select(period => period * point.PeriodHours())];
        return Plots.Paged([.. day.Level.Keys.Order(Names.Order)], Plots.MostSeries, ids =>
            new(Plot.Lines, "hour", "MWh", [.. ids.Select(id => new Series(id, [.. day.Level[id]]) { X = ends })]) { Baseline = 0 });
    }

    private static IEnumerable<View> Commitment(RunPoint point, HorizonSchedule day)
    {
        double length = point.PeriodHours();
        double[] Switches(IReadOnlyList<double> on) =>
            [.. Enumerable.Range(0, on.Count + 1).Where(period => on.ElementAtOrDefault(period) != on.ElementAtOrDefault(period - 1)).Select(period => period * length)];

        return Plots.Paged([.. day.On.Keys.Order(Names.Order).OrderByDescending(id => day.On[id].Sum())], Plots.MostRows, ids =>
            new(Plot.Spans, "hour", "", [new("hours on", [.. ids.Select(id => day.On[id].Sum() * length)]) { Spreads = [.. ids.Select(id => Switches(day.On[id]))] }])
            {
                Categories = ids,
                Ceiling = day.Price.Count * length,
            });
    }
}
