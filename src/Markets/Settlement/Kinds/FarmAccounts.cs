namespace Windfall.Markets.Settlement.Kinds;

/// <summary>A farm is settled like a unit, but the weather decides its output.</summary>
internal sealed class FarmAccounts : UnitAccounts
{
    public override PeriodFigure Series => PeriodFigure.Wind;

    /// <summary>One that redispatch has moved down produces so much less than it could, or nothing.</summary>
    public override Column Actual(Bid truth, in Position position, Column weather, ColumnPool pool) =>
        position.Move.IsZero ? weather : pool.Max(pool.Add(weather, pool.Min(position.Move, 0)), 0);

    public override double ShortfallCovered(Bid truth, in Position position, double freeRoom, int scenarios)
    {
        var moves = position.Move;
        double heldBack = moves.IsZero ? 0 : Enumerable.Range(0, scenarios).Sum(scenario => Math.Max(-moves[scenario], 0));
        return scenarios * truth.Quantity - heldBack - position.Energy.Total(scenarios);
    }
}
