namespace Windfall.Markets.Formulations.Sharing;

/// <summary>A linked period's bids as the rules of a single period may move them.</summary>
/// <param name="Bids">With the limits that hold as they are committed, and nothing offered by those who stay.</param>
/// <param name="Staying">Indices of those whose schedule is not to be touched.</param>
internal sealed record Movable(Bid[] Bids, int[] Staying)
{
    public Schedule Share(Schedule schedule, Ties ties) => Share(schedule, (bids, amounts) => ties.Share(bids, amounts));

    public Schedule Share(Schedule schedule, Action<Bid[], Schedule> rule)
    {
        var kept = Array.ConvertAll(Staying, bid => (schedule.Energy[bid], schedule.Up[bid], schedule.Down[bid]));
        Array.ForEach(Staying, bid => (schedule.Energy[bid], schedule.Up[bid], schedule.Down[bid]) = (0, 0, 0));
        rule(Bids, schedule);
        foreach (var (bid, amounts) in Staying.Zip(kept))
        {
            (schedule.Energy[bid], schedule.Up[bid], schedule.Down[bid]) = amounts;
        }

        return schedule;
    }
}
