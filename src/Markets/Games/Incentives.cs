namespace Windfall.Markets.Games;

/// <summary>What each player gains by leaving the study's strategies alone.</summary>
internal static class Incentives
{
    public static async Task<List<IncentivesPoint>> RunAsync(Laboratory laboratory)
    {
        List<IncentivesPoint> points = [];
        foreach (var (point, prepared) in laboratory.Study.Cases.Index())
        {
            Dictionary<string, PlayerIncentive> found = [];
            var players = Player.All(laboratory, prepared);
            foreach (var (place, player) in players.Index())
            {
                var search = new BestResponse(laboratory, new(point, []), player, Progress.Label(laboratory, point, $"player {place + 1} of {players.Length}"));
                await search.SearchAsync();
                found[player.Id] = Describe(player, search, await search.ConfirmAsync(), prepared.Scenarios);
            }

            points.Add(new()
            {
                Set = prepared.Point.Set,
                Design = prepared.Design.Name,
                Scenarios = prepared.Scenarios,
                Hours = prepared.Hours,
                Period = prepared.Period,
                Seed = prepared.Source.Simulation.Seed,
                Settlement = prepared.RuleName(),
                Players = found,
            });
        }

        return points;
    }

    private static PlayerIncentive Describe(Player player, BestResponse search, Attempt best, int scenarios) => new()
    {
        Best = player.Describe(best.Action),
        Profit = search.Profit,
        Gain = best.Gain,
        Significant = best.Gain.Mean > search.Rounding + best.Gain.Se * Confidence.Multiplier(scenarios),
        WelfareChange = best.WelfareChange,
        Curve = [.. search.Tried
            .OrderBy(attempt => (attempt.Action.ShrinkDown, attempt.Action.ShrinkUp, attempt.Action.Withhold, attempt.Action.Markup, attempt.Action.ReserveMarkup))
            .Select(attempt => attempt.Infeasible is null
                ? new CurvePoint(player.Describe(attempt.Action), attempt.Profit, attempt.Gain)
                : new CurvePoint(player.Describe(attempt.Action), Infeasible: attempt.Infeasible))],
    };
}

/// <summary>Says where in a game's analysis an experiment belongs.</summary>
internal static class Progress
{
    public static string Label(Laboratory laboratory, int point, FormattableString step) => laboratory.Study.Cases.Count is > 1 and int points
        ? FormattableString.Invariant($"Point {point + 1} of {points}, {step}")
        : FormattableString.Invariant($"Searching, {step}");
}
