namespace Windfall.Client.Presentation;

/// <summary>What <c>equilibrium</c> found.</summary>
internal static class EquilibriumDigest
{
    private const int MostSentences = 6;

    public static Digest Of(Simulated<EquilibriumPoint> study)
    {
        bool isSweep = study.Points.Count > 1;
        var findings = isSweep ? OfSweep(study) : OfPoint(study);
        TextTable[] tables = isSweep ? [AcrossSweep(study), Players(study)] : [Players(study), BesideTruthful(study)];
        return new(study.Scope, [.. findings, .. AtLimits(study), .. Sampling(study)], [.. tables, .. Others(study), .. Cycles(study)]);
    }

    private static IEnumerable<string> OfPoint(Simulated<EquilibriumPoint> study)
    {
        EquilibriumPoint point = study.Points[0];
        yield return $"{Outcome(point)}. {Regret(study, point)}";
        if (point.Found() == EquilibriumKind.None)
        {
            yield break;
        }

        yield return $"Against truthful bids, {Effects(study, point)}.";
        if (point.HasSeveral())
        {
            string several = point.Others is [_, ..] others
                ? $"There are at least {others.Count + 1} equilibria"
                : "Correlated equilibria are many";
            yield return $"{several}, and who gains depends on which is played. "
                + "The tables show the one reached from the study's strategies.";
            yield break;
        }

        string[] deviators = [.. point.Players.Keys.Where(id => point.Mixes(id) || !LeverWords.IsTruthful(point.Players[id].Action))];
        foreach (string id in deviators.OrderByDescending(id => Math.Abs(point.ProfitChange(id)?.Value ?? 0)).Take(MostSentences))
        {
            string play = point.Mixes(id)
                ? $"draws {Ranges(point, id)} at random"
                : $"ends up {LeverWords.Action(point.Players[id].Action)}";
            yield return $"{id} {play}, and its profit {Words.Change(point.ProfitChange(id) ?? Amount.Zero, study.Period)}."
                + Reasons.RedispatchPattern(point.Players[id].Redispatched, point.Players[id].BySource);
        }

        if (deviators.Length < point.Players.Count)
        {
            yield return $"Bidding truthfully at the end: {Words.List(point.Players.Keys.Except(deviators).Order(Names.Order))}.";
        }
    }

    private static IEnumerable<string> OfSweep(Simulated<EquilibriumPoint> study)
    {
        ILookup<EquilibriumKind, int> byKind = study.Indices.ToLookup(point => study.Points[point].Found());
        string among = byKind.Contains(EquilibriumKind.Correlated)
            ? "Among the equilibria found, correlated ones included"
            : "In equilibrium";
        if (study.Sweep.VariesCarbonPrice)
        {
            yield return CarbonPrices.NotRanked;
        }

        foreach (string ranked in study.Rankings().SelectMany(ranking => ranking.Sentence($"{among}, {ranking.Name}", study.Period)))
        {
            yield return ranked;
        }

        foreach (IGrouping<EquilibriumKind, int> same in byKind.OrderBy(kind => kind.Key))
        {
            string where = byKind.Count == 1 ? "at every point" : $"with {Words.Points(study.Sweep, same)}";
            yield return same.Key == EquilibriumKind.None ? $"No equilibrium was found {(byKind.Count == 1 ? "at any point" : where)}. Figures there are not those of an equilibrium."
                : study.Points.All(point => point.Converged) ? "Best responses converge at every point."
                : same.Key == EquilibriumKind.Correlated
                    ? $"Only a coarse correlated equilibrium, which is weaker than Nash's, was found {where}."
                : $"There is a {Name(same.Key)} equilibrium {where}.";
        }

        if (Array.Find([.. study.Points], point => point is { Converged: false, Kind: > EquilibriumKind.None }) is { } loose)
        {
            yield return $"Where best responses do not converge, players may still gain up to "
                + $"{Amount.Text(100 * loose.MixedTolerance ?? 0)} % of their profit. "
                + "That bounds no error in welfare or in a bill, so a small lead may be the search's and not the market's.";
        }

        string[] effects = study.AtEach(
            study.Indices.Except(byKind[EquilibriumKind.None]).OrderBy(
                point => Math.Round(study.Points[point].ChangesOf(Measure.Welfare).Low, 5)),
            point => $"against truthful bids, {Effects(study, study.Points[point])}.");
        foreach (string sentence in effects.Length <= MostSentences ? effects : [.. effects[..(MostSentences / 2)], .. effects[^(MostSentences / 2)..]])
        {
            yield return sentence;
        }
    }

