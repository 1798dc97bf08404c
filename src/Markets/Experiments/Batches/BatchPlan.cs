namespace Windfall.Markets.Experiments.Batches;

/// <summary>
/// Cuts an experiment into batches, from the study alone. Scenarios are cut into ranges. Where a range is too much for
/// one batch, or clearing outweighs settling, each range is shared out further by trials and periods.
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
    private const int WidestSharedRange = 4096;

    private readonly List<(Interval Trials, Interval? Periods)> _shares = [];
    private readonly int _scenarios;
    private readonly int? _partSize;
    private readonly TablePlan? _tables;

    public BatchPlan(PreparedStudy study, Experiment experiment)
    {
        Experiment = experiment;
        Trials = [.. experiment.Trials.Select(trial => new TrialSetup(study, trial))];
        _scenarios = Math.Min(Trials.Max(trial => trial.Case.Scenarios), experiment.Scenarios ?? int.MaxValue);
        if (experiment.Tables is { } tables)
        {
            _tables = new(Trials[0], tables);
            (RangeSize, Count) = (_scenarios, _tables.Batches.Count);
            return;
        }

        double perScenario = Trials.Sum(trial => trial.Case.Periods * trial.ScenarioPeriodCost);
        double standing = Trials.Sum(trial => trial.Case.Periods * trial.StandingPeriodCost);
        double total = standing + perScenario * _scenarios;
        bool isLong = total > 2 * BatchesOfLongRun * LongestMicroseconds;
        double target = isLong ? Math.Min(total / BatchesOfLongRun, LongestOfLongRun) : Math.Clamp(total / WantedBatches, ShortestMicroseconds, LongestMicroseconds);
        double widest = (double)CellsPerRange / Trials.Max(trial => trial.BidsVary ? trial.Case.Metrics.Count : trial.Case.Costs.VaryingMetrics);

        bool whole = standing <= target / 2
            && target / perScenario >= Math.Min(_scenarios, WidestSharedRange / 2)
            && Trials.All(trial => trial.RemembersPeriods || trial.Case.Periods <= trial.Case.Work.StretchPeriods);
        double leastPerScenario = Trials.Max(trial => LeastPeriods(trial) * trial.ScenarioPeriodCost);
        double range = Math.Min(widest, whole ? target / perScenario : Math.Min(WidestSharedRange, 2 * target / leastPerScenario));
        RangeSize = range >= _scenarios ? _scenarios : WorkSizes.FloorToPowerOfTwo(range);
        if (whole)
        {
            _shares.Add((new(0, Trials.Count), null));
            if (isLong && (int)Math.Round(target / perScenario / RangeSize) is > 1 and int parts)
            {
                (_partSize, RangeSize) = (RangeSize, parts * RangeSize);
            }
        }
        else
        {
            ShareOut(target);
        }

        long count = (_scenarios + (long)RangeSize - 1) / RangeSize * _shares.Count;
        Count = count <= int.MaxValue ? (int)count : throw new Studies.StudyException("simulation.scenarios", "this study is too large ever to finish; use fewer scenarios, hours or points");
    }

    public Experiment Experiment { get; }

    public IReadOnlyList<TrialSetup> Trials { get; }

    public int RangeSize { get; }

    public int Count { get; }

    public Batch this[int index]
    {
        get
        {
            if (_tables?.Batches[index] is { } pieces)
            {
                return new(index, Experiment.Trials, 0, 0, new(0, _scenarios), null, null, BatchOutput.Payoffs)
                {
                    Pieces = pieces,
                    ScenarioPeriods = pieces.Sum(piece => piece.Content.Scenarios.Count * piece.Content.Parts.Sum(part => part.CountTrials() * part.Periods.Count)),
                };
            }

            var (trials, periods) = _shares[index % _shares.Count];
            int first = index / _shares.Count * RangeSize;
            var batch = new Batch(
                index, [.. Experiment.Trials.Skip(trials.First).Take(trials.Count)], trials.First, Experiment.FirstScenario,
                new(Experiment.FirstScenario + first, Math.Min(RangeSize, _scenarios - first)), periods, null,
                _shares.Count == 1 ? BatchOutput.Summaries : BatchOutput.Totals);
            return batch with
            {
                PartSize = _partSize,
                ScenarioPeriods = Trials.Skip(trials.First).Take(trials.Count).Sum(trial => (long)batch.ScenariosOf(trial.Case).Count * batch.PeriodsOf(trial.Case).Count),
            };
        }
    }

    /// <summary>The most periods of a trial that a batch holds.</summary>
    public int PeriodsPerBatch(int trial) => _shares.First(share => share.Trials.End > trial).Periods?.Count ?? Trials[trial].Case.Periods;

    /// <summary>Where batches end and where solvers start afresh: all of the plan that a tally depends on.</summary>
    public string DescribeCuts() => string.Join(' ', (IEnumerable<int>)[
        _scenarios,
        RangeSize,
        .. _partSize is { } part ? [part] : (int[])[],
        .. _tables?.DescribeCuts() ?? [],
        .. Trials.SelectMany(trial => (int[])[trial.TileWidth, trial.Case.Work.SpanPeriods, trial.Case.Work.StretchPeriods]),
        .. _shares.SelectMany(share => (int[])[share.Trials.First, share.Trials.Count, share.Periods?.First ?? 0, share.Periods?.Count ?? 0])]);

    /// <summary>A learner's periods cannot be taken apart.</summary>
    private static int LeastPeriods(TrialSetup trial) => trial.RemembersPeriods ? trial.Case.Periods : Math.Min(trial.Case.Work.SpanPeriods, trial.Case.Periods);

    private void ShareOut(double target)
    {
        double groupCost = double.PositiveInfinity;
        int mostTrials = Math.Max(CellsPerResult / RangeSize / Trials.Max(trial => trial.Case.Metrics.Count), 1);
        foreach (var (index, trial) in Trials.Index())
        {
            double perPeriod = trial.StandingPeriodCost + RangeSize * trial.ScenarioPeriodCost, cost = perPeriod * trial.Case.Periods;
            int least = LeastPeriods(trial), periods = Math.Max((int)Math.Min(target / perPeriod, trial.Case.Work.StretchPeriods) / least, 1) * least;
            if (periods < trial.Case.Periods)
            {
                _shares.AddRange(new Interval(0, trial.Case.Periods).Split(periods).Select(piece => (new Interval(index, 1), (Interval?)piece)));
                groupCost = double.PositiveInfinity;
            }
            else if (groupCost + cost <= target && _shares[^1].Trials is var group && group.Count < mostTrials)
            {
                _shares[^1] = (new(group.First, group.Count + 1), null);
                groupCost += cost;
            }
            else
            {
                _shares.Add((new(index, 1), null));
                groupCost = cost;
            }
        }
    }
}
