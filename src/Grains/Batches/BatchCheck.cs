using Windfall.Grains.Messages;

namespace Windfall.Grains.Batches;

/// <summary>A worker takes no batch on trust: it must lie within the study that the silo has checked.</summary>
internal static class BatchCheck
{
    /// <summary>Far more numbers than a plan puts into one piece of a table.</summary>
    private const long MostCells = 64_000_000;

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
        && (batch.Pieces ?? []).All(piece => Fits(piece.Content, point))
        && trial.Actions.All(action => Fits(action, point));

    private static bool Fits(HeldAction action, PreparedCase point)
    {
        bool AreSteps(double[]? markups) =>
            markups is null || (markups.Length == StepsOf(action.Holder, point) && Array.TrueForAll(markups, double.IsFinite));

        return IsHolder(action.Holder, point)
            && (action.ByPeriod?.Length ?? point.Periods) == point.Periods
            && (action.ByPeriod ?? []).Append(action.Levers).All(levers => Levers.All.All(lever => double.IsFinite(levers[lever])))
            && (action.StepMarkups is not { } steps
                || (steps.Length == (action.ByPeriod?.Length ?? 1) && Array.TrueForAll(steps, AreSteps)));
    }

    private static bool Fits(PayoffTable table, PreparedCase point) =>
        table is { Parts: [{ Sides.Length: > 0 }, ..] } && Enum.IsDefined(table.Detail)
        && (Within(table.Scenarios, 0, point.Scenarios) || Within(table.Scenarios, point.FirstFreshScenario, point.Scenarios))
        && (long)table.Rows * table.Figures * (table.IsScan ? 1 : table.Scenarios.Count) <= MostCells
        && Array.TrueForAll(table.Parts, part => Fits(part, point) && part.RowCount == table.Rows)
        && Array.TrueForAll(table.Parts, part => part.BrokenDown.AsSpan().SequenceEqual(table.Parts[0].BrokenDown))
        && (table.IsScan
            ? IsScan(table, point)
            : Array.TrueForAll(table.Parts, part => part.Scan is null && part.Figures.Length == table.Figures));

    private static bool IsScan(PayoffTable table, PreparedCase point) =>
        table is { Detail: TableDetail.Means, Parts: [{ Figures.Length: 1, IsPlayedAsRun: false, Scan: { } scan } part] }
        && point is { IsLinked: false, Adaptive.Length: 0 }
        && scan is { Offset: >= 0 and < 1.0 / LeverScan.Steps, Tolerance: >= 0, Clearings: > 0 and <= LeverScan.Steps }
        && Within(new(scan.Side, 1), 0, part.Sides.Length)
        && Within(new(scan.ToAction, 1), 0, part.Sides[scan.Side].Kinds.Length);

    private static bool Fits(TablePart part, PreparedCase point)
    {
        bool IsAction(int entry, int? action) =>
            action is null || (action >= 0 && action < part.Sides[entry % part.Sides.Length].Kinds.Length);

        return part is { Sides.Length: > 0, Rows.Length: > 0, Figures.Length: > 0 }
            && Within(part.Periods, 0, point.Periods)
            && Array.TrueForAll(part.Figures, figure => figure >= 0 && figure < point.Metrics.Count)
            && (part.BrokenDown is null || (part is { RowCount: <= 2, Scan: null } && AreParticipants(part.BrokenDown, point)))
            && Array.TrueForAll(part.Sides, side => Fits(side, point))
            && part.Rows.Length % part.Sides.Length == 0
            && part.Rows.Index().All(entry => IsAction(entry.Index, entry.Item))
            && part.Plays.Length == part.Weights.Length * part.Sides.Length
            && part.Plays.Index().All(entry => IsAction(entry.Index, entry.Item))
            && Array.TrueForAll(part.Weights, double.IsFinite);
    }

    private static bool Fits(TableSide side, PreparedCase point)
    {
        bool IsAxis(Axis axis) =>
            IsHolder(axis.Holder, point) && Enum.IsDefined(axis.Lever) && Within(new(axis.Period ?? 0, 1), 0, point.Periods)
            && (axis.Step is not int step || Within(new(step, 1), 0, StepsOf(axis.Holder, point)));
        bool IsAction(ActionKind kind, double[] values) =>
            Enum.IsDefined(kind) && values.Length == (kind == ActionKind.Chosen ? side.Axes.Length : 0)
                && Array.TrueForAll(values, double.IsFinite);

        return IsHolder(side.Holder, point)
            && side.Axes.Length > 0
            && Array.TrueForAll(side.Axes, IsAxis)
            && side.Kinds.Length == side.Values.Length
            && side.Kinds.Zip(side.Values, IsAction).All(fits => fits);
    }

    private static bool AreParticipants(int[] places, PreparedCase point) =>
        places.Length <= point.Participants.Count && Array.TrueForAll(places, place => place >= 0 && place < point.Participants.Count);

    private static int StepsOf(int holder, PreparedCase point) =>
        point.Participants.ElementAtOrDefault(holder) is ConventionalUnit ? point.TrueBid(holder, 0).StepCount : 0;

    private static bool IsHolder(int index, PreparedCase point) => index >= 0 && index < point.Holders;

    private static bool Within(Interval interval, int first, int count) =>
        interval.Count > 0 && interval.First >= first && (long)interval.First + interval.Count <= (long)first + count;
}
