using static System.FormattableString;

namespace Windfall.Markets.Games.Equilibria;

/// <summary>Players take turns at best responses until none gains, play repeats itself, or the rounds run out.</summary>
/// <param name="threshold">What a player must gain to move, from the players' stakes as last seen and its seat.</param>
internal sealed class Turns(IPayoffs payoffs, SearchRules rules, Func<double[], int, double> threshold)
{
    private readonly double[] _stakes = new double[payoffs.Players.Count];

    /// <summary>By seat: the last profile at which it chose to stay, which it need not search again.</summary>
    private readonly Profile?[] _contentWith = new Profile?[payoffs.Players.Count];

    public async Task<TurnPath> PlayAsync(Profile start, int mostRounds)
    {
        List<Profile> path = [start];
        while (path.Count <= mostRounds)
        {
            var profile = await PlayRoundAsync(path[^1], round: path.Count);
            if (!path.Contains(profile))
            {
                payoffs.Announce(Invariant($"round {path.Count}, undercutting"));
                profile = await Undercutting.SkipAsync(payoffs, [.. path, profile], rules.Order);
            }

            bool repeats = path.Contains(profile);
            path.Add(profile);
            if (repeats)
            {
                return new(path, path.IndexOf(profile));
            }
        }

        return new(path, RepeatedRound: null);
    }

    private async Task<Profile> PlayRoundAsync(Profile profile, int round)
    {
        foreach (var (turn, seat) in rules.Order.Index())
        {
            if (profile.Equals(_contentWith[seat]))
            {
                continue;
            }

            payoffs.Announce(Invariant($"round {round}, player {turn + 1} of {rules.Order.Length}"));
            if (await BetterMoveAsync(profile, seat) is { } better)
            {
                profile = profile.With(seat, better);
            }
            else
            {
                _contentWith[seat] = profile;
            }
        }

        return profile;
    }

    private async Task<Move?> BetterMoveAsync(Profile profile, int seat)
    {
        var search = new Deviations(payoffs, seat, Mixture.Pure(profile));
        await BestResponse.SearchAsync(search, isFinal: false);
        _stakes[seat] = search.Stake;
        double needed = Math.Max(threshold(_stakes, seat), search.Rounding);
        if (search.Best is not { } best || best.Gain.Mean <= needed)
        {
            return null;
        }

        // What rounding loses must not be worth a further move.
        return await PlainMoves.BestAsync(search, gain => Math.Min(rules.Tolerance / 2 * (search.Stake + gain), gain / 10), isFinal: false);
    }
}
