namespace Windfall.Markets.Formulations.Sharing;

/// <summary>A linked period's bids as the rules of a single period may move them.</summary>
/// <param name="Bids">With the limits that hold as they are committed.</param>
/// <param name="Staying">Indices of those whose energy is not to be touched. Their bids are <see cref="ReserveOnly"/>.</param>
internal sealed record Movable(Bid[] Bids, int[] Staying)
{
    /// <summary>Beyond any real price, and small enough for whole numbers to differ.</summary>
    private const double UnrivalledPrice = 1e15;

    /// <summary>Stands for a participant at an output equal to its room downwards. Its price of energy is its own, so it ties only in reserve.</summary>
    public static Bid ReserveOnly(Bid bid, int index, double up, double down) =>
        bid with { Steps = null, Price = UnrivalledPrice + index, MustRun = 0, Quantity = up + down, ReserveUp = up, ReserveDown = down };

    public Schedule Share(Schedule schedule, Ties ties) => Share(schedule, (bids, amounts) => ties.Share(bids, amounts));

    public Schedule Share(Schedule schedule, Action<Bid[], Schedule> rule)
    {
        double[] kept = Array.ConvertAll(Staying, bid => schedule.Energy[bid]);
        Array.ForEach(Staying, bid => schedule.Energy[bid] = Bids[bid].ReserveDown);
        rule(Bids, schedule);
        foreach (var (bid, energy) in Staying.Zip(kept))
        {
            schedule.Energy[bid] = energy;
        }

        return schedule;
    }
}
