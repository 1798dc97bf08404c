using Windfall.Markets.Games.Searching;
using static System.FormattableString;

namespace Windfall.Markets.Games.Equilibria;

/// <summary>Players take turns at best responses until none gains, play repeats itself, or the rounds run out.</summary>
/// <param name="Path">The moves at the start and after each round.</param>
/// <param name="Repeats">The earlier round that the last one repeats, or −1.</param>
internal sealed record TakingTurns(List<Move[]> Path, int Repeats)
{
    public int Rounds => Path.Count - 1;

    public bool Converged => Repeats == Rounds - 1;

    /// <param name="order">The seats, as they take turns.</param>
    /// <param name="threshold">What a player must gain to move, from the players' stakes as last seen and its seat.</param>
    public static async Task<TakingTurns> PlayAsync(Game game, Move[] start, int[] order, int mostRounds, Func<double[], int, double> threshold)
    {
        List<Move[]> path = [start];
        double[] stakes = new double[start.Length];

        // By seat: the last profile at which it chose to stay, which it need not search again.
        var content = new Move[start.Length][];
        int repeats;
        do
        {
            var profile = path[^1];
            foreach (var (turn, seat) in order.Index().Where(entry => content[entry.Item] != profile))
            {
                var step = game with { Step = Invariant($"round {path.Count}, player {turn + 1} of {order.Length}") };
                var search = await BestResponse.SearchAsync(new(step, seat, Mixtures.Pure(profile)), isFinal: false);
                stakes[seat] = search.Stake;
                double needed = Math.Max(threshold(stakes, seat), search.Rounding);
                if (search.Best?.Gain.Mean > needed)
                {
                    // What rounding loses must not be worth a further move.
                    double share = game.Case.Source.Simulation.Tolerance / 2;
                    profile = profile.With(seat, (await BestResponse.PlainestAsync(search, best => Math.Min(share * (search.Stake + best.Gain.Mean), best.Gain.Mean / 10)))!.Move);
                }
                else
                {
                    content[seat] = profile;
                }
            }

            if (!path.Contains(profile, Mixtures.SameProfile))
            {
                profile = await Undercutting.SkipAsync(game with { Step = Invariant($"round {path.Count}, undercutting") }, [.. path, profile], order);
            }

            repeats = path.FindIndex(earlier => Mixtures.SameProfile.Equals(earlier, profile));
            path.Add(profile);
        }
        while (repeats < 0 && path.Count <= mostRounds);

        return new(path, repeats);
    }

    /// <summary>Play that has ended stays where it is, or goes on round its cycle.</summary>
    public Move[] After(int round) => round <= Rounds ? Path[round] : Repeats < 0 ? Path[^1] : Path[Repeats + (round - Repeats) % (Rounds - Repeats)];
}
