using Windfall.Markets.Games.Searching;

namespace Windfall.Markets.Games.Equilibria;

/// <summary>A mixture, and what each player could gain by leaving it on the scenarios of the search.</summary>
/// <param name="Searches">By seat.</param>
internal sealed record Verdict(Play[] Plays, Deviations[] Searches)
{
    /// <summary>A search goes on until regrets are this far within the tolerance, to leave room for fresh scenarios.</summary>
    public const double Aim = 0.5;

    /// <summary>The largest regret, in units of what is allowed.</summary>
    public double Worst => Enumerable.Range(0, Searches.Length).Max(Excess);

    /// <param name="look">Tries moves for one player.</param>
    public static async Task<Verdict> OfAsync(Game game, Play[] plays, Func<Deviations, Task> look) => new(plays, await game.Bench.InStepAsync(game.Players.Length, async (bench, seat) =>
    {
        var deviations = new Deviations(game with { Bench = bench }, seat, plays);
        await look(deviations);
        await deviations.TryAsync([]);
        return deviations;
    }));

    /// <summary>Every player searches its whole range.</summary>
    public static Task<Verdict> OfAsync(Game game, Play[] plays) => OfAsync(game, plays, deviations => BestResponse.SearchAsync(deviations, isFinal: true));

    /// <summary>A player whose stake is small is held to a tenth of the players' mean.</summary>
    public static double Scale(IReadOnlyList<double> stakes, int seat) => Math.Max(stakes[seat], stakes.Average() / 10);

    public double Allowed(int seat) =>
        Math.Max(Searches[seat].Game.Case.Source.Simulation.MixedTolerance * Scale(Array.ConvertAll(Searches, search => search.Stake), seat), Searches[seat].Rounding);

    /// <summary>A player's regret, in units of what is allowed.</summary>
    public double Excess(int seat) => (Searches[seat].Best?.Gain.Mean ?? 0) / Allowed(seat);
}
