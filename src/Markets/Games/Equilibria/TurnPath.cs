namespace Windfall.Markets.Games.Equilibria;

/// <summary>Where best responses led.</summary>
/// <param name="Profiles">At the start and after each round.</param>
/// <param name="RepeatedRound">The earlier round that the last one repeats, if any.</param>
internal sealed record TurnPath(IReadOnlyList<Profile> Profiles, int? RepeatedRound)
{
    /// <summary>After each single move.</summary>
    public IReadOnlyList<Profile> Visited { get; init; } = [];

    public int Rounds => Profiles.Count - 1;

    public bool Converged => RepeatedRound == Rounds - 1;

    public Profile End => Profiles[^1];

    /// <summary>Before anybody has had a turn.</summary>
    public static TurnPath At(Profile start) => new([start], RepeatedRound: null);

    /// <summary>Play that has ended stays where it is, or goes on round its cycle.</summary>
    public Profile After(int round)
    {
        if (round <= Rounds)
        {
            return Profiles[round];
        }

        return RepeatedRound is int first ? Profiles[first + (round - first) % (Rounds - first)] : End;
    }
}
