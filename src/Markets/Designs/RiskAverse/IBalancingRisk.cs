namespace Windfall.Markets.Designs.RiskAverse;

/// <summary>Takes (1 − Ψ) E[c] + Ψ CVaR(c) from a model's welfare, where c is what an outcome costs to balance.</summary>
internal interface IBalancingRisk
{
    /// <summary>For each of <see cref="WeighedOutcomes.All"/>: what a MW of shortfall costs and a MW of surplus earns; null if the firm gives it no weight.</summary>
    (double Up, double Down)?[] Prices(LpSolution point);

    /// <summary>How far the point breaks conditions that are not among the program's rows.</summary>
    double UnlistedViolation(LpSolution point);
}
