namespace Windfall.Markets.Experiments.Batches;

/// <summary>
/// An experiment's batches, from the study alone. A run's are the <see cref="Cuts"/> of its trials, and are made only when asked for.
/// </summary>
internal sealed class BatchPlan
{
    /// <summary>Names the rules of cutting in a manifest. Checkpoints go by <see cref="DescribeCuts"/>.</summary>
    public const int Version = 1;

    public const double ShortestMicroseconds = 4000;
    public const double LongestMicroseconds = 150_000;
    public const double LongestOfLongRun = 20_000_000;

    private const int WantedBatches = 12;

    /// <summary>An experiment of over twice this many batches gets longer ones instead: enough for hundreds of workers, and few enough for one leader to merge.</summary>
    private const int BatchesOfLongRun = 2048;

    private const int CellsPerRange = 6_000_000;
    private const int CellsPerResult = 4_000_000;

    private readonly IReadOnlyList<Share> _shares = [];
    private readonly int _scenarios;
    private readonly int? _partSize;
    private readonly TableBatches? _tables;

    public BatchPlan(PreparedStudy study, Experiment experiment)
    {
        Experiment = experiment;
        Trials = [.. experiment.Trials.Select(trial => new TrialSetup(study, trial))];
        _scenarios = Math.Min(Trials.Max(trial => trial.Case.Scenarios), experiment.Scenarios ?? int.MaxValue);
        if (experiment.Tables is { } tables)
        {
            _tables = new(Trials[0], tables);
            RangeSize = _scenarios;
            Count = _tables.Batches.Count;
            return;
        }

        Workload[] work = [.. Trials.Select(Workloads.Of)];
        double perScenario = work.Sum(trial => trial.PerScenario);
        double total = work.Sum(trial => trial.Standing) + perScenario * _scenarios;
        bool isLong = total > 2 * BatchesOfLongRun * LongestMicroseconds;
        double target = isLong
            ? Math.Min(total / BatchesOfLongRun, LongestOfLongRun)
            : Math.Clamp(total / WantedBatches, ShortestMicroseconds, LongestMicroseconds);
        var cuts = new Cuts(work, _scenarios, LimitsFor(target));
        _shares = cuts.Shares;
        RangeSize = cuts.RangeSize;
        if (cuts.IsWhole && isLong && (int)Math.Round(target / perScenario / RangeSize) is > 1 and int parts)
        {
            _partSize = RangeSize;
            RangeSize *= parts;
        }

        long count = (_scenarios + (long)RangeSize - 1) / RangeSize * _shares.Count;
        Count = count <= int.MaxValue
            ? (int)count
            : throw new StudyException(
                "simulation.scenarios", "this study is too large ever to finish; use fewer scenarios, hours or points");
    }

    public Experiment Experiment { get; }

    public IReadOnlyList<TrialSetup> Trials { get; }

    public int RangeSize { get; }

    public int Count { get; }

    public Batch this[int index] => _tables is null ? OfRun(index) : OfPieces(index, _tables.Batches[index]);

    /// <summary>The most periods of a trial that a batch holds, as if the clock never changed.</summary>
    public int PeriodsPerBatch(int trial)
    {
        var prepared = Trials[trial].Case;
        return _shares.First(share => share.Workloads.End > trial).Periods is { } first
            ? prepared.Horizons.In(first).Count() * prepared.HorizonPeriods
            : prepared.Periods;
    }

    /// <summary>Where batches end and where solvers start afresh: all of the plan that a tally depends on.</summary>
    public string DescribeCuts()
    {
        List<int> numbers = [_scenarios, RangeSize, _partSize ?? 0, .. _tables?.DescribeCuts() ?? []];
        foreach (var trial in Trials)
        {
            numbers.AddRange(trial.TileWidth, trial.Case.Work.SpanPeriods, trial.Case.Work.StretchPeriods);
        }

        foreach (var (trials, _, periods) in _shares)
        {
            numbers.AddRange(trials.First, trials.Count, periods?.First ?? 0, periods?.Count ?? 0);
        }

        return string.Join(' ', numbers);
    }

    private CutLimits LimitsFor(double target)
    {
        int metrics = Trials.Max(trial => trial.Case.Metrics.Count);
        int varyingMetrics = Trials.Max(trial => trial.SchedulesVary ? trial.Case.Metrics.Count : trial.Case.Costs.VaryingMetrics);
        return new(target, (double)CellsPerRange / varyingMetrics, Cuts.WidestSharedRange / 2)
        {
            MostWorkloads = range => Math.Max(CellsPerResult / range / metrics, 1),
        };
    }

    private Batch OfRun(int index)
    {
        var (trials, _, periods) = _shares[index % _shares.Count];
        TrialSetup[] own = [.. Trials.Skip(trials.First).Take(trials.Count)];
        int before = index / _shares.Count * RangeSize;
        var scenarios = new Interval(Experiment.FirstScenario + before, Math.Min(RangeSize, _scenarios - before));
        var output = _shares.Count == 1 ? BatchOutput.Summaries : BatchOutput.Totals;
        var batch = new Batch(
            index, [.. own.Select(trial => trial.Trial)], trials.First, Experiment.FirstScenario, scenarios, periods, output);
        return batch with
        {
            PartSize = _partSize,
            ScenarioPeriods = own.Sum(trial => (long)batch.ScenariosOf(trial.Case).Count * batch.PeriodsOf(trial.Case).Count),
        };
    }

    private Batch OfPieces(int index, IReadOnlyList<TablePiece> pieces) =>
        new(index, Experiment.Trials, FirstTrial: 0, FirstScenario: 0, new(0, _scenarios), Periods: null, BatchOutput.Payoffs)
        {
            Pieces = pieces,
            ScenarioPeriods = pieces.Sum(
                piece => piece.Content.Scenarios.Count * piece.Content.Parts.Sum(part => part.CountTrials() * part.Periods.Count)),
        };
}
