using Windfall.Markets.Games.Searching;
using static System.FormattableString;

namespace Windfall.Markets.Games.Equilibria;

/// <summary>
/// A coarse correlated equilibrium. A linear program weights some profiles so that the largest regret over some deviations is least.
/// Searches add the deviations that it overlooked. New profiles are drawn from the deviations that bind, player by player:
/// against those, they have no regret on average (Hart and Schmeidler, 1989), so some of them must help.
/// </summary>
internal sealed class Correlating(Game game, IEnumerable<Move[]> start)
{
    private const int MostSteps = 160;

    /// <summary>Steps without a lower regret, after which it gives up.</summary>
    private const int Patience = 40;

    private const int ProfilesPerStep = 48;
    private const int DeviationsPerStep = 16;

    /// <summary>A profile or a deviation is dropped after this many steps in which it was of no use.</summary>
    private const int Memory = 12;

    /// <summary>What cannot be cleared counts as this many times the allowed regret.</summary>
    private const double Ruin = 1000;

    private readonly int[] _seats = [.. Enumerable.Range(0, game.Players.Length)];

    /// <summary>Each with the step in which it was last of use, like the deviations.</summary>
    private readonly OrderedDictionary<Move[], int> _profiles = new(start.Distinct(Mixtures.SameProfile).Select(profile => KeyValuePair.Create(profile, 0)), Mixtures.SameProfile);
    private readonly OrderedDictionary<Move, int>[] _deviations = [.. game.Players.Select(player => new OrderedDictionary<Move, int>(Lattice.Coarse(player).Select(move => KeyValuePair.Create(move, 0))))];
    private readonly PlayedProfiles[] _played = [.. game.Players.Select((_, seat) => new PlayedProfiles(game, seat))];

    /// <param name="limit">Of the game's estimated microseconds.</param>
    /// <returns>The mixture with the least regret.</returns>
    public async Task<Play[]?> SolveAsync(Verdict verdict, double limit)
    {
        var (best, least, sinceBetter) = ((Play[]?)null, double.PositiveInfinity, 0);
        for (int step = 0; step < MostSteps && sinceBetter++ < Patience && (step == 0 || game.Spent < limit); step++)
        {
            var labelled = game with { Step = Invariant($"correlating, step {step + 1}") };
            var (plays, binding, promised) = await WeighAsync(labelled, verdict, step);
            var random = game.Random("profiles").At(step);
            verdict = await Verdict.OfAsync(labelled, plays, deviations => BestResponse.GlanceAsync(deviations, Mixtures.Sample(binding[deviations.Seat], 2, random.At(-1 - deviations.Seat))));
            if (Math.Max(verdict.Worst, promised) <= Verdict.Aim)
            {
                // A glance may miss something, so a mixture that could be the answer gets the whole search.
                verdict = await Verdict.OfAsync(labelled, plays);
            }

            double worst = Math.Max(verdict.Worst, promised);
            (best, least, sinceBetter) = worst < least ? (plays, worst, worst < 0.95 * least ? 0 : sinceBetter) : (best, least, sinceBetter);
            if (worst <= Verdict.Aim)
            {
                break;
            }

            foreach (int seat in _seats)
            {
                var overlooked = verdict.Searches[seat].Tried.Where(attempt => attempt.Infeasible is null && attempt.Gain.Mean > Math.Max(promised, 0) * verdict.Allowed(seat))
                    .OrderByDescending(attempt => attempt.Gain.Mean).Take(DeviationsPerStep);
                Renew(_deviations[seat], overlooked.Select(attempt => attempt.Move), step);
            }

            // Once the program has room to spare, more profiles would only take it further from what players do alone.
            Move[][] drawn = [.. _seats.Select(seat => Mixtures.Sample(binding[seat], ProfilesPerStep, random.At(seat)))];
            Renew(_profiles, Enumerable.Range(0, promised > 0 ? ProfilesPerStep : 0).Select(draw => Array.ConvertAll(drawn, own => own[draw])), promised > 0 ? step : -1);
        }

        return best;
    }

    private static void Renew<T>(OrderedDictionary<T, int> known, IEnumerable<T> added, int step)
        where T : notnull
    {
        foreach (var stale in known.Where(entry => entry.Value < step - Memory).ToList())
        {
            known.Remove(stale.Key);
        }

        foreach (var item in added)
        {
            known[item] = step;
        }
    }

    /// <returns>The mixture, by seat the deviations that bind, and the largest regret among the known ones in units of what is allowed.</returns>
    private async Task<(Play[] Plays, (Move Move, double Weight)[][] Binding, double Promised)> WeighAsync(Game labelled, Verdict last, int step)
    {
        Move[][] profiles = [.. _profiles.Keys];
        await PlayedProfiles.PlayAsync(labelled, [.. _seats.Select(seat => _played[seat].Ask(
            profiles.SelectMany(profile => _deviations[seat].Keys.Select(move => profile.With(seat, move)).Prepend(profile))))]);
        profiles = Array.FindAll(profiles, profile => !double.IsNaN(_played[0][profile][0]));

        (int Seat, Move Move)[] rows = [.. _seats.SelectMany(seat => _deviations[seat].Keys.Select(move => (seat, move)))];
        double[] allowed = Array.ConvertAll(_seats, last.Allowed);
        double[][] own = Array.ConvertAll(_seats, seat => Array.ConvertAll(profiles, profile => _played[seat][profile][0]));
        double[][] regrets = Array.ConvertAll(rows, row => profiles.Select((profile, place) =>
            (_played[row.Seat][profile.With(row.Seat, row.Move)][0] - own[row.Seat][place]) / allowed[row.Seat] is var regret && double.IsNaN(regret) ? -Ruin : regret).ToArray());
        var (weights, duals, promised) = FiniteGames.Minimax(regrets, game.Random("pivots").At(step), game.Charge);

        Play[] plays = [.. profiles.Zip(weights, (profile, weight) => new Play(profile, weight)).Where(play => play.Probability > 0)];
        Array.ForEach(plays, play => _profiles[play.Moves] = step);
        foreach (var (row, regret) in rows.Zip(regrets))
        {
            if (regret.Zip(weights, (each, weight) => each * weight).Sum() > promised - 1)
            {
                _deviations[row.Seat][row.Move] = step;
            }
        }

        // A player with no deviation that binds is content, and goes on as it plays.
        var binding = Array.ConvertAll(_seats, seat => rows.Zip(duals).Where(row => row.First.Seat == seat && row.Second > 0)
            .Select(row => (row.First.Move, Weight: row.Second)).OrderBy(row => row.Move, Move.Order).ToArray() is { Length: > 0 } bound ? bound : plays.MovesOf(seat));
        return (plays, binding, promised);
    }
}
