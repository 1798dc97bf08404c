namespace Windfall.Client.Presentation;

/// <summary>The figures of a point, with their intervals. One that is null does not exist at that point.</summary>
internal static class PointFigures
{
    /// <summary>In the order in which readers look for them.</summary>
    public static IReadOnlyList<ParticipantKind> Kinds { get; } = [ParticipantKind.Wind, ParticipantKind.Storage, ParticipantKind.Block, ParticipantKind.Conventional, ParticipantKind.Demand];

    public static Amount Level(this RunPoint point, Measure measure) => measure.In(point.System, point.Scenarios);

    /// <param name="id">A participant or an owner.</param>
    public static Amount? Level(this RunPoint point, string id, string figure) => point.FiguresOf(id) is { } figures ? Amount.Of(figures[figure], point.Scenarios) : null;

    public static IReadOnlyDictionary<string, Statistic>? FiguresOf(this RunPoint point, string id) => point.Participants.GetValueOrDefault(id) ?? point.Firms?.GetValueOrDefault(id);

    public static double PeriodHours(this PointResult point) => (point.Period ?? 60) / 60.0;

    /// <summary>A figure at one point less that at another. Results pair each point with the first, and the best with its runner-up.</summary>
    public static Gap Between(this Simulated<RunPoint> run, int one, int other, Measure measure)
    {
        var (first, second) = (run.Points[one], run.Points[other]);
        if (first.VersusRunnerUp is { } paired && paired.Point == other)
        {
            return new(measure.In(paired.System, Math.Min(first.Scenarios, second.Scenarios)));
        }

        if (second.VersusRunnerUp?.Point == one)
        {
            Amount reverse = run.Between(other, one, measure).Amount;
            return new(reverse with { Value = -reverse.Value });
        }

        // However two estimates are correlated, the margin of their difference is at most the sum of theirs.
        static Gap Difference(Amount left, Amount right) => new(new(left.Value - right.Value, left.Margin + right.Margin), left.IsExact || right.IsExact);
        Gap ofLevels = Difference(first.Level(measure), second.Level(measure));
        Gap ofChanges = Difference(run.Change(one, measure) ?? Amount.Zero, run.Change(other, measure) ?? Amount.Zero);
        return first.System[measure.Key] == second.System[measure.Key] ? new(Amount.Zero)
            : (one == 0 || other == 0 || run.Pairs(one) == run.Pairs(other)) && (ofChanges.IsMeasured || ofChanges.Amount.Margin <= ofLevels.Amount.Margin) ? ofChanges
            : ofLevels;
    }

    /// <summary>The paired difference from the first point.</summary>
    public static Amount? Change(this Simulated<RunPoint> run, int point, Measure measure) =>
        run.Points[point].VersusFirst is { } paired ? measure.In(paired.System, run.Pairs(point)) : null;

    public static Amount? ProfitChange(this Simulated<RunPoint> run, int point, string id) => ProfitIn(run.Points[point].VersusFirst, id, run.Pairs(point));

    /// <summary>Those whose profits a study is asked about: the firms and whoever sells beside them, or else all but the units where there are farms.</summary>
    public static string[] Sellers(this Simulated<RunPoint> run)
    {
        string[] firms = run.Firms(), farms = run.Ids(ParticipantKind.Wind);
        string[] units = firms.Length == 0 && farms.Length > 0 ? [] : run.Ids(ParticipantKind.Conventional);
        string[] all = [.. farms, .. run.Ids(ParticipantKind.Storage), .. run.Ids(ParticipantKind.Block), .. units];
        return [.. firms, .. all.Where(id => run.Points.Any(point => point.Kinds.ContainsKey(id) && point.Owners?.ContainsKey(id) != true))];
    }

    public static string[] Firms(this Simulated<RunPoint> run) => [.. run.Points.SelectMany(point => point.Firms?.Keys ?? []).Distinct().Order(Names.Order)];

    public static string[] Ids(this Simulated<RunPoint> run, ParticipantKind kind) =>
        [.. run.Points.SelectMany(point => point.Kinds).Where(entry => entry.Value == kind).Select(entry => entry.Key).Distinct().Order(Names.Order)];

    /// <summary>Whether a figure is anything but zero at some point.</summary>
    public static bool Matters(this Simulated<RunPoint> run, Measure measure) =>
        run.Points.Any(point => point.System.ContainsKey(measure.Key) && !point.Level(measure).IsZero);

    /// <summary>Only the scenarios that both points have are paired.</summary>
    private static int Pairs(this Simulated<RunPoint> run, int point) => Math.Min(run.Points[0].Scenarios, run.Points[point].Scenarios);

    private static Amount? ProfitIn(Figures<Estimate>? paired, string id, int scenarios) =>
        (paired?.Participants.GetValueOrDefault(id) ?? paired?.Firms?.GetValueOrDefault(id)) is { } figures ? Amount.Of(figures[Measure.Profit], scenarios) : null;
}
