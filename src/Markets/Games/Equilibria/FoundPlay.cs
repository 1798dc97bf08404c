namespace Windfall.Markets.Games.Equilibria;

/// <summary>What one start led to over the whole run, with regrets measured on fresh scenarios.</summary>
/// <param name="Whole">The run as one game.</param>
/// <param name="Games">What it was split into. The turns and solutions follow these.</param>
/// <param name="Confirmed">By seat.</param>
internal sealed record FoundPlay(Game Whole, Game[] Games, TurnPath[] Turns, Solution[] Solutions, Confirmation[] Confirmed)
{
    public int FreshScenarios => Confirmed[0].Played.Scenarios;

    public bool Converged => Array.TrueForAll(Turns, turns => turns.Converged);

    public int Rounds => Turns.Max(turns => turns.Rounds);

    public bool IsPure => Array.TrueForAll(Solutions, solution => solution.Play.IsPure);

    /// <summary>The weakest of its games', or none if fresh scenarios refute it.</summary>
    public EquilibriumKind Kind
    {
        get
        {
            bool isUnsolved = Array.Exists(Solutions, solution => solution.Kind == EquilibriumKind.None);
            bool isRefuted = !Converged && Seats.Any(seat => IsBeyond(seat, Confidence.Multiplier(FreshScenarios)));
            return isUnsolved || isRefuted ? EquilibriumKind.None : Solutions.Max(solution => solution.Kind);
        }
    }

    public IEnumerable<int> Seats => Enumerable.Range(0, Whole.Players.Length);

    /// <summary>A player's regret, in units of what is allowed.</summary>
    public double Excess(int seat) => Confirmed[seat].Gain.Mean / Allowed(seat);

    /// <summary>The regret that the tolerance allows a player over the whole run.</summary>
    public double Allowed(int seat)
    {
        var settings = Whole.Settings;
        double[] stakes = [.. Seats.Select(each => Solutions.Sum(solution => solution.Regrets.Searches[each].Stake))];
        double tolerance = Math.Max(settings.MixedTolerance, Converged ? settings.Tolerance : 0);
        double rounding = Solutions.Sum(solution => solution.Regrets.Searches[seat].Rounding);
        return Math.Max(tolerance * Regrets.Scale(stakes, seat), rounding);
    }

    /// <summary>Whether a player's regret is more than so many standard errors above what is allowed.</summary>
    public bool IsBeyond(int seat, double errors) => Confirmed[seat].Gain.Mean - errors * Confirmed[seat].Gain.Se > Allowed(seat);

    /// <summary>Each player over the whole run, with its move there.</summary>
    /// <param name="byGame">A profile for each of the games.</param>
    public ChosenMove[] Joined(IEnumerable<Profile> byGame)
    {
        Profile[] profiles = [.. byGame];
        return [.. Seats.Select(seat => Whole.Join(Games, seat, Array.ConvertAll(profiles, profile => profile[seat])))];
    }
}
