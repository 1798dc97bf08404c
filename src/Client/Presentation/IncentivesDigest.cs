namespace Windfall.Client.Presentation;

/// <summary>What <c>incentives</c> found.</summary>
internal static class IncentivesDigest
{
    private const int MostSentences = 8;
    private const int MostColumns = 6;

    public static Digest Of(Simulated<IncentivesPoint> study) => study.Points.Count == 1
        ? new(study.Scope, [.. OfPoint(study), .. Cornered(study), .. Unproven(study), .. Structure(study.Points[0])], [Players(study)])
        : new(study.Scope, [.. OfSweep(study), .. Cornered(study), .. Unproven(study)], [AcrossSweep(study), Players(study)]);

    /// <summary>The players with a gain that can be told from noise, from the largest.</summary>
    private static KeyValuePair<string, PlayerIncentive>[] Gainers(IncentivesPoint point) =>
        [.. point.Players.Where(player => player.Value.Significant).OrderByDescending(player => player.Value.Gain.Mean)];

    private static IEnumerable<string> OfPoint(Simulated<IncentivesPoint> study)
    {
        IncentivesPoint point = study.Points[0];
        KeyValuePair<string, PlayerIncentive>[] gainers = Gainers(point);
        foreach (KeyValuePair<string, PlayerIncentive> gainer in gainers.Take(MostSentences))
        {
            yield return Gain(study, point, gainer);
        }

        if (gainers.Length > MostSentences)
        {
            yield return $"Smaller gains are open to {Words.List(gainers.Skip(MostSentences).Select(gainer => gainer.Key))}.";
        }

        if (gainers.Length < point.Players.Count)
        {
            yield return $"No gain can be told from noise for {Words.List(point.Players.Where(player => !player.Value.Significant).Select(player => player.Key).Order(Names.Order))}.";
        }

        if (gainers.Length > 1)
        {
            yield return $"Exploitability, the sum of the gains, is {point.Exploitability()} {study.Period}.";
        }
    }

    private static IEnumerable<string> OfSweep(Simulated<IncentivesPoint> study)
    {
        int[] gamed = [.. study.Indices.Where(point => Gainers(study.Points[point]).Length > 0).OrderByDescending(point => study.Points[point].Exploitability().Value)];
        if (gamed.Length == 0)
        {
            yield return "No gain can be told from noise for any player at any point.";
            yield break;
        }

        yield return study.Rankings()[0].Sentence("Exploitability, the sum of the players' gains,", study.Period).Single();
        foreach (string sentence in study.AtEach(gamed, point => Gain(study, study.Points[point], Gainers(study.Points[point])[0])).Take(MostSentences))
        {
            yield return sentence;
        }
    }

    /// <summary>A best action at the end of its range may owe more to the range than to the market, and so may a gain of nothing.</summary>
    private static IEnumerable<string> Cornered(Simulated<IncentivesPoint> study)
    {
        var cornered = study.Indices
            .SelectMany(point => study.Points[point].Players, (point, player) => (Point: point, Id: player.Key, Found: player.Value))
            .Where(player => IsAtLimit(player.Found))
            .ToLookup(player => player.Id, player => player.Point);
        string Named(IGrouping<string, int> player) =>
            player.Count() == study.Points.Count ? player.Key : $"{player.Key} (with {Words.Points(study.Sweep, player)})";

        string consequence = study.Points.All(point => point.Players.Values.All(player => player.AtLimit is not null))
            ? "and a step beyond would gain more"
            : "so a wider range may show a larger gain";
        var names = cornered.OrderBy(player => player.Key, Names.Order).Select(Named);
        return cornered.Count == 0 ? [] : [$"A best action lies at the end of its range for {Words.List(names)}, {consequence}."];
    }

    private static IEnumerable<string> Unproven(Simulated<IncentivesPoint> study)
    {
        var unproven = study.Points.SelectMany(point => point.Players).Where(player => player.Value is { Free: true, GainBound: null });
        string[] ids = [.. unproven.Select(player => player.Key).Distinct().Order(Names.Order)];
        return ids.Length == 0
            ? []
            : [$"The free offers of {Words.List(ids)} are the best that were found. Where no bound is given, others may gain more."];
    }

    /// <summary>The first two releases did not look beyond a range, so their curves have to tell.</summary>
    private static bool IsAtLimit(PlayerIncentive player)
    {
        bool IsOutermost(string lever, double value) =>
            value != 0
                && (player.Curve.All(tried => tried.Action[lever] <= value) || player.Curve.All(tried => tried.Action[lever] >= value));

        return player.AtLimit is { } levers
            ? levers.Count > 0
            : player.Significant
                && player.Best.Keys.Any(lever => LeverWords.ValuesOf(player.Best, lever).Distinct()
                    .Any(value => IsOutermost(lever, value)));
    }

    private static IEnumerable<string> Structure(IncentivesPoint point)
    {
        string[] pivotal = [.. from player in point.Screens?.PivotalShare ?? new Dictionary<string, double>()
                               where player.Value > 0
                               orderby player.Value descending
                               select player.Value == 1 ? player.Key : $"{player.Key} ({Amount.Text(100 * player.Value)} % of the time)"];
        return pivotal.Length > 0 ? [$"Demand cannot be met without {Words.List(pivotal)}. The market's HHI is {Amount.Text(Math.Round(point.Screens!.Hhi))}."] : [];
    }

