using Windfall.Markets.Games.Searching;
using static System.FormattableString;

namespace Windfall.Markets.Games.Equilibria;

/// <summary>
/// A Nash equilibrium of two players, while any others hold their moves. It solves a finite game on a lattice, adds the points
/// that would do well against the result, and draws the lattice closer when those no longer help.
/// </summary>
internal sealed class TwoMixers(Game game, Move[] profile, int[] seats)
{
    private const int MostSteps = 40;

    /// <summary>Steps without a lower regret, after which it gives up.</summary>
    private const int Patience = 10;

    /// <summary>From this many allowed regrets down, the mixture is near enough to ask whether the others would hold still.</summary>
    private const double Roughly = 3;

    private const double GoodEnough = 0.85;
    private const int LongMixture = 1000;
    private const int MostMoves = 560;
    private const int NewMovesPerStep = 80;

    private readonly PlayedProfiles _played = new(game, seats);
    private readonly List<Move>[] _moves = [.. seats.Select(seat => Lattice.Coarse(game.Players[seat]).Append(profile[seat]).Distinct().ToList())];
    private readonly Dictionary<Move, double>[] _last = [[], []];
    private int _level;

    /// <summary>The profile with the moves that others would rather hold, if that is why it gave up.</summary>
    public Move[]? Disturbed { get; private set; }

    /// <param name="limit">Of the game's estimated microseconds.</param>
    /// <returns>The mixture with the least regret of the two, which has yet to be judged for any others.</returns>
    public async Task<Play[]?> SolveAsync(Verdict pure, double limit)
    {
        var (verdict, best, least, sinceBetter) = (pure, (Play[]?)null, double.PositiveInfinity, 0);
        bool isHeld = profile.Length == 2;
        for (int step = 0; step < MostSteps && sinceBetter++ < Patience && (step == 0 || game.Spent < limit); step++)
        {
            var labelled = game with { Step = Invariant($"mixing, step {step + 1}") };
            await PlayedProfiles.PlayAsync(labelled, _played.Ask(from own in _moves[0] from other in _moves[1] select Profile(own, other)));
            if (Solve(verdict, step) is not { } plays)
            {
                continue;
            }

            Move[][] nearby = [.. seats.Select((seat, side) => (Move[])[.. _last[side].Keys.SelectMany(new Lattice(game.Players[seat], _level).Around).Except(_moves[side])])];
            var before = verdict;
            verdict = await Verdict.OfAsync(labelled, plays, deviations =>
                Array.IndexOf(seats, deviations.Seat) is >= 0 and int side ? LookAsync(deviations, side, nearby[side], before.Allowed(deviations.Seat), step) : Task.CompletedTask);
            double worst = seats.Max(verdict.Excess);
            (best, least, sinceBetter) = worst < least ? (plays, worst, worst < 0.9 * least ? 0 : sinceBetter) : (best, least, sinceBetter);
            if (!isHeld && worst <= Roughly)
            {
                isHeld = true;
                if ((Disturbed = await DisturbAsync(labelled, plays)) is not null)
                {
                    return null;
                }
            }

            // Halving the regret makes the mixture four times as long, which is not worth it once it is long and good enough.
            if (worst <= Verdict.Aim || (worst <= GoodEnough && plays.Length > LongMixture))
            {
                break;
            }

            Extend(verdict, nearby, worst);
        }

        return best;
    }

    private Move[] Profile(Move first, Move second) => profile.With(seats[0], first).With(seats[1], second);

    /// <returns>Null if no other player gains much by moving.</returns>
    private async Task<Move[]?> DisturbAsync(Game labelled, Play[] plays)
    {
        var verdict = await Verdict.OfAsync(labelled, plays, deviations => seats.Contains(deviations.Seat) ? Task.CompletedTask : BestResponse.GlanceAsync(deviations, [profile[deviations.Seat]]));
        return verdict.Worst <= 1 ? null : [.. profile.Select((move, seat) => verdict.Excess(seat) <= 1 ? move : verdict.Searches[seat].Best!.Move)];
    }

