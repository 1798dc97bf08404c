using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>How the result of <c>run</c> changes from point to point.</summary>
internal static class SweepCharts
{
    public static IEnumerable<Section> Of(Simulated<RunPoint> run) => run.Points.Count == 1 ? [] :
    [
        new("Who gains, and what it costs", [Paired(run, Measure.Welfare), Paired(run, Measure.ConsumerCost), .. OfSellers(run)]),
        new("The system across the sweep", [.. OfSystem(run)]),
        new($"The {(run.Points[0].Hourly.ContainsKey("imbalance_volume") ? "stages" : "day-ahead market")} across the sweep",
            [.. OfDayAhead(run)]),
    ];

    private static IEnumerable<Chart> OfSystem(Simulated<RunPoint> run) =>
        from measure in Measure.Headlines
        where measure != Measure.Welfare && measure != Measure.ConsumerCost && run.Matters(measure)
        select Varying(run, Words.Capitalised(measure.Name), measure.Unit(run.Period), [new(measure.Name, point => run.Points[point].Level(measure))]);

    private static IEnumerable<Chart> OfDayAhead(Simulated<RunPoint> run) =>
        from figure in HourlyFigure.All
        let traces = figure.In(run).Select(series => new Trace(series.Name, point => new Amount(figure.Mean(run.Points[point], series)))).ToArray()
        where traces.Length > 0 && figure != HourlyFigure.Prices
        select Varying(run, figure.Title, figure.Unit, traces, "Means over hours and scenarios.");

    private static IEnumerable<Chart> OfSellers(Simulated<RunPoint> run)
    {
        string[] ids = run.Sellers();
        Trace[] Traces(Func<int, string, Amount?> figure) => [.. ids.Select(id => new Trace(id, point => figure(point, id)))];
        return ids.Length == 0 ? [] :
        [
            Paired(run, "Profit against the first point", Traces(run.ProfitChange)),
            Varying(run, "Profit", run.Money, Traces((point, id) => run.Points[point].Level(id, Measure.Profit))),
            Varying(run, "Scheduled energy", $"MWh {run.Period}", Traces((point, id) => run.Points[point].Level(id, "energy"))),
            Varying(run, "Imbalance", $"MWh {run.Period}", Traces((point, id) => run.Points[point].Level(id, "imbalance")), "Positive is long.", baseline: 0),
        ];
    }

    private static Chart Paired(Simulated<RunPoint> run, Measure measure) =>
        Paired(run, $"{Words.Capitalised(measure.Name)} against the first point", [new($"change in {measure.Name}", point => run.Change(point, measure))]);

    private static Chart Paired(Simulated<RunPoint> run, string title, Trace[] changes) => Varying(
        run,
        title,
        run.Money,
        [.. changes.Select(change => change with { At = point => point == 0 ? Amount.Zero : change.At(point) }).Where(change => Varies(run, change))],
        $"Differences from {run.Sweep.Label(0)}, paired by scenario.",
        baseline: 0);

    /// <summary>A chart of figures that are the same at every point gets no view, and so is left out.</summary>
    private static Chart Varying(Simulated<RunPoint> run, string title, string unit, Trace[] traces, string caption = "", double? baseline = null) =>
        traces.Any(trace => Varies(run, trace)) ? Plots.AcrossSweep(run.Sweep, title, unit, traces, caption, baseline) : new(title, caption, []);

    private static bool Varies(Simulated<RunPoint> run, Trace trace) => run.Indices.Select(point => Math.Round(trace.At(point)?.Value ?? double.NaN, 5)).Distinct().Count() > 1;
}
