using static System.FormattableString;

namespace Windfall.Markets.Games.Equilibria;

/// <summary>Play that was found, in the terms of a result.</summary>
internal static class PlayDescriptions
{
    /// <param name="atLimit">By seat: the levers that would gain beyond their ranges, if that was tried.</param>
    /// <param name="change">From truthful bids, if that was broken down.</param>
    public static Dictionary<string, PlayerEquilibrium> Players(this FoundPlay found, string[][]? atLimit = null, RowChange? change = null)
    {
        var likeliest = found.Joined(found.Solutions.Select(solution => solution.Play.LikeliestMoves));
        PlayerEquilibrium Describe(int seat) => new(likeliest[seat].Describe(), found.Confirmed[seat].Gain, found.Confirmed[seat].Profit)
        {
            AllowedRegret = found.Allowed(seat),
            AtLimit = atLimit?[seat],
            Free = likeliest[seat].Player.Free is null ? null : true,
            BySource = change?.BySource(found.Whole.Case.MembersOf(likeliest[seat].Player.Holder)),
            Redispatched = change?.Redispatched(found.Whole.Case.MembersOf(likeliest[seat].Player.Holder)),
        };

        return found.Whole.SeatsAsWritten.ToDictionary(seat => found.Whole.Players[seat].Id, Describe);
    }

    public static JointPlay[] JointPlays(this FoundPlay found)
    {
        bool isByPeriod = found.Whole.IsByPeriod;
        int[] seats = found.Whole.SeatsAsWritten;
        List<JointPlay> plays = [];
        foreach (var (game, solution) in found.Games.Zip(found.Solutions))
        {
            bool joinsPeriods = isByPeriod && game.Periods.Count > 1 && !solution.Play.IsPure;
            foreach (int period in Enumerable.Range(game.Periods.First, isByPeriod ? game.Periods.Count : 1))
            {
                plays.AddRange(
                    solution.Play.Plays.Select((play, draw) => new JointPlay(play.Probability, Actions(game, seats, play.Item, period))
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
        int[] seats = found.Whole.SeatsAsWritten;
        Profile[] ProfilesAfter(int round) => Array.ConvertAll(found.Turns, turns => turns.After(round));
        ActionProfile Describe(int round)
        {
            var moves = found.Joined(ProfilesAfter(round));
            return new(round, seats.ToDictionary(seat => moves[seat].Player.Id, seat => moves[seat].Describe()));
        }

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
            bool wasCutShort = Array.Exists(found.Solutions, solution => solution.Regrets.WereCutShort);
            int unsolved = found.Solutions.Count(solution => solution.Kind == EquilibriumKind.None);
            string periods = found.Games.Length > 1 && unsolved > 0
                ? Invariant($" for {unsolved} of the {found.Games.Length} periods")
                : "";
            yield return $"No equilibrium was found{where}{periods} within the search's limits. "
                + $"The figures are those of the play with the least regret: {regret}. "
                + (wasCutShort ? "The effort ran out before every range was searched, so the true regrets may be larger. " : "")
                + "A larger simulation.effort or simulation.mixed_tolerance, narrower ranges or more scenarios may help.";
        }
        else if (found.IsBeyond(worst, errors: 0))
        {
            yield return $"On fresh scenarios{where}, {regret}. "
                + "The equilibrium was fitted to too few scenarios, or the regret is measured on too few: use more.";
        }
    }

    public static IEnumerable<string> WarningsOfFreeOffers(this FoundPlay found)
    {
        var whole = found.Whole;
        var isFree = found.Seats.ToLookup(seat => whole.Players[seat].Free is not null);
        if (isFree[true].Any() && isFree[false].Any() && whole.Settings.Actions == ActionTiming.Constant && whole.Periods.Count > 1)
        {
            yield return "Free offers are made anew in each period, so the other players choose their levers by period too.";
        }

        bool IsProven(int seat) => Array.TrueForAll(found.Confirmed[seat].Responses, response => response.Search.GainBound is not null);
        if (!isFree[true].All(IsProven))
        {
            yield return $"The regrets of free offers{whole.Case.Where} are the largest that were found, with no proof that none is larger.";
        }
    }

    private static Dictionary<string, IReadOnlyDictionary<string, double>> Actions(Game game, int[] seats, Profile profile, int period) =>
        seats.ToDictionary(seat => game.Players[seat].Id, seat => game.Players[seat].Describe(profile[seat], period));
}
