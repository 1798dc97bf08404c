using System.Runtime.CompilerServices;

namespace Windfall.Markets.Settlement.Kinds;

/// <summary>A consumer takes its accepted share of its true demand, error included, and bears the value of lost load on what is shed.</summary>
internal sealed class DemandAccounts : KindAccounts
{
    public override PeriodFigure Series => PeriodFigure.Demand;

    public override Column Actual(Bid truth, in Position position, Column weather, ColumnPool pool) =>
        pool.MultiplyAdd(position.Share, pool.Subtract(weather, truth.Quantity), position.Intended);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Enter(PeriodEntries period, int index, RunningTotals totals)
    {
        ValueAlongCurve(period, index, period.Delivery.Actual[index], totals);
        if (period.Response.Curtailed?[index] is { IsZero: false } shed)
        {
            totals.Value(index, -period.Case.Source.Market.ValueOfLostLoad, shed);
        }
    }

    public override void AddLostLoad(PeriodEntries period, int index, ref ColumnSum lost)
    {
        lost.Add(period.Response.Curtailed?[index] ?? 0, period.Pool);
        lost.Add(period.Pool.Subtract(period.Schedule.Latest.Positions[index].Unserved, period.Delivery.Late?[index] ?? 0), period.Pool);
    }

    public override double ShortfallCovered(Bid truth, in Position position, double freeRoom, int scenarios) =>
        position.Energy.Total(scenarios) - position.Intended.Total(scenarios);
}
