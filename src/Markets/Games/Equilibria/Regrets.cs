namespace Windfall.Markets.Games.Equilibria;

/// <summary>Some play, and what each player could gain by leaving it on the scenarios of the search.</summary>
/// <param name="Searches">By seat.</param>
/// <param name="Tolerance">The share of its stake that a player may be able to gain.</param>
internal sealed record Regrets(Mixture Play, Deviations[] Searches, double Tolerance)
{
    /// <summary>A search goes on until regrets are this far within the tolerance, to leave room for fresh scenarios.</summary>
    public const double Aim = 0.5;

    /// <summary>The largest regret, in units of what is allowed.</summary>
    public double Worst => Enumerable.Range(0, Searches.Length).Max(Excess);

    /// <summary>Whether every player has searched its whole range.</summary>
    public bool AreSearched => Array.TrueForAll(Searches, search => search.IsSearched);

    public bool WereCutShort => Array.Exists(Searches, search => search.WasCutShort);

    public bool ShowEquilibrium => AreSearched && !WereCutShort && Worst <= 1;

    /// <summary>Before anything has been tried.</summary>
    public static Regrets Of(IPayoffs payoffs, Mixture play, double tolerance) =>
        new(play, [.. payoffs.Players.Select((_, seat) => new Deviations(payoffs, seat, play))], tolerance);

    /// <summary>A player whose stake is small is held to a tenth of the players' mean.</summary>
    public static double Scale(IReadOnlyList<double> stakes, int seat) => Math.Max(stakes[seat], stakes.Average() / 10);

    /// <summary>All players respond at once.</summary>
    /// <param name="respond">Tries moves for one player.</param>
    public async Task<Regrets> LookAsync(IPayoffs payoffs, Func<Deviations, Task> respond)
    {
        await payoffs.InStepAsync(Searches.Length, async (own, seat) =>
        {
            var search = Searches[seat];
            search.Payoffs = own;
            await respond(search);
            await search.TryAsync([]);
            return search;
        });
        return this;
    }

    /// <summary>Every player searches its whole range, unless it has done so.</summary>
    public Task<Regrets> SearchAsync(IPayoffs payoffs) =>
        LookAsync(payoffs, search => search.IsSearched ? Task.CompletedTask : BestResponse.SearchAsync(search, isFinal: true));

    public double Allowed(int seat)
    {
        double[] stakes = Array.ConvertAll(Searches, search => search.Stake);
        return Math.Max(Tolerance * Scale(stakes, seat), Searches[seat].Rounding);
    }

    /// <summary>A player's regret, in units of what is allowed.</summary>
    public double Excess(int seat) => (Searches[seat].Best?.Gain.Mean ?? 0) / Allowed(seat);
}
