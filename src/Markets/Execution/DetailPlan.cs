namespace Windfall.Markets.Execution;

/// <summary>Cuts a run into pieces small enough to return whole, along the tiles and blocks at which its solvers started afresh.</summary>
internal static class DetailPlan
{
    private const int CellsPerBlock = 2_000_000;

    public static IEnumerable<Batch> Batches(PreparedStudy study, DetailLevel level)
    {
        var plan = new BatchPlan(study, Experiment.Sweep(study));
        var output = level == DetailLevel.Hours ? BatchOutput.HourDetail : BatchOutput.ScenarioDetail;
        int index = 0;
        foreach (var (point, trial) in plan.Trials.Index())
        {
            var (width, hours) = Shape(trial, level, plan.HoursPerBatch(point));
            foreach (var scenarios in new Interval(0, trial.Case.Scenarios).Split(plan.RangeSize).SelectMany(range => range.Split(width)))
            {
                foreach (var piece in new Interval(0, trial.Case.Hours).Split(hours))
                {
                    yield return new(index++, [trial.Trial], point, 0, scenarios, piece, null, output) { ScenarioHours = (long)scenarios.Count * piece.Count };
                }
            }
        }
    }

    private static (int Scenarios, int Hours) Shape(TrialSetup trial, DetailLevel level, int hoursPerBatch)
    {
        var (work, allHours) = (trial.Case.Work, trial.Case.Hours);
        int rows = CellsPerBlock / trial.Case.Metrics.Count;
        if (level == DetailLevel.Scenarios)
        {
            return (Math.Max(WorkEstimate.FloorToPowerOfTwo(rows), work.NarrowTile), allHours);
        }

        // A learner's hours stay together, so its tiles are narrowed instead.
        return trial.Learners.Length > 0
            ? (Math.Min(WorkEstimate.FloorToPowerOfTwo(rows / allHours), work.NarrowTile), allHours)
            : (work.NarrowTile, Math.Min(Math.Max(rows / Math.Min(work.NarrowTile, trial.Case.Scenarios) / 24, 1) * 24, hoursPerBatch));
    }
}
