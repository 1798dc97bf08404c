namespace Windfall.Client.Presentation;

/// <summary>The figures of games, also from results of the first release, which lack some.</summary>
internal static class GameFigures
{
    /// <summary>Best actions are rounded, which may cost this share of a gain.</summary>
    private const double GainPrecision = 0.001;

    public static int Fresh(this EquilibriumPoint point) => point.FreshScenarios ?? point.Scenarios;

    public static EquilibriumKind Found(this EquilibriumPoint point) => point.Kind ?? (point.Converged ? EquilibriumKind.Pure : EquilibriumKind.None);

    /// <summary>The paired difference from truthful bids.</summary>
    public static Amount Change(this EquilibriumPoint point, Measure measure) => measure.In(point.VersusTruthful.System, point.Fresh());

    public static Amount? ProfitChange(this EquilibriumPoint point, string id) => point.ProfitDifference(id) is { } change ? Amount.Of(change, point.Fresh()) : null;

    public static Estimate? ProfitDifference(this EquilibriumPoint point, string id) =>
        (point.VersusTruthful.Firms?.GetValueOrDefault(id) ?? point.VersusTruthful.Participants.GetValueOrDefault(id))?.GetValueOrDefault(Measure.Profit);

    /// <summary>The values that a player gives a lever, in order, each with its probability.</summary>
    /// <param name="period">Null for all of them.</param>
    public static (double Value, double Probability)[] Distribution(this EquilibriumPoint point, string id, string lever, int? period = null)
    {
        JointPlay[] plays = [.. (point.Mixture ?? []).Where(play => period is null || play.Period == period)];
        double total = plays.Sum(play => play.Probability);
        return [.. plays.GroupBy(play => play.Actions[id].GetValueOrDefault(lever),
            (value, same) => (Value: value, same.Sum(play => play.Probability) / total)).OrderBy(entry => entry.Value)];
    }

    /// <summary>Whether a player draws its action at random, in any period.</summary>
    public static bool Mixes(this EquilibriumPoint point, string id) => (point.Mixture ?? []).GroupBy(play => play.Period)
        .Any(plays => plays.Any(play => !play.Actions[id].SequenceEqual(plays.First().Actions[id])));

    /// <summary>The first release gave no sum of the gains. Its error is then at most the sum of theirs.</summary>
    public static Amount Exploitability(this IncentivesPoint point) => Amount.Of(
        point.Exploitability ?? new(point.Players.Values.Sum(player => player.Gain.Mean), point.Players.Values.Sum(player => player.Gain.Se)), point.Scenarios);

    public static Standings[] Rankings(this Simulated<IncentivesPoint> study)
    {
        Func<int, Amount?> Of(Func<IncentivesPoint, Estimate?> figure) => point => figure(study.Points[point]) is { } known ? Amount.Of(known, study.Points[point].Scenarios) : null;
        Standings welfare = new(study.Sweep, Measure.Welfare.Name, Of(point => point.Welfare), LessIsBetter: false) { IsRelative = true };
        return
        [
            new(study.Sweep, "exploitability", point => study.Points[point].Exploitability(), LessIsBetter: true, GainPrecision)
            {
                Shedding = new(Of(point => point.LoadShed), study.Period),
            },
            .. study.Sweep.VariesCarbonPrice ? [] : (Standings[])[welfare],
            new(study.Sweep, Measure.ConsumerCost.Name, Of(point => point.ConsumerCost), LessIsBetter: true) { IsRelative = true },
        ];
    }

    /// <summary>By welfare, then by consumer cost. A point without an equilibrium has no rank.</summary>
    public static Standings[] Rankings(this Simulated<EquilibriumPoint> study)
    {
        static Amount? LevelOf(Measure measure, EquilibriumPoint point) =>
            point.Found() == EquilibriumKind.None || !point.System.ContainsKey(measure.Key)
                ? null
                : measure.In(point.System, point.Fresh());

        Standings By(Measure measure) =>
            new(study.Sweep, measure.Name, point => LevelOf(measure, study.Points[point]), measure != Measure.Welfare)
            {
                IsRelative = true,
                Spans = point => study.Points[point].SpanOf(measure),
                Shedding = new(point => study.Points[point].MostShed(), study.Period),
            };

        return study.Sweep.VariesCarbonPrice ? [By(Measure.ConsumerCost)] : [By(Measure.Welfare), By(Measure.ConsumerCost)];
    }

    /// <summary>Of welfare or consumer cost. The first two releases gave only the further equilibria themselves.</summary>
    public static Span SpanOf(this EquilibriumPoint point, Measure measure)
    {
        bool isWelfare = measure == Measure.Welfare;
        var others = (point.Others ?? []).Select(other => Amount.Of(isWelfare ? other.Welfare : other.ConsumerCost, point.Fresh()));
        Amount[] found = [measure.In(point.System, point.Fresh()), .. others];
        IReadOnlyList<double> ends =
            (isWelfare ? point.Span?.Welfare : point.Span?.ConsumerCost) ?? [.. found.Select(level => level.Value)];
        return new(ends.Min(), ends.Max(), found.Max(level => level.Margin))
        {
            Resolution = GainPrecision * point.Players.Keys.Sum(id => Math.Abs(point.ProfitDifference(id)?.Mean ?? 0)),
        };
    }

    /// <summary>The span less truthful bids, with the smaller error of paired figures.</summary>
    public static Span ChangesOf(this EquilibriumPoint point, Measure measure) =>
        point.SpanOf(measure).Less(point.TruthfulSystem[measure.Key].Mean) with { Margin = point.Change(measure).Margin };

    /// <summary>Whether the play that it shows is only one of several.</summary>
    public static bool HasSeveral(this EquilibriumPoint point) => point.Found() == EquilibriumKind.Correlated || point.Others is [_, ..];

    /// <summary>In any of its equilibria.</summary>
    public static Amount MostShed(this EquilibriumPoint point)
    {
        var others = (point.Others ?? []).Select(other => other.LoadShed).OfType<Estimate>().Select(shed => Amount.Of(shed, point.Fresh()));
        return others.Prepend(Measure.LoadShed.In(point.System, point.Fresh())).MaxBy(shed => shed.Value)!;
    }
}
