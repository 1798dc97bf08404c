using System.Runtime.CompilerServices;

namespace Windfall.Markets.Settlement.Kinds;

/// <summary>A unit delivers its schedule and what is activated, at the cost along its curve and of being on.</summary>
internal class UnitAccounts : KindAccounts
{
    public override PeriodFigure Series => PeriodFigure.Conventional;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Enter(PeriodEntries period, int index, RunningTotals totals)
    {
        var (prepared, schedule, response, pool) = period;
        var bid = schedule.TrueBids[index];
        Column activated = response.Activated?[index] ?? 0, spilled = response.Curtailed?[index] ?? 0, moved = pool.Subtract(activated, spilled);
        var delivered = pool.Add(period.Delivery.Actual[index], moved);
        PayForEnergy(period, index, totals);
        ValueAlongCurve(period, index, delivered, totals);
        EnterSupport(period, index, delivered, totals);
        if (!moved.IsZero)
        {
            totals.Pay(index, CashAccount.Activation, response.Prices[bid.Bus], moved);
            totals.Record(SystemMetric.Spill, spilled);
        }

        if (!activated.IsZero)
        {
            var premium = ActivationPremium(bid, activated, delivered, pool);
            totals.Record(SystemMetric.ActivationPremium, premium);
            totals.Value(index, prepared.Source.Settlement.ActivationCost == ActivationCost.Offers ? -1 : 0, premium);
        }

        EnterReserve(period, index, totals);
        totals.Value(index, -1, schedule.Positions[index].CommitmentCost);
    }

    public override double ShortfallCovered(Bid truth, in Position position, double freeRoom, int scenarios)
    {
        double spare = scenarios * truth.Quantity - position.Energy.Total(scenarios);
        double offered = scenarios * Math.Min(truth.ReserveUp, freeRoom);
        return Math.Max(position.ReserveUp.Total(scenarios), Math.Min(spare, offered));
    }

    /// <summary>Enters what the design pays it on top of the price.</summary>
    protected virtual void EnterSupport(PeriodEntries period, int index, Column delivered, RunningTotals totals)
    {
    }

    /// <summary>What its activation prices add to the cost along its curve.</summary>
    private static Column ActivationPremium(Bid bid, Column activated, Column delivered, ColumnPool pool) => bid.IsFlat
        ? pool.Multiply(pool.WhereNegative(activated, bid.ActivationDownPrice - bid.Price, bid.ActivationUpPrice - bid.Price), activated)
        : pool.MultiplyAdd(
            pool.WhereNegative(activated, bid.ActivationDownPrice, bid.ActivationUpPrice), activated,
            pool.Subtract(pool.AreaUpTo(bid, pool.Subtract(delivered, activated)), pool.AreaUpTo(bid, delivered)));
}
