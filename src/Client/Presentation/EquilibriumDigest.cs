namespace Windfall.Client.Presentation;

/// <summary>What <c>equilibrium</c> found.</summary>
internal static class EquilibriumDigest
{
    private const int MostSentences = 6;

    public static Digest Of(Simulated<EquilibriumPoint> study) => study.Points.Count == 1
        ? new(study.Scope, [.. OfPoint(study)], [Players(study), .. Cycles(study), BesideTruthful(study)])
        : new(study.Scope, [.. OfSweep(study)], [AcrossSweep(study), Players(study), .. Cycles(study)]);

    private static IEnumerable<string> OfPoint(Simulated<EquilibriumPoint> study)
    {
        EquilibriumPoint point = study.Points[0];
        yield return $"{Words.Capitalised(Outcome(point))}. {Regret(study, point)}";
        yield return $"Against truthful bids, {Effects(study, point)}.";

        KeyValuePair<string, PlayerEquilibrium>[] deviators = [.. point.Players.Where(player => player.Value.Action.Values.Any(lever => lever != 0))];
        foreach ((string id, PlayerEquilibrium player) in deviators.OrderByDescending(player => Math.Abs(point.ProfitChange(player.Key)?.Value ?? 0)).Take(MostSentences))
        {
            yield return $"{id} ends up {Words.Action(player.Action)}, and its profit {Words.Change(point.ProfitChange(id) ?? Amount.Zero, study.Period)}.";
        }

        if (deviators.Length < point.Players.Count)
        {
            yield return $"Bidding truthfully at the end: {Words.List(point.Players.Keys.Except(deviators.Select(player => player.Key)).Order(Names.Order))}.";
        }
    }

    private static IEnumerable<string> OfSweep(Simulated<EquilibriumPoint> study)
    {
        int[] unsettled = [.. study.Indices.Where(point => !study.Points[point].Converged)];
        yield return unsettled.Length == 0
            ? "Best responses converge at every point."
            : $"Best responses do not converge with {Words.Points(study.Sweep, unsettled)}. Figures there are those of the last round, not of an equilibrium.";

        int[] settled = [.. study.Indices.Except(unsettled).OrderBy(point => study.Points[point].Change(Measure.Welfare).Value)];
        foreach (int point in settled.Length <= MostSentences ? settled : [.. settled[..(MostSentences / 2)], .. settled[^(MostSentences / 2)..]])
        {
            yield return study.At(point, $"against truthful bids, {Effects(study, study.Points[point])}.");
        }
    }

    private static string Outcome(EquilibriumPoint point) => point switch
    {
        { Converged: true } =>
            $"best responses converge after {Words.Count(point.Rounds, "round")}: no player finds a gain above {Amount.Text(100 * point.Tolerance)} % of its profit",
        { Cycle: { } cycle } =>
            $"best responses do not converge: play repeats in a cycle of {Words.Count(cycle.Count, "round")}. The figures are those of the last round, not of an equilibrium",
        _ => $"best responses do not converge within {Words.Count(point.Rounds, "round")}. The figures are those of the last round, not of an equilibrium",
    };

    private static string Regret(Simulated<EquilibriumPoint> study, EquilibriumPoint point)
    {
        (string id, PlayerEquilibrium player) = point.Players.MaxBy(player => player.Value.Regret.Mean);
        Amount regret = Amount.Of(player.Regret, point.Scenarios);
        return regret.IsZero ? "No player has any regret on fresh scenarios." : $"The largest regret on fresh scenarios is {regret} {study.Period}, that of {id}.";
    }

    private static string Effects(Simulated<EquilibriumPoint> study, EquilibriumPoint point) => Words.List(
        from measure in (Measure[])[Measure.Welfare, Measure.EnergyPrice, Measure.ConsumerCost, Measure.LoadShed]
        where measure == Measure.Welfare || point.Change(measure).DiffersFromZero
        select $"{measure.Name} {Words.Change(point.Change(measure), measure.Suffix(study.Period))}");

    private static TextTable Players(Simulated<EquilibriumPoint> study)
    {
        (int Index, EquilibriumPoint Point, string Id, PlayerEquilibrium Player)[] rows =
        [
            .. study.Points.SelectMany((point, index) => point.Players.OrderBy(player => player.Key, Names.Order).Select(player => (index, point, player.Key, player.Value))),
        ];
        return new(
            $"The players after the last round, {study.Period}",
            [.. study.SweepColumns(rows.Select(row => row.Index)), new("player", [.. rows.Select(row => row.Id)])],
            [
                new("action", [.. rows.Select(row => Words.Setting(row.Player.Action))]),
                TextColumn.Of("profit", rows.Select(row => Amount.Of(row.Player.Profit, row.Point.Scenarios))),
                TextColumn.Of("against truthful", rows.Select(row => row.Point.ProfitChange(row.Id)), signed: true),
                TextColumn.Of("regret", rows.Select(row => Amount.Of(row.Player.Regret, row.Point.Scenarios))),
            ]);
    }

    private static IEnumerable<TextTable> Cycles(Simulated<EquilibriumPoint> study) =>
        from point in study.Indices
        let cycle = study.Points[point].Cycle
        where cycle is not null
        select new TextTable(
            study.At(point, "Rounds that repeat"),
            [new("round", [.. cycle.Select(profile => $"{profile.Round}")])],
            [.. cycle[0].Actions.Keys.Order(Names.Order).Select(id => new TextColumn(id, [.. cycle.Select(profile => Words.Setting(profile.Actions[id]))]))]);

    private static TextTable BesideTruthful(Simulated<EquilibriumPoint> study)
    {
        EquilibriumPoint point = study.Points[0];
        Measure[] measures = [.. Measure.Headlines.Where(measure => Matters(study, measure))];
        return new(
            "The system beside the truthful one",
            [new("figure", [.. measures.Select(measure => measure.Name)]), new("unit", [.. measures.Select(measure => measure.Unit(study.Period))])],
            [
                TextColumn.Mixed("truthful", measures.Select(measure => measure.In(point.TruthfulSystem, point.Scenarios))),
                TextColumn.Mixed(point.Converged ? "equilibrium" : "last round", measures.Select(measure => measure.In(point.System, point.Scenarios))),
                TextColumn.Mixed("paired difference", measures.Select(point.Change), signed: true),
            ]);
    }

    private static TextTable AcrossSweep(Simulated<EquilibriumPoint> study) => study.Sweep.Table(
        $"The change (Δ) from truthful bids, {study.Period} (prices per MWh, load in MWh)",
        [
            new("outcome", [.. study.Points.Select(point => $"{(point.Converged ? "converged" : point.Cycle is null ? "stopped" : "cycled")} in {Words.Count(point.Rounds, "round")}")]),
            TextColumn.Of("truthful welfare", study.Points.Select(point => Measure.Welfare.In(point.TruthfulSystem, point.Scenarios))),
            .. Measure.Headlines.Where(measure => Matters(study, measure))
                .Select(measure => TextColumn.Of($"Δ {measure.Name}", study.Points.Select(point => point.Change(measure)), signed: true)),
        ]);

    private static bool Matters(Simulated<EquilibriumPoint> study, Measure measure) =>
        measure == Measure.Welfare || study.Points.Any(point => !measure.In(point.System, point.Scenarios).IsZero || !point.Change(measure).IsZero);
}
