using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>The charts that <c>incentives</c> and <c>equilibrium</c> share.</summary>
internal static class GameCharts
{
    /// <summary>Nothing for a figure that is the same at every point.</summary>
    public static IEnumerable<Section> Ranked(Standings[] rankings, string unit, Func<Standings, string> caption)
    {
        Chart[] charts = [.. from ranking in rankings
                             let order = ranking.Order
                             where ranking.Varies
                             select new Chart(
                                 Words.Capitalised(ranking.Header),
                                 $"{caption(ranking)} From the {(ranking.LessIsBetter ? "lowest" : "highest")}. The order of points whose intervals overlap means nothing.",
                                 [.. Plots.Intervals([.. order.Select(ranking.Sweep.Label)], unit, Traces(ranking, order), baseline: 0)])];
        return charts.Length > 0 ? [new("The rules, ranked", charts)] : [];
    }

    /// <summary>A chart for each lever. Nothing unless actions are chosen by period.</summary>
    /// <param name="actionsAt">By point, then player.</param>
    public static IEnumerable<Section> ByPeriod<TPoint>(Simulated<TPoint> study, string title, string caption, Func<TPoint, IEnumerable<(string Id, IReadOnlyDictionary<string, double> Action)>> actionsAt)
        where TPoint : SimulatedPoint
    {
        (string Name, string Lever, IReadOnlyList<double> Values)[] Lists(int point) =>
        [
            .. from player in actionsAt(study.Points[point]).OrderBy(player => player.Id, Names.Order)
               from list in (player.Action as LeversByPeriod)?.Lists ?? new Dictionary<string, IReadOnlyList<double>>()
               where list.Value.Count > 1 && (player.Action.Count == 1 || list.Value.Any(value => value != 0))
               select (SeriesName(player.Id, list.Key), LeverWords.LeverKey(list.Key), list.Value),
        ];

        IEnumerable<View> Views(int point, string lever)
        {
            Series[] series = [.. Lists(point).Where(list => list.Lever == lever).Select(list => new Series(list.Name, [.. list.Values]))];
            double length = (study.Points[point].Period ?? 60) / 60.0;
            string unit = LeverWords.LeverAxis(lever);
            return series.Length > Plots.MostSeries
                ? series.Chunk(Plots.MostRows)
                    .Select(rows => TimeAxis.Heat(unit, rows, length, values => values.Average()).Under("").Under($"from {rows[0].Name}"))
                : series.Length > 0 ? TimeAxis.Views(Plot.Steps, unit, series, length).Select(view => view.Under("")) : [];
        }

        Chart[] charts = [.. from lever in Plots.Sample(study.Points.Count).SelectMany(Lists).Select(list => list.Lever).Distinct()
                             select new Chart($"{lever} by period", caption, Plots.ByPoint(study.Sweep, point => Views(point, lever)))];
        return charts.Length > 0 ? [new(title, charts)] : [];
    }

    private static Trace[] Traces(Standings ranking, int[] order)
    {
        double baseline = ranking.Baseline;
        Span[] spans = Array.ConvertAll(order, point => ranking.SpanAt(point).Less(baseline));
        Trace TraceOf(string name, Func<Span, double> value) => new(name, row => new(value(spans[row]), spans[row].Margin));
        return ranking.HasWideSpans
            ? [TraceOf("lowest found", span => span.Low), TraceOf("highest found", span => span.High)]
            : [TraceOf(Plots.MeanAndInterval, span => span.Middle)];
    }

    /// <summary>A player, with the member whose lever it is.</summary>
    public static string SeriesName(string id, string key) => key == LeverWords.LeverKey(key) ? id : $"{id}: {key[..key.LastIndexOf('.')]}";
}
