namespace Windfall.Markets.Settlement.Kinds;

/// <summary>A farm is settled like a unit, but the weather decides its output.</summary>
internal sealed class FarmAccounts : UnitAccounts
{
    public override PeriodFigure Series => PeriodFigure.Wind;

    public override Column Actual(Bid truth, in Position position, Column weather, ColumnPool pool) => weather;

    public override double ShortfallCovered(Bid truth, in Position position, double freeRoom, int scenarios) =>
        scenarios * truth.Quantity - position.Energy.Total(scenarios);
}
