namespace Windfall.Markets.Experiments.Roles;

/// <summary>
/// Takes schedules through a market stage after the first. The columns that it returns are valid until it is next called for that stage.
/// </summary>
internal sealed class LaterMarkets
{
    private readonly Dictionary<int, ColumnPool> _poolsByStage = [];

    /// <param name="place">The stage's among the markets.</param>
    public ClearedTrials Clear(Assignment assignment, int place, ClearedTrials before)
    {
        var stage = assignment.Trial.Stages.Markets[place];
        var pool = _poolsByStage.GetValueOrDefault(place) ?? (_poolsByStage[place] = new());
        pool.Reset(
            before.ByPeriod.SelectMany(period => period).Select(shared => shared.Schedule.Latest.Clearings.Length).DefaultIfEmpty(1).Max());
        List<TrialFailure> failures = [.. before.Failures];
        List<SharedSchedule[]> byPeriod = [];
        foreach (var period in before.ByPeriod)
        {
            using var clearer = stage.CreateClearer();
            List<SharedSchedule> moved = [];
            foreach (var shared in period)
            {
                try
                {
                    var result = Clear(assignment, stage, clearer, shared.Schedule, pool);
                    moved.Add(shared with { Schedule = shared.Schedule with { Stages = [.. shared.Schedule.Stages, result] } });
                }
                catch (ClearingException failure) when (assignment.Figures is not null)
                {
                    failures.AddRange(shared.Trials.Select(trial => new TrialFailure(trial, failure.Message)));
                }
            }

            byPeriod.Add([.. moved]);
        }

        return new(before.Periods, [.. byPeriod], failures);
    }

    private static StageResult Clear(
        Assignment assignment, MarketStage stage, HorizonClearer clearer, PeriodSchedule schedule, ColumnPool pool)
    {
        var builder =
            new StageResultBuilder(assignment.Case, schedule.TrueBids, assignment.Trial.Adaptive, pool) { KeepsEachClearing = true };
        var grid = stage.GridAt(schedule.Period);
        foreach (var (earlierMarket, earlier) in schedule.Latest.Clearings)
        {
            assignment.Cancellation.ThrowIfCancellationRequested();
            var market = earlierMarket with { Grid = grid };
            try
            {
                builder.Add(
                    market, clearer.Clear(Horizon.Of(market) with { Earlier = [earlier], Cancellation = assignment.Cancellation })[0]);
            }
            catch (ClearingException failure)
            {
                throw assignment.Case.Locate(failure, schedule.Period);
            }
        }

        return builder.Build();
    }
}
