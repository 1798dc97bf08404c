namespace Windfall.Client.Presentation;

/// <summary>The figures of a point, with their intervals. One that is null does not exist at that point.</summary>
internal static class PointFigures
{
    public static Amount Level(this RunPoint point, Measure measure) => measure.In(point.System, point.Scenarios);

    public static Amount? Level(this RunPoint point, string id, string figure) =>
        point.Participants.TryGetValue(id, out IReadOnlyDictionary<string, Statistic>? figures) ? Amount.Of(figures[figure], point.Scenarios) : null;

    /// <summary>The paired difference from the first point.</summary>
    public static Amount? Change(this Simulated<RunPoint> run, int point, Measure measure) =>
        run.Points[point].VersusFirst is { } paired ? measure.In(paired.System, run.Pairs(point)) : null;

    public static Amount? ProfitChange(this Simulated<RunPoint> run, int point, string id) => ProfitIn(run.Points[point].VersusFirst, id, run.Pairs(point));

    /// <summary>The paired difference from truthful bids.</summary>
    public static Amount Change(this EquilibriumPoint point, Measure measure) => measure.In(point.VersusTruthful.System, point.Scenarios);

    public static Amount? ProfitChange(this EquilibriumPoint point, string id) => ProfitIn(point.VersusTruthful, id, point.Scenarios);

    /// <summary>The farms, or without any the conventional units: those whose profits a sweep is asked about.</summary>
    public static string[] Sellers(this Simulated<RunPoint> run) =>
        run.Ids(ParticipantKind.Wind) is [_, ..] farms ? farms : run.Ids(ParticipantKind.Conventional);

    public static string[] Ids(this Simulated<RunPoint> run, ParticipantKind kind) =>
        [.. run.Points.SelectMany(point => point.Kinds).Where(entry => entry.Value == kind).Select(entry => entry.Key).Distinct().Order(Names.Order)];

    /// <summary>Whether a figure is anything but zero at some point.</summary>
    public static bool Matters(this Simulated<RunPoint> run, Measure measure) => run.Points.Any(point => !point.Level(measure).IsZero);

    /// <summary>Only the scenarios that both points have are paired.</summary>
    private static int Pairs(this Simulated<RunPoint> run, int point) => Math.Min(run.Points[0].Scenarios, run.Points[point].Scenarios);

    private static Amount? ProfitIn(Figures<Estimate>? paired, string id, int scenarios) =>
        paired?.Participants.GetValueOrDefault(id) is { } figures ? Amount.Of(figures[Measure.Profit], scenarios) : null;
}
