using static System.FormattableString;

namespace Windfall.Inputs.Importers;

/// <summary>What an optimal power flow's objective has and <c>energy_cost</c> lacks: constant costs, less the worth of output below zero.</summary>
/// <param name="Bids">By id: the price of each demand that stands for output below zero.</param>
internal sealed record ObjectiveGap(double FixedCost, IReadOnlyDictionary<string, double> Bids)
{
    /// <summary>Clears the imported study, since only its dispatch tells how much those units consume.</summary>
    public string Describe(Study study)
    {
        var hour = DayAhead.Clear(new(study, Extensions.None), Declarations.Truthful, CancellationToken.None).Points[0].Hours[0];
        double gap = FixedCost - Bids.Sum(bid => bid.Value * hour.Schedule[bid.Key].Energy);
        return Invariant($"With constant costs and output below zero, {(gap < 0 ? "subtract" : "add")} {Math.Abs(gap):0.###} in all: energy_cost {hour.EnergyCost:0.###} is an objective of {hour.EnergyCost + gap:0.###}.");
    }
}
