namespace Windfall.Markets.Execution;

/// <summary>
/// Cuts an experiment into batches, from the study alone. Scenarios are cut into ranges. Where a range is too much for
/// one batch, or clearing outweighs settling, each range is shared out further by trials and hours.
/// </summary>
internal sealed class BatchPlan
{
    /// <summary>Names the rules of cutting in a manifest. Checkpoints go by <see cref="DescribeCuts"/>.</summary>
    public const int Version = 1;

    private const double LongestMicroseconds = 150_000;
    private const double ShortestMicroseconds = 4000;
    private const int WantedBatches = 12;
    private const int CellsPerRange = 6_000_000;
    private const int CellsPerResult = 4_000_000;
    private const int WidestSharedRange = 4096;

    private readonly List<(Interval Trials, Interval? Hours)> _shares = [];
    private readonly int _scenarios;

    public BatchPlan(PreparedStudy study, Experiment experiment)
    {
        Experiment = experiment;
        Trials = [.. experiment.Trials.Select(trial => new TrialSetup(study, trial))];
        _scenarios = Trials.Max(trial => trial.Case.Scenarios);
        double perScenario = Trials.Sum(trial => trial.Case.Hours * trial.ScenarioHourCost);
        double standing = Trials.Sum(trial => trial.Case.Hours * trial.StandingHourCost);
        double target = Math.Clamp((standing + perScenario * _scenarios) / WantedBatches, ShortestMicroseconds, LongestMicroseconds);
        double widest = (double)CellsPerRange / Trials.Max(trial => trial.BidsVary ? trial.Case.Metrics.Count : trial.Case.Work.VaryingMetrics);

        bool whole = standing <= target / 2
            && target / perScenario >= Math.Min(_scenarios, WidestSharedRange / 2)
            && Trials.All(trial => trial.Learners.Length > 0 || trial.Case.Hours <= trial.Case.Work.StretchHours);
        double leastPerScenario = Trials.Max(trial => LeastHours(trial) * trial.ScenarioHourCost);
        double range = Math.Min(widest, whole ? target / perScenario : Math.Min(WidestSharedRange, 2 * target / leastPerScenario));
        RangeSize = range >= _scenarios ? _scenarios : WorkEstimate.FloorToPowerOfTwo(range);
        if (whole)
        {
            _shares.Add((new(0, Trials.Count), null));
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
            var (trials, hours) = _shares[index % _shares.Count];
            int first = index / _shares.Count * RangeSize;
            var batch = new Batch(
                index, [.. Experiment.Trials.Skip(trials.First).Take(trials.Count)], trials.First, Experiment.FirstScenario,
                new(Experiment.FirstScenario + first, Math.Min(RangeSize, _scenarios - first)), hours, Experiment.Player,
                _shares.Count == 1 ? BatchOutput.Summaries : BatchOutput.Totals);
            return batch with
            {
                ScenarioHours = Trials.Skip(trials.First).Take(trials.Count).Sum(trial => (long)batch.ScenariosOf(trial.Case).Count * batch.HoursOf(trial.Case).Count),
            };
        }
    }

    /// <summary>The most hours of a trial that a batch holds.</summary>
    public int HoursPerBatch(int trial) => _shares.First(share => share.Trials.End > trial).Hours?.Count ?? Trials[trial].Case.Hours;

    /// <summary>Where batches end and where solvers start afresh: all of the plan that a tally depends on.</summary>
    public string DescribeCuts() => string.Join(' ', (IEnumerable<int>)[
        _scenarios,
        RangeSize,
        .. Trials.SelectMany(trial => (int[])[trial.TileWidth, trial.Case.Work.BlockHours, trial.Case.Work.StretchHours]),
        .. _shares.SelectMany(share => (int[])[share.Trials.First, share.Trials.Count, share.Hours?.First ?? 0, share.Hours?.Count ?? 0])]);

    /// <summary>A learner's hours cannot be taken apart.</summary>
    private static int LeastHours(TrialSetup trial) => trial.Learners.Length > 0 ? trial.Case.Hours : Math.Min(trial.Case.Work.BlockHours, trial.Case.Hours);

    private void ShareOut(double target)
    {
        double groupCost = double.PositiveInfinity;
        int mostTrials = Experiment.Player is null ? Math.Max(CellsPerResult / RangeSize / Trials.Max(trial => trial.Case.Metrics.Count), 1) : int.MaxValue;
        foreach (var (index, trial) in Trials.Index())
        {
            double perHour = trial.StandingHourCost + RangeSize * trial.ScenarioHourCost, cost = perHour * trial.Case.Hours;
            int least = LeastHours(trial), hours = Math.Max((int)Math.Min(target / perHour, trial.Case.Work.StretchHours) / least, 1) * least;
            if (hours < trial.Case.Hours)
            {
                _shares.AddRange(new Interval(0, trial.Case.Hours).Split(hours).Select(piece => (new Interval(index, 1), (Interval?)piece)));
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
