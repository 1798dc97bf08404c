namespace Windfall.Markets.Settlement.Kinds;

/// <summary>A block order delivers, or takes, just what was accepted of it.</summary>
internal sealed class BlockAccounts : KindAccounts
{
    public override PeriodFigure Series => PeriodFigure.Blocks;

    public override double SignInSeries(Bid truth) => truth.Sign;

    public override void Enter(PeriodEntries period, int index, RunningTotals totals) =>
        ValueAlongCurve(period, index, period.Schedule.Latest.Positions[index].Energy, totals);

    public override double ShortfallCovered(Bid truth, in Position position, double freeRoom, int scenarios) => 0;
}
