using System.Diagnostics;
using Windfall.Grains.Batches;
using Windfall.Grains.Telemetry;

namespace Windfall.Grains.Runs;

/// <summary>
/// Answers an analysis's experiments, in any order and side by side: from the saved tally with the same fingerprint as far
/// as that goes, and from there by merging batches.
/// </summary>
internal sealed class ExperimentRunner : IExperimentRunner
{
    private const int LeastAheadPerWorker = 2;
    private const int MostAheadPerWorker = 8;
    private const long WaitingNumbersPerWorker = 6_000_000;

    private readonly PreparedStudy _study;
    private readonly BatchDispatcher _dispatcher;
    private readonly RunGauges _gauges;
    private readonly Lock _gate = new();

    /// <summary>By <see cref="Fingerprint.Experiment"/>. It includes saved ones that have yet to be asked for, or the next checkpoint would lose them.</summary>
    private readonly OrderedDictionary<string, KeptTally> _tallies = [];

    /// <summary>The calls under way, oldest first.</summary>
    private readonly List<Step> _underWay = [];
    private Step _latest = new(0, null, 0);
    private bool _changed;
    private bool _recomputed;

    public ExperimentRunner(PreparedStudy study, Checkpoint saved, BatchDispatcher dispatcher, RunGauges gauges)
    {
        (_study, _dispatcher, _gauges, _recomputed) = (study, dispatcher, gauges, saved.Recomputed);
        foreach (SavedExperiment tally in saved.Tallies)
        {
            if (tally.Fingerprint is { Revision: Numbers.Revision } fingerprint)
            {
                _tallies[fingerprint.Experiment] = new(tally);
            }
            else
            {
                _recomputed = true;
            }
        }
    }

    /// <summary>Where the analysis says how far its games are.</summary>
    public ProgressBoard Games { get; } = new();

    public async Task<ExperimentTally> RunAsync(Experiment experiment, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        BatchPlan plan = new(_study, experiment);
        var fingerprint = Fingerprint.Of(plan);
        TaskCompletionSource call = new(TaskCreationOptions.RunContinuationsAsynchronously);
        (KeptTally kept, Task earlier, Step step) = Begin(plan, fingerprint, call.Task);
        try
        {
            // An experiment that is asked for twice is computed once.
            await earlier.WaitAsync(cancellation);
            return await CompleteAsync(kept, plan, fingerprint, step, cancellation);
        }
        finally
        {
            call.SetResult();
            lock (_gate)
            {
                _underWay.Remove(step);
            }
        }
    }

    /// <summary>Once the analysis is over, a saved tally that it never asked for is work that did not match.</summary>
    public void Finish()
    {
        lock (_gate)
        {
            _recomputed |= _tallies.Values.Any(kept => kept.LastCall is null);
        }
    }

    /// <summary>Progress is that of the oldest experiment under way, so the step never goes back.</summary>
    public RunStatus Describe(RunStatus status)
    {
        lock (_gate)
        {
            Step step = _underWay.FirstOrDefault(_latest);
            return status with
            {
                Step = step.Number,
                StepLabel = step.Label,
                BatchesDone = step.Done,
                Batches = step.Count,
                Welfare = step.Welfare,
                Game = Games.Current,
                Silos = _dispatcher.Shares,
                Retries = _dispatcher.Retries,
                Recomputed = _recomputed,
            };
        }
    }

    /// <summary>Null if nothing has been merged since the last one.</summary>
    public Checkpoint? TakeCheckpoint()
    {
        KeptTally[] tallies;
        bool recomputed;
        lock (_gate)
        {
            if (!_changed)
            {
                return null;
            }

            (tallies, recomputed, _changed) = ([.. _tallies.Values], _recomputed, false);
        }

        return new([.. tallies.Select(kept => kept.Save()).OfType<SavedExperiment>()]) { Recomputed = recomputed };
    }

    /// <summary>Results that hold a number for every scenario and metric are large, so fewer of them may wait to be merged.</summary>
    private static int AheadPerWorker(BatchPlan plan) => plan[0] is { Output: BatchOutput.Totals } first
        ? (int)Math.Clamp(WaitingNumbersPerWorker / ((long)plan.RangeSize * first.Trials.Count * plan.Trials[0].Case.Metrics.Count), LeastAheadPerWorker, MostAheadPerWorker)
        : MostAheadPerWorker;

    private (KeptTally Kept, Task Earlier, Step Step) Begin(BatchPlan plan, Fingerprint fingerprint, Task call)
    {
        lock (_gate)
        {
            KeptTally kept = _tallies.GetValueOrDefault(fingerprint.Experiment) ?? (_tallies[fingerprint.Experiment] = new(null));
            Task earlier = kept.LastCall ?? Task.CompletedTask;
            kept.LastCall = Task.WhenAll(earlier, call);
            _underWay.Add(_latest = new(_latest.Number + 1, plan.Experiment.Label, plan.Count));
            return (kept, earlier, _latest);
        }
    }

    private async Task<ExperimentTally> CompleteAsync(KeptTally kept, BatchPlan plan, Fingerprint fingerprint, Step step, CancellationToken cancellation)
    {
        (ExperimentTally tally, bool discarded) = kept.Open(plan, fingerprint);
        lock (_gate)
        {
            (step.Done, step.Welfare) = (tally.Merged, tally.Welfare);
            _recomputed |= discarded;
        }

        IEnumerable<Batch> remaining = Enumerable.Range(tally.Merged, plan.Count - tally.Merged).Select(batch => plan[batch]);
        await foreach (BatchResult result in _dispatcher.ComputeAsync(remaining, AheadPerWorker(plan), cancellation))
        {
            long began = Stopwatch.GetTimestamp();
            Batch batch = plan[tally.Merged];
            kept.Merge(result);
            lock (_gate)
            {
                (_changed, step.Done, step.Welfare) = (true, tally.Merged, tally.Welfare);
                _gauges.Count(batch.ScenarioPeriods, batch.ScenarioPeriods / (double)_study.Cases[batch.Trials[0].Point].Periods, step.Welfare);
                _gauges.Follow(Games.Current);
            }

            RunTelemetry.MergeDuration.Record(Stopwatch.GetElapsedTime(began).TotalSeconds);
        }

        return tally;
    }

    private sealed class Step(int number, string? label, int count)
    {
        public int Number => number;

        public string? Label => label;

        public int Count => count;

        public int Done { get; set; }

        public Estimate? Welfare { get; set; }
    }
}
