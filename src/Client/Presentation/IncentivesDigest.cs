namespace Windfall.Client.Presentation;

/// <summary>What <c>incentives</c> found.</summary>
internal static class IncentivesDigest
{
    private const int MostSentences = 8;

    public static Digest Of(Simulated<IncentivesPoint> study) =>
        new(study.Scope, [.. study.Points.Count == 1 ? OfPoint(study) : OfSweep(study), .. Cornered(study)], [Table(study)]);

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
    }

    private static IEnumerable<string> OfSweep(Simulated<IncentivesPoint> study)
    {
        Amount Largest(int point) => Gainers(study.Points[point]) is [var top, ..] ? Amount.Of(top.Value.Gain, study.Points[point].Scenarios) : Amount.Zero;

        int[] safe = [.. study.Indices.Where(point => Gainers(study.Points[point]).Length == 0)];
        int[] gamed = [.. study.Indices.Except(safe).OrderBy(point => Largest(point).Value)];
        if (gamed.Length == 0)
        {
            yield return "No gain can be told from noise for any player at any point.";
            yield break;
        }

        if (safe.Length > 0)
        {
            yield return $"Hardest to game: {Words.Points(study.Sweep, safe)}, where no gain can be told from noise.";
        }
        else
        {
            Amount least = Largest(gamed[0]);
            int[] close = [.. gamed.Skip(1).Where(point => Largest(point).Overlaps(least))];
            string caveat = close.Length > 0 ? $" Its interval overlaps that of {Words.Points(study.Sweep, close)}." : "";
            yield return $"Hardest to game: {study.Sweep.Label(gamed[0])}, where the largest gain is {least} {study.Period}.{caveat}";
        }

        foreach (int point in gamed.Reverse().Take(MostSentences))
        {
            yield return study.At(point, Gain(study, study.Points[point], Gainers(study.Points[point])[0]));
        }
    }

    /// <summary>A best action at the end of its range may owe more to the range than to the market.</summary>
    private static IEnumerable<string> Cornered(Simulated<IncentivesPoint> study)
    {
        static bool IsAtEnd(PlayerIncentive player) => player.Best.Any(lever =>
            lever.Value != 0 && (player.Curve.All(tried => tried.Action[lever.Key] <= lever.Value) || player.Curve.All(tried => tried.Action[lever.Key] >= lever.Value)));

        string[] ids = [.. study.Points.SelectMany(Gainers).Where(player => IsAtEnd(player.Value)).Select(player => player.Key).Distinct().Order(Names.Order)];
        return ids.Length > 0 ? [$"A best action lies at the end of its range for {Words.List(ids)}, so a wider range may show a larger gain."] : [];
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
        return $"{player.Key} gains {Amount.Of(player.Value.Gain, point.Scenarios)} {study.Period} by {Words.Action(player.Value.Best)}, {effect}.";
    }

    private static TextTable Table(Simulated<IncentivesPoint> study)
    {
        (int Point, string Id, PlayerIncentive Player)[] rows =
        [
            .. study.Points.SelectMany((point, index) => point.Players.OrderBy(player => player.Key, Names.Order).Select(player => (index, player.Key, player.Value))),
        ];
        TextColumn Column(string header, Func<PlayerIncentive, Estimate> figure, bool signed) =>
            TextColumn.Of(header, rows.Select(row => Amount.Of(figure(row.Player), study.Points[row.Point].Scenarios)), signed);

        return new(
            $"Each player's best deviation, {study.Period}, measured on fresh scenarios",
            [.. study.SweepColumns(rows.Select(row => row.Point)), new("player", [.. rows.Select(row => row.Id)])],
            [
                new("best action", [.. rows.Select(row => Words.Setting(row.Player.Best))]),
                Column("gain", player => player.Gain, signed: true),
                Column("welfare change", player => player.WelfareChange, signed: true),
                Column("profit before", player => player.Profit, signed: false),
            ]);
    }
}