    private async Task LookAsync(Deviations deviations, int side, Move[] nearby, double allowed, int step)
    {
        await deviations.TryAsync(nearby);
        var played = Mixtures.Sample([.. _last[side].Select(move => (move.Key, move.Value))], 2, game.Random("glances").At(step));
        await BestResponse.GlanceAsync(deviations, deviations.Best is { } best ? [best.Move, .. played] : played);

        // A glance may miss something, so a mixture that could be the answer gets the whole search.
        if (!(deviations.Best?.Gain.Mean > GoodEnough * allowed))
        {
            await BestResponse.SearchAsync(deviations, isFinal: true);
        }
    }

    /// <summary>Of a move of the finite game, against the other's last mixture.</summary>
    private double Worth(int side, Move move) => _last[1 - side].Sum(other => other.Value * _played[side == 0 ? Profile(move, other.Key) : Profile(other.Key, move)][side]);

    private Play[]? Solve(Verdict verdict, int step)
    {
        double[][][] payoffs = [.. _moves.Select((own, side) => own.Select(move => _moves[1 - side].Select(other => _played[side == 0 ? Profile(move, other) : Profile(other, move)][side]).ToArray()).ToArray())];
        foreach (double[][] own in payoffs)
        {
            // What cannot be cleared is far worse than anything else.
            double[] known = [.. own.SelectMany(row => row).Where(double.IsFinite).DefaultIfEmpty()];
            double ruin = known.Min() - 100 * (known.Max() - known.Min() + 1);
            Array.ForEach(own, row => Array.ConvertAll(row, payoff => double.IsNaN(payoff) ? ruin : payoff).CopyTo(row, 0));
        }

        // It starts from the last equilibrium, so that it stays with that one while the lattice is refined.
        var random = game.Random("pivots").At(step);
        double[][] prior = [.. _moves.Select((own, side) => own.Select((move, place) =>
            0.9 * _last[side].GetValueOrDefault(move) + (_last[side].Count > 0 ? 0.1 : 1) * 2 * random.At(-1 - side).Uniform(place) / own.Count).ToArray())];
        if (FiniteGames.Nash(payoffs, prior, 1e-3 * seats.Min(verdict.Allowed), random, game.Charge) is not { } found)
        {
            return null;
        }

        for (int side = 0; side < 2; side++)
        {
            _last[side] = _moves[side].Zip(found[side]).Where(move => move.Second > 0).OrderBy(move => move.First, Move.Order).ToDictionary();
        }

        Play[] plays = [.. from first in _last[0] from second in _last[1] select new Play(Profile(first.Key, second.Key), first.Value * second.Value)];
        return Array.Exists(plays, play => double.IsNaN(_played[play.Moves][0])) ? null : plays;
    }

    private void Extend(Verdict verdict, Move[][] nearby, double worst)
    {
        double onLattice = 0;
        foreach (var (side, seat) in seats.Index())
        {
            var (search, allowed) = (verdict.Searches[seat], verdict.Allowed(seat));
            double Gain(Move move) => search[move].Infeasible is null ? search[move].Gain.Mean / allowed : double.NegativeInfinity;
            Move[] promising = [.. nearby[side].Where(move => Gain(move) > -Math.Max(worst / 2, 0.5)).OrderByDescending(Gain).Take(NewMovesPerStep)];
            onLattice = Math.Max(onLattice, promising.Select(Gain).DefaultIfEmpty().Max());

            // Some moves must be exact, such as one just under a rival at the cap. With several levers, they also lead to new regions.
            int exact = verdict.Excess(seat) <= Verdict.Aim ? 0 : Dial.Of(game.Players[seat]).Length > 1 ? 8 : 2;
            var responses = search.Tried.Select(attempt => attempt.Move).Except(nearby[side]).Where(move => Gain(move) > Verdict.Aim).OrderByDescending(Gain).Take(exact);
            Move[] added = [.. promising.Concat(responses).Except(_moves[side])];

            // Moves that are not played still keep the other from exploiting the mixture, so the best of them stay.
            var kept = _moves[side].OrderByDescending(move => _last[side].ContainsKey(move)).ThenByDescending(move => Worth(side, move));
            _moves[side] = [.. kept.Take(Math.Min(MostMoves - added.Length, 4 * _last[side].Count + 2 * NewMovesPerStep)), .. added];
        }

        _level += onLattice < 0.4 * worst && _level < 20 ? 1 : 0;
    }
}
