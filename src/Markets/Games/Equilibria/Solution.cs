namespace Windfall.Markets.Games.Equilibria;

/// <summary>The play of one game, and what sort of equilibrium it is on the scenarios of the search.</summary>
internal sealed record Solution(EquilibriumKind Kind, Regrets Regrets)
{
    /// <summary>Of correlated play: the last finite game, with its other equilibria.</summary>
    public RegretTable? FiniteGame { get; init; }

    /// <summary>Of pure play that is no equilibrium: the profiles that led to it, from the earliest.</summary>
    public IReadOnlyList<Profile> Visited { get; init; } = [];

    public Mixture Play => Regrets.Play;

    /// <param name="kindIfMixed">What it is, unless it is pure or no equilibrium.</param>
    public static Solution Of(Regrets regrets, EquilibriumKind kindIfMixed)
    {
        var kind = regrets.Play.IsPure ? EquilibriumKind.Pure : kindIfMixed;
        return new(regrets.ShowEquilibrium ? kind : EquilibriumKind.None, regrets);
    }
}
