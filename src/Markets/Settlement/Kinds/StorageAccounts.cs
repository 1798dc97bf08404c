namespace Windfall.Markets.Settlement.Kinds;

/// <summary>
/// A store bears its price on what it sells. Activated energy is made good outside the model: at its activation prices, or where its
/// level is tracked at the end of the horizon.
/// </summary>
internal sealed class StorageAccounts : KindAccounts
{
    public override PeriodFigure Series => PeriodFigure.Storage;

    public override void Enter(PeriodEntries period, int index, RunningTotals totals)
    {
        var (_, schedule, response, pool) = period;
        var bid = schedule.TrueBids[index];
        bool isTracked = period.Case.RealTime.TrackedStores.Contains(index);
        totals.Value(index, -bid.Price, pool.Max(isTracked ? period.Delivered(index) : schedule.Latest.Positions[index].Energy, 0));
        EnterReserveCost(period, index, totals);
        if (isTracked)
        {
            totals.Value(index, 1, response.LevelsMadeGood?[index] ?? 0);
            return;
        }

        if (response.Activated?[index] is { IsZero: false } activated)
        {
            totals.Value(index, pool.WhereNegative(activated, -bid.ActivationDownPrice, -bid.ActivationUpPrice), activated);
        }
    }

    /// <summary>What its level allows beyond the reserve that it holds is not known here.</summary>
    public override double ShortfallCovered(Bid truth, in Position position, double freeRoom, int scenarios) =>
        position.ReserveUp.Total(scenarios);
}