    private static string Gain(Simulated<IncentivesPoint> study, IncentivesPoint point, KeyValuePair<string, PlayerIncentive> player)
    {
        Amount welfare = Amount.Of(player.Value.WelfareChange, point.Scenarios);
        string effect = welfare switch
        {
            { IsZero: true } => "which leaves welfare as it is",
            { DiffersFromZero: false } => $"with no effect on welfare that can be told from noise ({welfare})",
            { Value: < 0 } => $"at a cost to the system of {welfare.Size}",
            _ => $"which also adds {welfare} to welfare",
        };
        string[] moved = [.. from change in ((Measure Measure, Estimate? By)[])[(Measure.EnergyPrice, player.Value.PriceChange), (Measure.ConsumerCost, player.Value.ConsumerCostChange)]
                             where change.By is not null && Amount.Of(change.By, point.Scenarios).DiffersFromZero
                             select $"{change.Measure.Name} {Words.Change(Amount.Of(change.By!, point.Scenarios), change.Measure.Suffix(study.Period))}"];
        return $"{player.Key} gains {Amount.Of(player.Value.Gain, point.Scenarios)} {study.Period} by {LeverWords.Action(player.Value.Best)}, {effect}."
            + (player.Value.Why is { } why ? $" {Reasons.Sentence(why, point.Period ?? 60)}" : "")
            + Reasons.RedispatchPattern(player.Value.Why?.Redispatched, player.Value.Why?.BySource)
            + (player.Value.GainBound is { } bound ? $" No offers gain more than {Amount.Text(Math.Ceiling(bound))} day ahead." : "")
            + (moved.Length > 0 ? $" {Words.Capitalised(Words.List(moved))}." : "");
    }

    private static TextTable AcrossSweep(Simulated<IncentivesPoint> study)
    {
        Standings[] rankings = study.Rankings();
        int[] rows = rankings[0].Order;
        string[] ids = [.. study.Points.SelectMany(point => point.Players.Keys).Distinct().Order(Names.Order)];
        Amount?[] shed = [.. study.Indices.Select(rankings[0].Shedding!.At)];
        IEnumerable<Amount?> InOrder(Amount?[] byPoint) => rows.Select(row => byPoint[row]);
        TextColumn Gains(string id) =>
            TextColumn.Of(id, rows.Select(row => study.Points[row].Players.GetValueOrDefault(id) is { } player ? Amount.Of(player.Gain, study.Points[row].Scenarios) : null));

        return new(
            $"What deviating gains, {study.Period}, from the least exploitable point",
            [.. study.SweepColumns(rows)],
            [
                TextColumn.Of(rankings[0].Name, rows.Select(rankings[0].Figure)),
                .. Array.Exists(shed, amount => amount is { IsZero: false })
                    ? [TextColumn.Of("MWh shed, before deviating", InOrder(shed))]
                    : (TextColumn[])[],
                .. ids.Length is > 1 and <= MostColumns ? ids.Select(Gains) : [],
                .. rankings[1..].Where(ranking => ranking.Varies).Select(
                    ranking => TextColumn.Of($"{ranking.Header}, before deviating", InOrder(ranking.Shown()))),
            ]);
    }

    private static TextTable Players(Simulated<IncentivesPoint> study)
    {
        (int Point, string Id, PlayerIncentive Player)[] rows =
        [
            .. study.Points.SelectMany((point, index) => point.Players.OrderBy(player => player.Key, Names.Order).Select(player => (index, player.Key, player.Value))),
        ];
        Amount?[] Cells(Func<PlayerIncentive, Estimate?> figure) => [.. rows.Select(row => figure(row.Player) is { } known ? Amount.Of(known, study.Points[row.Point].Scenarios) : null)];
        TextColumn[] IfAny(string header, Amount?[] cells) => Array.Exists(cells, cell => cell is { IsZero: false }) ? [TextColumn.Of(header, cells, signed: true)] : [];

        return new(
            $"Each player's best deviation, {study.Period} (prices per MWh), measured on fresh scenarios",
            [.. study.SweepColumns(rows.Select(row => row.Point)), new("player", [.. rows.Select(row => row.Id)])],
            [
                new("best action", [.. rows.Select(row => LeverWords.Setting(row.Player.Best))]),
                TextColumn.Of("gain", Cells(player => player.Gain), signed: true),
                .. Array.Exists(rows, row => row.Player.GainBound is not null)
                    ? [TextColumn.Of("at most, day ahead", rows.Select(row => row.Player.GainBound))]
                    : (TextColumn[])[],
                TextColumn.Of("Δ welfare", Cells(player => player.WelfareChange), signed: true),
                .. IfAny("Δ consumer cost", Cells(player => player.ConsumerCostChange)),
                .. IfAny("Δ price", Cells(player => player.PriceChange)),
                TextColumn.Of("profit before", Cells(player => player.Profit)),
            ]);
    }
}
