namespace Windfall.Markets.Experiments.Batches;

/// <summary>Cuts a run into pieces small enough to return whole, along the tiles and spans at which its solvers started afresh.</summary>
internal static class DetailPlan
{
    private const int CellsPerPiece = 2_000_000;

    public static IEnumerable<Batch> Batches(PreparedStudy study, DetailLevel level)
    {
        var plan = new BatchPlan(study, Experiment.Sweep(study));
        var output = level == DetailLevel.Hours ? BatchOutput.PeriodDetail : BatchOutput.ScenarioDetail;
        int index = 0;
        foreach (var (point, trial) in plan.Trials.Index())
        {
            var (width, periods) = Shape(trial, level, plan.PeriodsPerBatch(point));
            foreach (var scenarios in new Interval(0, trial.Case.Scenarios).Split(plan.RangeSize).SelectMany(range => range.Split(width)))
            {
                foreach (var piece in trial.Case.Horizons.Split(new(0, trial.Case.Periods), periods))
                {
                    yield return new(index++, [trial.Trial], point, 0, scenarios, piece, output)
                    {
                        ScenarioPeriods = (long)scenarios.Count * piece.Count,
                    };
                }
            }
        }
    }

    private static (int Scenarios, int Periods) Shape(TrialSetup trial, DetailLevel level, int periodsPerBatch)
    {
        var (work, allPeriods) = (trial.Case.Work, trial.Case.Periods);
        int rows = CellsPerPiece / trial.Case.Metrics.Count;
        if (level == DetailLevel.Scenarios)
        {
            return (Math.Max(WorkSizes.FloorToPowerOfTwo(rows), work.NarrowTile), allPeriods);
        }

        // A learner's periods stay together, so its tiles are narrowed instead.
        return trial.RemembersPeriods
            ? (Math.Min(WorkSizes.FloorToPowerOfTwo(rows / allPeriods), work.NarrowTile), allPeriods)
            : (work.NarrowTile, Math.Min(Math.Max(rows / Math.Min(work.NarrowTile, trial.Case.Scenarios) / work.WholePeriods, 1) * work.WholePeriods, periodsPerBatch));
    }
}
