using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>The charts of <c>run</c>.</summary>
internal static class RunCharts
{
    /// <summary>Periods of all points together that a chart holds, which keeps the file small enough to send.</summary>
    private const int MostPeriods = 36_000;

    public static IEnumerable<Section> Of(Simulated<RunPoint> run) =>
    [
        .. SweepCharts.Of(run),
        .. DayCharts.Of(run),
        new("The market", [MeritOrderChart(run), .. ByHour(run)]),
        .. NetworkCharts.Of(run),
        new("Strategies over the hours", [.. Paths(run)]),
        new("Risk and precision", run.Points.All(point => point.Scenarios == 1) ? [Profits(run)] : [Profits(run), Convergence(run)]),
    ];

    private static Chart MeritOrderChart(Simulated<RunPoint> run) => new(
        "Merit order",
        "The first period, before anyone anticipates or learns. Reserve, robustness, the network and links between periods can move the clearing point off the crossing.",
        Plots.ByPoint(run.Sweep, point => [MeritOrderView(run.Points[point].MeritOrder)]));

    private static View MeritOrderView(MeritOrder order)
    {
        // Inelastic demand bids the value of lost load, which would flatten the offers.
        double dearest = order.Offers.Select(step => step.Price).Append(order.Price).Max();
        bool dwarfed = dearest > 0 && order.Bids.Any(step => step.Price > 3 * dearest);
        return new(Plot.Steps, "MW", Measure.PerMegawattHour,
            [Plots.Curve("offers", order.Offers, last => last), Plots.Curve("bids", order.Bids, last => Math.Min(0, last))])
        {
            Markers = [new($"{Amount.Text(order.Quantity)} MW at {Amount.Text(order.Price)}", order.Quantity, order.Price)],
            Ceiling = dwarfed ? 1.5 * dearest : null,
        };
    }

    private static IEnumerable<Chart> ByHour(Simulated<RunPoint> run) =>
        from figure in HourlyFigure.All
        let series = figure.In(run)
        where series.Length > 0 && figure != HourlyFigure.Welfare && run.Points.Any(point => Periods(point) > 1)

        // Net figures change sign, which a stack cannot show.
        let plot = figure == HourlyFigure.Dispatch && series.All(each => each.Key is "conventional" or "wind") ? Plot.Stack : Plot.Steps
        select new Chart($"{figure.Title} by hour", "Means over scenarios.", OverTime(run, point =>
            TimeAxis.Views(plot, figure.Unit, SeriesOf(point, series), point.PeriodHours())));

    /// <summary>A point without an intraday auction has no price of it.</summary>
    private static Series[] SeriesOf(RunPoint point, HourlySeries[] series) =>
    [
        .. from each in series
           where each.Key != "intraday_price" || point.Hourly[each.Key].Any(price => price != 0)
           select new Series(each.Name, [.. point.Hourly[each.Key]]),
    ];

    private static IEnumerable<Chart> Paths(Simulated<RunPoint> run) =>
        from key in run.Points.SelectMany(point => point.Paths.Values).SelectMany(path => path.Keys).Distinct()
        let unit = key == Measure.Profit ? "currency an hour" : LeverWords.LeverAxis(key)
        select new Chart(key == Measure.Profit ? "Profit by hour" : $"Path of {key}", "Means over scenarios.", OverTime(run, point =>
            point.Paths.Where(path => path.Value.ContainsKey(key)).OrderBy(path => path.Key, Names.Order).Chunk(Plots.MostSeries).SelectMany(page =>
                TimeAxis.Views(Plot.Lines, unit, [.. page.Select(path => new Series(path.Key, [.. path.Value[key]]))], point.PeriodHours())
                    .Select(view => view.Under($"{page[0].Key} to {page[^1].Key}")))));

    private static View[] OverTime(Simulated<RunPoint> run, Func<RunPoint, IEnumerable<View>> viewsOf) =>
        Plots.ByPoint(run.Sweep, point => viewsOf(run.Points[point]), Math.Clamp(MostPeriods / run.Points.Max(Periods), 2, Plots.MostPoints));

    private static int Periods(RunPoint point) => point.Hourly[Measure.EnergyPrice.Key].Count;

    private static Chart Profits(Simulated<RunPoint> run) => new(
        "Profit distributions",
        "Boxes run from the 5th to the 95th percentile, with a line at the median and a dot at the mean. Whiskers reach the extremes.",
        Plots.ByPoint(run.Sweep, point =>
        [
            .. Profits(run, run.Points[point], "firms", run.Firms()),
            .. PointFigures.Kinds.SelectMany(kind => Profits(run, run.Points[point], Words.Kind(kind), run.Ids(kind))),
        ]));

    private static IEnumerable<View> Profits(Simulated<RunPoint> run, RunPoint point, string group, string[] members)
    {
        Statistic Profit(string id) => point.FiguresOf(id)![Measure.Profit];
        View Boxes(string[] page, Func<Statistic, double> origin)
        {
            Statistic[] profits = Array.ConvertAll(page, Profit);
            Series series = new("mean", Array.ConvertAll(profits, profit => profit.Mean - origin(profit)))
            {
                Spreads = Array.ConvertAll(profits, profit => Array.ConvertAll(Spread(profit), value => Math.Round(value - origin(profit), 3))),
            };
            return new(Plot.Boxes, run.Money, "", [series]) { Categories = page };
        }

        string[] ids = [.. members.Where(id => point.FiguresOf(id) is not null).OrderByDescending(id => Profit(id).Mean)];

        // Over many hours the spread is too small to see beside the differences between participants.
        return
        [
            .. Plots.Paged(ids, Plots.MostRows, page => Boxes(page, _ => 0).Under("in full"), group),
            .. Plots.Paged(ids, Plots.MostRows, page => Boxes(page, profit => profit.Mean).Under("less the mean"), group),
        ];
    }

    private static double[] Spread(Statistic figure) => [figure.Min, figure.P05, figure.P50, figure.P95, figure.Max];

    private static Chart Convergence(Simulated<RunPoint> run) => new(
        "Convergence of the estimate",
        "Mean welfare as the scenarios came in.",
        Plots.ByPoint(run.Sweep, point =>
        {
            IReadOnlyList<ConvergenceStep> steps = run.Points[point].Convergence;
            Series welfare = Plots.SeriesOf(
                Measure.Welfare.Name, steps.Select(step => Amount.Of(new Estimate(step.Mean, step.Se), step.Scenarios)), steps.Select(step => (double)step.Scenarios));
            return [new(Plot.Lines, "scenarios", run.Money, [welfare])];
        }));
}
