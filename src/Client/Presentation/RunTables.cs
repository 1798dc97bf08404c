namespace Windfall.Client.Presentation;

/// <summary>The tables of <c>run</c>: one point in depth, or the points of a sweep side by side.</summary>
internal static class RunTables
{
    private const int MostSellers = 12;
    private const string AboutWelfare = "Welfare includes what served demand is worth, so compare only its differences";

    public static IEnumerable<TextTable> Of(Simulated<RunPoint> run) => run.Points.Count == 1 ? [OfSystem(run), .. OfFirms(run), OfParticipants(run)] : OfSweep(run);

    private static TextTable OfSystem(Simulated<RunPoint> run)
    {
        RunPoint point = run.Points[0];
        Measure[] measures = [.. Measure.All.Where(measure => measure != Measure.Welfare && run.Matters(measure)), Measure.Welfare];
        TextColumn Quantile(string header, Func<Statistic, double> quantile) =>
            TextColumn.Mixed(header, measures.Select(measure => new Amount(quantile(point.System[measure.Key]) * measure.Scale)));

        return new(
            $"The system. {AboutWelfare}",
            [new("figure", [.. measures.Select(measure => measure.Name)]), new("unit", [.. measures.Select(measure => measure.Unit(run.Period))])],
            [
                TextColumn.Mixed("mean", measures.Select(point.Level)),
                .. point.Scenarios == 1 ? [] : (TextColumn[])[Quantile("5th percentile", figure => figure.P05), Quantile("95th percentile", figure => figure.P95)],
            ]);
    }

    private static IEnumerable<TextTable> OfFirms(Simulated<RunPoint> run) =>
        run.Firms() is [_, ..] firms ? [new($"Firms, {run.Period}", [new("firm", firms)], Accounts(run.Points[0], firms))] : [];

    private static TextTable OfParticipants(Simulated<RunPoint> run)
    {
        RunPoint point = run.Points[0];
        string[] ids = [.. PointFigures.Kinds.SelectMany(run.Ids)];
        TextColumn[] owner = point.Owners is { } owners ? [new("owner", [.. ids.Select(id => owners.GetValueOrDefault(id, ""))])] : [];
        double? Contracts(string id) => point.Ledger[id].GetValueOrDefault("contracts");
        return new(
            $"Participants, {run.Period}",
            [new("id", ids), new("kind", [.. ids.Select(id => Words.Kind(point.Kinds[id]))]), .. owner],
            [.. Accounts(point, ids), .. ids.Any(id => Contracts(id) != 0) ? [TextColumn.Of("from contracts", ids.Select(Contracts))] : (TextColumn[])[]]);
    }

    private static TextColumn[] Accounts(RunPoint point, string[] ids)
    {
        TextColumn Column(string header, string figure) => TextColumn.Of(header, ids.Select(id => point.Level(id, figure)));
        return [Column("profit", Measure.Profit), Column("payment", "payment"), Column("scheduled MWh", "energy"), Column("imbalance MWh", "imbalance")];
    }

    private static IEnumerable<TextTable> OfSweep(Simulated<RunPoint> run)
    {
        Measure[] measures = [.. Measure.Headlines.Where(measure => measure == Measure.Welfare || run.Matters(measure))];
        static string Header(Measure measure) => measure.Dimension switch
        {
            Dimension.Energy => $"{measure.Name} MWh",
            Dimension.Tonnes => $"{measure.Name} t",
            _ => measure.Name,
        };

        TextColumn Level(Measure measure) => TextColumn.Of(Header(measure), run.Points.Select(point => point.Level(measure)));
        TextColumn Change(Measure measure) => TextColumn.Of($"Δ {Header(measure)}", run.Indices.Select(point => run.Change(point, measure)), signed: true);

        Measure[] compared = [Measure.Welfare, Measure.ConsumerCost];
        Measure[] byInterest =
            [Measure.EnergyPrice, Measure.LoadShed, Measure.Emissions, Measure.RedispatchCost, Measure.ReserveCost,
                Measure.BalancingCost, Measure.ImbalancePrice];
        Measure[] telling = [.. byInterest.Intersect(measures)];
        yield return run.Sweep.Table($"The system, {run.Period} (Δ from the first point, in the same weather; prices per MWh)", [.. compared.Select(Change), .. telling.Select(Level)]);
        yield return run.Sweep.Table($"The other levels and differences. {AboutWelfare}", [.. compared.Select(Level), .. telling.Select(Change)]);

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
