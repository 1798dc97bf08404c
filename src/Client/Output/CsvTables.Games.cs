using Windfall.Client.Presentation;

namespace Windfall.Client.Output;

/// <summary>The tables of games. A member's lever has a column of its own, and actions by period have a table of their own.</summary>
internal static partial class CsvTables
{
    private static IEnumerable<CsvTable> OfIncentives(IncentivesPoint[] points)
    {
        string[] levers = LeversOf(points.SelectMany(point => point.Players.Values).Select(player => player.Best)), columns = ["id", .. levers, "profit", "profit_se", "gain", "gain_se"];
        string[] changes = [.. WithErrors("welfare_change", "price_change", "consumer_cost_change")];
        yield return Table(PlayersFile, points,
            [.. columns, "significant", .. changes, "min_rsi", "pivotal_share", "at_limit", "gain_bound"], point =>
            from entry in point.Players
            let player = entry.Value
            select (object?[])[
                entry.Key, .. Constant(player.Best, levers), .. Cells(player.Profit), .. Cells(player.Gain), player.Significant,
                .. Cells(player.WelfareChange), .. Cells(player.PriceChange), .. Cells(player.ConsumerCostChange),
                .. point.Screens is { } screens
                    ? [.. Cells(screens.MinRsi, [entry.Key]), .. Cells(screens.PivotalShare, [entry.Key])]
                    : new object?[2],
                Listed(player.AtLimit), player.GainBound]);

        yield return Table(CurvesFile, points, [.. columns, "infeasible", "scenarios"], point =>
            from player in point.Players
            from tried in player.Value.Curve
            select (object?[])[player.Key, .. Cells(tried.Action, levers), .. Cells(tried.Profit), .. Cells(tried.Gain), tried.Infeasible, tried.Scenarios ?? point.Scenarios]);

        string[] levels = [.. WithErrors("exploitability", "welfare", "consumer_cost")];
        yield return Table(PointsFile, points, [.. levels, "hhi", .. WithErrors("load_shed")], point =>
        [[
            .. Cells(point.Exploitability), .. Cells(point.Welfare), .. Cells(point.ConsumerCost),
            point.Screens?.Hhi, .. Cells(point.LoadShed),
        ]]);

        if (points.Any(point => point.Players.Values.Any(player => player.Best is LeversByPeriod)))
        {
            yield return Table(ActionsFile, points, ["id", .. levers, "period"], point => point.Players.SelectMany(player => ByPeriod(player.Key, player.Value.Best, levers)));
        }
    }

    private static IEnumerable<CsvTable> OfEquilibrium(EquilibriumPoint[] points)
    {
        string[] levers = LeversOf(points.SelectMany(point => point.Players.Values).Select(player => player.Action));
        string[] figures = [.. WithErrors("profit", "regret", "versus_truthful")];
        yield return Table(PlayersFile, points, ["converged", "id", .. levers, .. figures, "allowed_regret", "kind", "at_limit"], point =>
            from entry in point.Players
            let player = entry.Value
            select (object?[])[
                point.Converged, entry.Key, .. Constant(player.Action, levers), .. Cells(player.Profit), .. Cells(player.Regret), .. Cells(point.ProfitDifference(entry.Key)),
                player.AllowedRegret, point.Found().ToString().ToLowerInvariant(), Listed(player.AtLimit)]);

        string[] spans = ["welfare_low", "welfare_high", "consumer_cost_low", "consumer_cost_high"];
        yield return Table(PointsFile, points, ["kind", .. spans, "starts", "effort_used"], point =>
        [[
            point.Found().ToString().ToLowerInvariant(),
            point.Span?.Welfare[0], point.Span?.Welfare[1], point.Span?.ConsumerCost[0], point.Span?.ConsumerCost[1],
            point.Starts, point.EffortUsed,
        ]]);

        yield return Table(RoundsFile, points, ["round", "id", .. levers, "period"], point =>
            from profile in point.Path
            from action in profile.Actions
            from row in ByPeriod(action.Key, action.Value, levers)
            select (object?[])[profile.Round, .. row]);

        yield return Table(SystemFile, points, ["figure", .. StatisticColumns, .. WithErrors("truthful", "versus_truthful")], point =>
            from figure in point.System
            let truthful = point.TruthfulSystem[figure.Key]
            select (object?[])[figure.Key, .. Cells(figure.Value), truthful.Mean, truthful.Se, .. Cells(point.VersusTruthful.System[figure.Key])]);

        yield return Table(MixtureFile, points, ["play", "probability", "id", .. levers, "period"], point =>
            from play in (point.Mixture ?? []).Index()
            from action in play.Item.Actions
            select (object?[])[play.Item.Draw ?? play.Index, play.Item.Probability, action.Key, .. Cells(action.Value, levers), play.Item.Period]);
    }

    private static string? Listed(IReadOnlyList<string>? levers) => levers is [_, ..] ? string.Join(' ', levers) : null;

    private static string[] LeversOf(IEnumerable<IReadOnlyDictionary<string, double>> actions) => [.. LeverColumns.Union(actions.SelectMany(action => action.Keys))];

    private static IEnumerable<string> WithErrors(params string[] keys) => keys.SelectMany(key => (string[])[key, $"{key}_se"]);

    /// <summary>Empty for an action by period, whose mean nobody plays.</summary>
    private static IEnumerable<object?> Constant(IReadOnlyDictionary<string, double> action, string[] levers) => action is LeversByPeriod ? new object?[levers.Length] : Cells(action, levers);

    /// <summary>A row for each period, or one without a period.</summary>
    private static IEnumerable<object?[]> ByPeriod(string id, IReadOnlyDictionary<string, double> action, string[] levers) => action is LeversByPeriod { Lists: var lists }
        ? Enumerable.Range(0, lists.Values.Min(list => list.Count)).Select(period => (object?[])[id, .. levers.Select(lever => (object?)lists.GetValueOrDefault(lever)?[period]), period])
        : [[id, .. Cells(action, levers), null]];
}
