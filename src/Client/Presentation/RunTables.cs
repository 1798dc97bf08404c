namespace Windfall.Client.Presentation;

/// <summary>The tables of <c>run</c>: one point in depth, or the points of a sweep side by side.</summary>
internal static class RunTables
{
    private const int MostSellers = 12;

    public static IEnumerable<TextTable> Of(Simulated<RunPoint> run) => run.Points.Count == 1 ? [OfSystem(run), OfParticipants(run)] : OfSweep(run);

    private static TextTable OfSystem(Simulated<RunPoint> run)
    {
        RunPoint point = run.Points[0];
        Measure[] measures = [.. Measure.All.Where(measure => measure == Measure.Welfare || run.Matters(measure))];
        TextColumn Quantile(string header, Func<Statistic, double> quantile) =>
            TextColumn.Mixed(header, measures.Select(measure => new Amount(quantile(point.System[measure.Key]) * measure.Scale)));

        return new(
            "The system",
            [new("figure", [.. measures.Select(measure => measure.Name)]), new("unit", [.. measures.Select(measure => measure.Unit(run.Period))])],
            [
                TextColumn.Mixed("mean", measures.Select(point.Level)),
                .. point.Scenarios == 1 ? [] : (TextColumn[])[Quantile("5th percentile", figure => figure.P05), Quantile("95th percentile", figure => figure.P95)],
            ]);
    }

    private static TextTable OfParticipants(Simulated<RunPoint> run)
    {
        RunPoint point = run.Points[0];
        string[] ids = [.. run.Ids(ParticipantKind.Wind), .. run.Ids(ParticipantKind.Conventional), .. run.Ids(ParticipantKind.Demand)];
        TextColumn Column(string header, string figure) => TextColumn.Of(header, ids.Select(id => point.Level(id, figure)));

        return new(
            $"Participants, {run.Period}",
            [new("id", ids), new("kind", [.. ids.Select(id => Words.Kind(point.Kinds[id]))])],
            [Column("profit", Measure.Profit), Column("payment", "payment"), Column("scheduled MWh", "energy"), Column("imbalance MWh", "imbalance")]);
    }

    private static IEnumerable<TextTable> OfSweep(Simulated<RunPoint> run)
    {
        Measure[] measures = [.. Measure.Headlines.Where(measure => measure == Measure.Welfare || run.Matters(measure))];
        static string Header(Measure measure) => measure.Dimension == Dimension.Energy ? $"{measure.Name} MWh" : measure.Name;

        yield return run.Sweep.Table(
            $"The system, {run.Period} (prices per MWh)",
            measures.Select(measure => TextColumn.Of(Header(measure), run.Points.Select(point => point.Level(measure)))));
        yield return run.Sweep.Table(
            "The system against the first point, paired by scenario",
            measures.Select(measure => TextColumn.Of(Header(measure), run.Indices.Select(point => run.Change(point, measure)), signed: true)));

        string[] all = run.Sellers();
        string[] ids = [.. all.OrderByDescending(id => run.Points.Max(point => Math.Abs(point.Level(id, Measure.Profit)?.Value ?? 0))).Take(MostSellers).Order(Names.Order)];
        if (ids.Length > 0)
        {
            string selection = ids.Length < all.Length ? $" (the {ids.Length} largest of {all.Length})" : "";
            yield return run.Sweep.Table(
                $"Profit, {run.Period}{selection}",
                ids.Select(id => TextColumn.Of(id, run.Points.Select(point => point.Level(id, Measure.Profit)))));
            yield return run.Sweep.Table(
                "Profit against the first point, paired by scenario",
                ids.Select(id => TextColumn.Of(id, run.Indices.Select(point => run.ProfitChange(point, id)), signed: true)));
        }
    }
}
