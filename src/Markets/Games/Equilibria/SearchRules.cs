namespace Windfall.Markets.Games.Equilibria;

/// <summary>How one game is searched for an equilibrium.</summary>
/// <param name="Order">The seats, as they take turns.</param>
/// <param name="Tolerance">The share of its stake that a player must gain for it to move.</param>
/// <param name="MixedTolerance">The share that it may still be able to gain where best responses do not settle.</param>
internal sealed record SearchRules(int[] Order, double Tolerance, double MixedTolerance, RandomStream Random)
{
    /// <summary>The weakest kind of equilibrium that is sought.</summary>
    public EquilibriumKind Weakest { get; init; } = EquilibriumKind.Correlated;
}
