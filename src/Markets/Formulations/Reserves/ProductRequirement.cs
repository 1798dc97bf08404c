namespace Windfall.Markets.Formulations.Reserves;

/// <summary>One reserve product's requirement: held + shortfall = required. A shortfall is allowed only if it has a price.</summary>
internal sealed class ProductRequirement
{
    private readonly LinearExpression _welfare;

    public ProductRequirement(LinearProgram program, LinearExpression welfare, Linear held)
    {
        _welfare = welfare;
        Shortfall = program.AddVariable(0, 0);
        Row = program.AddEqual(held + Shortfall, 0);
    }

    public Row Row { get; }

    public Variable Shortfall { get; }

    public double Required { get; private set; }

    /// <param name="hasNeed">Whether the design needs reserve beyond what is required.</param>
    public void Load(double required, double? shortfallPrice, bool hasNeed)
    {
        Required = required;
        Row.Fix(required);

        // An upper bound at the requirement would let the price rise above the shortfall's when all of it is missed.
        Shortfall.SetBounds(0, shortfallPrice is not null && (required > 0 || hasNeed) ? double.PositiveInfinity : 0);
        _welfare.Set(Shortfall, -shortfallPrice ?? 0);
    }

    /// <summary>The dual, where the solution maximises welfare, or 0 where nothing is required.</summary>
    public double Price(LpSolution solution) => Required > 0 ? Schedule.Tidy(-solution.Dual(Row)) : 0;
}
