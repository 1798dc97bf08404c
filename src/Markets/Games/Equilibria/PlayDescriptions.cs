using static System.FormattableString;

namespace Windfall.Markets.Games.Equilibria;

/// <summary>Play that was found, in the terms of a result.</summary>
internal static class PlayDescriptions
{
    public static Dictionary<string, PlayerEquilibrium> Players(this FoundPlay found)
    {
        var likeliest = found.Joined(found.Solutions.Select(solution => solution.Play.LikeliestMoves));
        PlayerEquilibrium Describe(int seat) =>
            new(likeliest[seat].Describe(), found.Confirmed[seat].Gain, found.Confirmed[seat].Profit) { AllowedRegret = found.Allowed(seat) };

        return found.Seats.ToDictionary(seat => found.Whole.Players[seat].Id, Describe);
    }

    public static JointPlay[] JointPlays(this FoundPlay found)
    {
        bool isByPeriod = found.Whole.Settings.Actions == ActionTiming.PerPeriod;
        List<JointPlay> plays = [];
        foreach (var (game, solution) in found.Games.Zip(found.Solutions))
        {
            bool joinsPeriods = isByPeriod && game.Periods.Count > 1 && !solution.Play.IsPure;
            foreach (int period in Enumerable.Range(game.Periods.First, isByPeriod ? game.Periods.Count : 1))
            {
                plays.AddRange(solution.Play.Plays.Select((play, draw) => new JointPlay(play.Probability, Actions(game, play.Item, period))
                {
                    Period = isByPeriod ? period : null,
                    Draw = joinsPeriods ? draw : null,
                }));
            }
        }

        return [.. plays];
    }

    /// <summary>The actions at the start and after each round, and those of them that repeat.</summary>
    public static (ActionProfile[] Path, ActionProfile[]? Cycle) Path(this FoundPlay found)
    {
        Profile[] ProfilesAfter(int round) => Array.ConvertAll(found.Turns, turns => turns.After(round));
        ActionProfile Describe(int round) =>
            new(round, found.Joined(ProfilesAfter(round)).ToDictionary(chosen => chosen.Player.Id, chosen => chosen.Describe()));

        ActionProfile[] path = [.. Enumerable.Range(0, found.Rounds + 1).Select(Describe)];
        bool mayCycle = !found.Converged && Array.TrueForAll(found.Turns, turns => turns.RepeatedRound is not null);
        var last = ProfilesAfter(found.Rounds);
        ActionProfile[] cycle = [.. path.SkipWhile(earlier => !ProfilesAfter(earlier.Round).SequenceEqual(last))];
        return (path, mayCycle && cycle.Length > 1 ? cycle : null);
    }

    public static IEnumerable<string> Warnings(this FoundPlay found)
    {
        string where = found.Whole.Case.Where;
        int worst = found.Seats.MaxBy(found.Excess);
        string regret = Invariant($"{found.Whole.Players[worst].Id} can still gain {found.Confirmed[worst].Gain.Mean:N2}, ")
            + Invariant($"where {found.Allowed(worst):N2} is allowed");
        if (found.Kind == EquilibriumKind.None)
        {
            int unsolved = found.Solutions.Count(solution => solution.Kind == EquilibriumKind.None);
            string periods = found.Games.Length > 1 && unsolved > 0 ? Invariant($" for {unsolved} of the {found.Games.Length} periods") : "";
            yield return $"No equilibrium was found{where}{periods} within the search's limits. "
                + $"The figures are those of the play with the least regret: {regret}. "
                + "Narrower ranges, more scenarios or a larger simulation.mixed_tolerance may help.";
        }
        else if (found.IsBeyond(worst, errors: 0))
        {
            yield return $"On fresh scenarios{where}, {regret}. "
                + "The equilibrium was fitted to too few scenarios, or the regret is measured on too few: use more.";
        }
    }

    private static Dictionary<string, IReadOnlyDictionary<string, double>> Actions(Game game, Profile profile, int period) =>
        game.Players.Index().ToDictionary(seat => seat.Item.Id, seat => seat.Item.Describe(profile[seat.Index], period));
}