    private static IEnumerable<string> AtLimits(Simulated<EquilibriumPoint> study)
    {
        var players = study.Points.Where(point => point.Found() != EquilibriumKind.None).SelectMany(point => point.Players);
        string[] ids =
            [.. players.Where(player => player.Value.AtLimit is [_, ..]).Select(player => player.Key).Distinct().Order(Names.Order)];
        if (ids.Length > 0)
        {
            yield return $"An action lies at the end of its range for {Words.List(ids)}, and a step beyond would gain. "
                + "Wider ranges would give another equilibrium.";
        }
    }

    private static IEnumerable<string> Sampling(Simulated<EquilibriumPoint> study)
    {
        EquilibriumPoint[] cut = [.. study.Points.Where(point => (point.SearchScenarios ?? point.FreshScenarios) is not null)];
        return cut.Length == 0 ? [] :
        [
            $"To save time, play was found on {Words.Count(cut.Select(point => point.SearchScenarios ?? point.Scenarios), "scenario")}. "
                + $"Regrets and the system were then measured on {Words.Count(cut.Select(point => point.Fresh()), "fresh one")}.",
        ];
    }

    private static string Name(EquilibriumKind kind) => kind == EquilibriumKind.Correlated ? "coarse correlated" : kind.ToString().ToLowerInvariant();

    private static string Outcome(EquilibriumPoint point)
    {
        string turns = point switch
        {
            { Converged: true } => $"Best responses converge after {Words.Count(point.Rounds, "round")}: no player finds a gain above {Amount.Text(100 * point.Tolerance)} % of its profit",
            { Cycle: { } cycle } => $"Best responses do not converge: play repeats in a cycle of {Words.Count(cycle.Count, "round")}",
            _ => $"Best responses do not converge within {Words.Count(point.Rounds, "round")}",
        };
        string within = $"no player gains more than {Amount.Text(100 * point.MixedTolerance ?? 0)} % of its profit by deviating";
        return point.Found() switch
        {
            EquilibriumKind.None when point.Kind is null => $"{turns}. The figures are those of the last round, not of an equilibrium",
            EquilibriumKind.None => $"No equilibrium was found. {turns}. The figures are those of the play with the least regret, not of an equilibrium",
            EquilibriumKind.Pure when point.Converged => turns,
            EquilibriumKind.Pure => $"There is a pure equilibrium in which {within}. {turns}",
            EquilibriumKind.Mixed => $"There is a mixed equilibrium, in which players draw their actions independently and {within}. {turns}",
            _ => $"There is a coarse correlated equilibrium, in which one draw picks all the actions and {within}. That is weaker than a Nash equilibrium, which was not found. {turns}",
        };
    }

    private static string Regret(Simulated<EquilibriumPoint> study, EquilibriumPoint point)
    {
        (string id, PlayerEquilibrium player) = point.Players.MaxBy(player => player.Value.Regret.Mean);
        Amount regret = Amount.Of(player.Regret, point.Fresh());
        return regret.IsZero ? "No player has any regret on fresh scenarios." : $"The largest regret on fresh scenarios is {regret} {study.Period}, that of {id}.";
    }

