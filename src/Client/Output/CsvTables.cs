using Windfall.Client.Presentation;

namespace Windfall.Client.Output;

/// <summary>A result as long tables, whose rows each start with their point's number and sweep values.</summary>
internal static partial class CsvTables
{
    private const string SystemFile = "system.csv";
    private const string ParticipantsFile = "participants.csv";
    private const string FirmsFile = "firms.csv";
    private const string ScheduleFile = "schedule.csv";
    private const string LedgerFile = "ledger.csv";
    private const string HourlyFile = "hourly.csv";
    private const string PlayersFile = "players.csv";
    private const string CurvesFile = "curves.csv";
    private const string RoundsFile = "rounds.csv";
    private const string PointsFile = "points.csv";
    private const string ActionsFile = "actions.csv";
    private const string MixtureFile = "mixture.csv";

    private static readonly string[] StatisticColumns = ["mean", "sd", "se", "min", "max", "p05", "p50", "p95", "tail_low", "tail_high"];
    private static readonly string[] LeverColumns = [.. Levers.All.Select(Levers.KeyOf)];

    public static IReadOnlyList<string> FileNames { get; } =
        [SystemFile, ParticipantsFile, FirmsFile, ScheduleFile, LedgerFile, HourlyFile, PlayersFile, CurvesFile, RoundsFile, PointsFile,
            ActionsFile, MixtureFile,
            SourcesFile, MembersFile, PeriodsFile, MemberPeriodsFile, BusesFile, LinesFile];

    public static IEnumerable<CsvTable> Of(StudyResult<PointResult> result) => result.Points[0] switch
    {
        RunPoint => Both<RunPoint>(result, OfRun, OfNetwork),
        IncentivesPoint => Both<IncentivesPoint>(result, OfIncentives, OfReasons),
        EquilibriumPoint => Both<EquilibriumPoint>(result, OfEquilibrium, OfReasons),
        _ => [],
    };

    private static IEnumerable<CsvTable> Both<TPoint>(
        StudyResult<PointResult> result, Func<TPoint[], IEnumerable<CsvTable>> first, Func<TPoint[], IEnumerable<CsvTable>> second)
    {
        TPoint[] points = [.. result.Points.Cast<TPoint>()];
        return first(points).Concat(second(points));
    }

    private static IEnumerable<CsvTable> OfRun(RunPoint[] points)
    {
        string[] figures = ["figure", .. StatisticColumns, "versus_first", "versus_first_se", "versus_runner_up", "versus_runner_up_se"];
        static IEnumerable<object?[]> Rows(RunPoint point, IReadOnlyDictionary<string, Statistic> levels, Func<Figures<Estimate>, IReadOnlyDictionary<string, Estimate>?> pick) =>
            from figure in levels
            let paired = ((Figures<Estimate>?[])[point.VersusFirst, point.VersusRunnerUp]).Select(versus => versus is null ? null : pick(versus)?.GetValueOrDefault(figure.Key))
            select (object?[])[figure.Key, .. Cells(figure.Value), .. paired.SelectMany(Cells)];

        yield return Table(SystemFile, points, figures, point => Rows(point, point.System, versus => versus.System));

        bool hasFirms = points.Any(point => point.Firms is not null);
        yield return Table(ParticipantsFile, points, ["id", "kind", .. figures, .. hasFirms ? ["owner"] : (string[])[]], point =>
            from participant in point.Participants
            from row in Rows(point, participant.Value, versus => versus.Participants.GetValueOrDefault(participant.Key))
            select (object?[])[participant.Key, Words.Kind(point.Kinds[participant.Key]), .. row, .. hasFirms ? [point.Owners?.GetValueOrDefault(participant.Key)] : (object?[])[]]);

        if (hasFirms)
        {
            yield return Table(FirmsFile, points, ["firm", .. figures], point =>
                from firm in point.Firms?.AsEnumerable() ?? []
                from row in Rows(point, firm.Value, versus => versus.Firms?.GetValueOrDefault(firm.Key))
                select (object?[])[firm.Key, .. row]);
        }

        string[] items = [.. points.SelectMany(point => point.Ledger.Values).SelectMany(cash => cash.Keys).Distinct()];
        yield return Table(LedgerFile, points, ["id", .. items], point =>
            from account in point.Ledger
            select (object?[])[account.Key, .. Cells(account.Value, items)]);

        string[] series = [.. points[0].Hourly.Keys];
        string[] clock = points.Any(point => point.Period is not null) ? ["hour", "period"] : ["hour"];
        IEnumerable<object?> Time(RunPoint point, int period) => ((object?[])[period * (point.Period ?? 60) / 60, period]).Take(clock.Length);
        yield return Table(HourlyFile, points, [.. clock, .. series], point =>
            from period in Enumerable.Range(0, point.Hourly[series[0]].Count)
            select (object?[])[.. Time(point, period), .. series.Select(key => (object)point.Hourly[key][period])]);

        if (points[0].FirstHorizon is not null)
        {
            yield return Table(ScheduleFile, points, [.. clock, "id", "injection", "on", "level"], point =>
                from period in Enumerable.Range(0, point.FirstHorizon!.Price.Count)
                let day = point.FirstHorizon!
                from id in day.Injection.Keys
                select (object?[])[.. Time(point, period), id, day.Injection[id][period], day.On.GetValueOrDefault(id)?[period], day.Level.GetValueOrDefault(id)?[period]]);
        }
    }

    private static CsvTable Table<TPoint>(string fileName, TPoint[] points, string[] columns, Func<TPoint, IEnumerable<object?[]>> rowsOf)
        where TPoint : PointResult
    {
        string[] paths = [.. points.SelectMany(point => point.Set.Keys).Distinct()];
        return new(fileName, ["point", .. paths, .. columns], points.SelectMany((point, index) =>
        {
            object?[] start = [index, .. Cells(point.Set, paths)];
            return rowsOf(point).Select(row => (object?[])[.. start, .. row]);
        }));
    }

    private static object?[] Cells(Statistic figure) =>
        [figure.Mean, figure.Sd, figure.Se, figure.Min, figure.Max, figure.P05, figure.P50, figure.P95, figure.TailLow, figure.TailHigh];

    private static object?[] Cells(Estimate? estimate) => [estimate?.Mean, estimate?.Se];

    private static IEnumerable<object?> Cells<T>(IReadOnlyDictionary<string, T> values, string[] keys) =>
        keys.Select(key => values.TryGetValue(key, out T? value) ? (object?)value : null);
}
