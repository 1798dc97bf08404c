using Windfall.Grains.Messages;

namespace Windfall.Grains.Batches;

/// <summary>A worker takes no batch on trust: it must lie within the study that the silo has checked.</summary>
internal static class BatchCheck
{
    /// <exception cref="ClusterException">It does not.</exception>
    public static Batch Open(LazyJson<Batch> json, PreparedStudy study)
    {
        Batch batch = json.Open();
        bool fits = batch is { Index: >= 0, FirstTrial: >= 0, FirstScenario: >= 0, Trials.Count: > 0 }
            && batch.Trials.All(trial => trial.Point >= 0 && trial.Point < study.Cases.Count && Fits(batch, trial, study.Cases[trial.Point]))
            && Within(batch.Scenarios, batch.FirstScenario, study.Cases.Max(point => point.Scenarios));
        return fits ? batch : throw new ClusterException("a batch that does not belong to its study.");
    }

    private static bool Fits(Batch batch, Trial trial, PreparedCase point) =>
        Within(batch.PeriodsOf(point), 0, point.Periods)
        && (batch.Player is not { } player || IsHolder(player, point))
        && trial.Actions.All(action => IsHolder(action.Holder, point) && (action.ByPeriod?.Length ?? point.Periods) == point.Periods
            && (action.ByPeriod ?? []).Append(action.Levers).All(levers => Levers.All.All(lever => double.IsFinite(levers[lever]))));

    private static bool IsHolder(int index, PreparedCase point) => index >= 0 && index < point.Holders;

    private static bool Within(Interval interval, int first, int count) =>
        interval.Count > 0 && interval.First >= first && (long)interval.First + interval.Count <= (long)first + count;
}