    /// <summary>Where there are several equilibria, it says only what is known of them all.</summary>
    private static string Effects(Simulated<EquilibriumPoint> study, EquilibriumPoint point)
    {
        Measure[] spanned =
            [.. ((Measure[])[Measure.Welfare, Measure.ConsumerCost]).Where(measure => point.System.ContainsKey(measure.Key))];
        bool IsWide(Measure measure) => spanned.Contains(measure) && point.ChangesOf(measure).IsWide;
        string Effect(Measure measure) => IsWide(measure)
            ? $"{measure.Name} changes by {point.ChangesOf(measure)} {study.Period}"
            : $"{measure.Name} {Words.Change(point.Change(measure), measure.Suffix(study.Period))}";

        bool differ = spanned.Any(IsWide);
        Measure[] measures = differ ? spanned : [Measure.Welfare, Measure.EnergyPrice, Measure.ConsumerCost, Measure.LoadShed];
        var moved = measures.Where(measure => measure == Measure.Welfare || IsWide(measure) || point.Change(measure).DiffersFromZero);
        bool isSheddingUntold = !point.MostShed().IsZero && !moved.Contains(Measure.LoadShed);
        string shed = isSheddingUntold ? $"; {(differ ? "up to " : "")}{point.MostShed()} MWh of load is shed" : "";
        return Words.List(moved.Select(Effect)) + (differ ? ", among the equilibria found" : "") + shed;
    }

    /// <summary>Such as "markup from 50 to 100 (mean 69)".</summary>
    private static string Ranges(EquilibriumPoint point, string id) => Words.List(
        from lever in point.Players[id].Action.Keys
        let values = point.Distribution(id, lever)
        where values is not [(0, _)]
        select values.Length == 1 ? $"{lever} {Amount.Text(values[0].Value)}"
            : $"{lever} from {Amount.Text(values[0].Value)} to {Amount.Text(values[^1].Value)} (mean {Amount.Text(values.Sum(entry => entry.Value * entry.Probability))})");

    private static TextTable Players(Simulated<EquilibriumPoint> study)
    {
        (int Index, EquilibriumPoint Point, string Id, PlayerEquilibrium Player)[] rows =
        [
            .. study.Points.SelectMany((point, index) => point.Players.OrderBy(player => player.Key, Names.Order).Select(player => (index, point, player.Key, player.Value))),
        ];
        return new(
            $"The players, {study.Period}",
            [.. study.SweepColumns(rows.Select(row => row.Index)), new("player", [.. rows.Select(row => row.Id)])],
            [
                new("action",
                    [.. rows.Select(row => row.Point.Mixes(row.Id) ? Ranges(row.Point, row.Id) : LeverWords.Setting(row.Player.Action))]),
                TextColumn.Of("profit", rows.Select(row => Amount.Of(row.Player.Profit, row.Point.Fresh()))),
                TextColumn.Of("against truthful", rows.Select(row => row.Point.ProfitChange(row.Id)), signed: true),
                TextColumn.Of("regret", rows.Select(row => Amount.Of(row.Player.Regret, row.Point.Fresh()))),
                .. study.Points.Any(point => point is { Converged: false, Kind: not null }) ? [TextColumn.Of("allowed", rows.Select(row => row.Player.AllowedRegret))] : (TextColumn[])[],
            ]);
    }

    private static IEnumerable<TextTable> Others(Simulated<EquilibriumPoint> study)
    {
        (int Point, OtherEquilibrium Other)[] rows = [.. study.Indices.SelectMany(point => (study.Points[point].Others ?? []).Select(other => (point, other)))];
        TextColumn Column(string header, Func<OtherEquilibrium, Estimate> figure) => TextColumn.Of(header, rows.Select(row => Amount.Of(figure(row.Other), study.Points[row.Point].Fresh())));
        return rows.Length == 0 ? [] :
        [
            new(
                $"Further equilibria, {study.Period}",
                [.. study.SweepColumns(rows.Select(row => row.Point)), new("kind", [.. rows.Select(row => Name(row.Other.Kind))])],
                [
                    Column(Measure.Welfare.Name, other => other.Welfare),
                    Column(Measure.ConsumerCost.Name, other => other.ConsumerCost),
                    new("likeliest actions", [.. rows.Select(row =>
                        Words.List(row.Other.Players.Select(player => $"{player.Key}: {LeverWords.Setting(player.Value.Action)}"), "; "))]),
                ]),
        ];
    }

    /// <summary>Only where they are all that was found.</summary>
    private static IEnumerable<TextTable> Cycles(Simulated<EquilibriumPoint> study) =>
        from point in study.Indices
        let cycle = study.Points[point].Cycle
        where cycle is not null && study.Points[point].Found() == EquilibriumKind.None
        select new TextTable(
            study.At(point, "Rounds that repeat"),
            [new("round", [.. cycle.Select(profile => $"{profile.Round}")])],
            [.. cycle[0].Actions.Keys.Order(Names.Order)
                .Select(id => new TextColumn(id, [.. cycle.Select(profile => LeverWords.Setting(profile.Actions[id]))]))]);

    private static TextTable BesideTruthful(Simulated<EquilibriumPoint> study)
    {
        EquilibriumPoint point = study.Points[0];
        Measure[] measures = [.. Measure.Headlines.Where(measure => Matters(study, measure))];
        string play = point.Found() != EquilibriumKind.None ? "equilibrium" : point.Kind is null ? "last round" : "least regret";
        return new(
            "The system beside the truthful one",
            [new("figure", [.. measures.Select(measure => measure.Name)]), new("unit", [.. measures.Select(measure => measure.Unit(study.Period))])],
            [
                TextColumn.Mixed("truthful", measures.Select(measure => measure.In(point.TruthfulSystem, point.Fresh()))),
                TextColumn.Mixed(play, measures.Select(measure => measure.In(point.System, point.Fresh()))),
                TextColumn.Mixed("paired difference", measures.Select(point.Change), signed: true),
            ]);
    }

    /// <summary>Every point is measured from one baseline, or a rule would look good merely because its truthful market is bad.</summary>
    private static TextTable AcrossSweep(Simulated<EquilibriumPoint> study)
    {
        double BaselineOf(Measure measure) => measure.In(study.Points[0].TruthfulSystem, study.Points[0].Fresh()).Value;
        Amount FromBaseline(Measure measure, EquilibriumPoint point)
        {
            Amount level = measure.In(point.System, point.Fresh());
            return level with { Value = level.Value - BaselineOf(measure) };
        }

        TextColumn Levels(Measure measure) =>
            TextColumn.Of($"Δ {measure.Name}", study.Points.Select(point => FromBaseline(measure, point)), signed: true);
        TextColumn Spans(Measure measure) => new(
            $"Δ {measure.Name}, all found",
            [.. study.Points.Select(point => point.SpanOf(measure).Less(BaselineOf(measure)).ToString())],
            IsNumeric: true);
        static string Turns(EquilibriumPoint point) =>
            $"{(point.Converged ? "converged" : point.Cycle is null ? "stopped" : "cycled")} in {Words.Count(point.Rounds, "round")}";

        Measure[] spanned = [.. ((Measure[])[Measure.Welfare, Measure.ConsumerCost]).Where(measure => Matters(study, measure))];
        return study.Sweep.Table(
            $"The change (Δ) from truthful bids with {study.Sweep.Label(0)}, {study.Period} (prices per MWh, load in MWh)",
            [
                new("equilibrium", [.. study.Points.Select(point => Name(point.Found()))]),
                .. spanned.Select(measure => study.Points.Any(point => point.SpanOf(measure).IsWide) ? Spans(measure) : Levels(measure)),
                .. Measure.Headlines.OrderBy(measure => measure != Measure.LoadShed).Except(spanned)
                    .Where(measure => Matters(study, measure)).Select(Levels),
                new("best responses", [.. study.Points.Select(Turns)]),
            ]);
    }

    private static bool Matters(Simulated<EquilibriumPoint> study, Measure measure) =>
        measure == Measure.Welfare || study.Points.Any(point => point.System.ContainsKey(measure.Key)
            && (!measure.In(point.System, point.Fresh()).IsZero || !point.Change(measure).IsZero));
}
