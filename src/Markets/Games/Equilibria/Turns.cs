using static System.FormattableString;

namespace Windfall.Markets.Games.Equilibria;

/// <summary>Players take turns at best responses until none gains, play repeats itself, or the rounds or the work run out.</summary>
/// <param name="threshold">What a player must gain to move, from the players' stakes as last seen and its seat.</param>
internal sealed class Turns(IPayoffs payoffs, SearchRules rules, Func<double[], int, double> threshold)
{
    /// <summary>Beyond so many rounds and this share of its work, play goes on only while it is closing in.</summary>
    private const int RoundsOfWandering = 12;
    private const double ShareForWandering = 0.03;

    /// <summary>It is closing in if a round's largest gain is below this share of that of every round before.</summary>
    private const double ClosingIn = 0.8;

    private readonly double[] _stakes = new double[payoffs.Players.Count];

    /// <summary>By seat: what it could gain at its last turn.</summary>
    private readonly double[] _gains = new double[payoffs.Players.Count];

    /// <summary>By seat: the last profile at which it chose to stay, which it need not search again.</summary>
    private readonly Profile?[] _contentWith = new Profile?[payoffs.Players.Count];
    private readonly List<Profile> _visited = [];
    private bool _wasCutShort;

    public async Task<TurnPath> PlayAsync(Profile start, int mostRounds)
    {
        List<Profile> path = [start];
        double leastRegret = double.PositiveInfinity;
        bool goesOn = true;
        while (goesOn && path.Count <= mostRounds)
        {
            var profile = await PlayRoundAsync(path[^1], round: path.Count);
            if (!path.Contains(profile))
            {
                payoffs.Announce(Invariant($"round {path.Count}, undercutting"));
                profile = await Undercutting.SkipAsync(payoffs, [.. path, profile], rules.Order);
            }

            double regret = rules.Order.Max(Excess);
            payoffs.EndRound(regret);
            bool repeats = path.Contains(profile) && !_wasCutShort;
            path.Add(profile);
            if (repeats)
            {
                return new(path, path.IndexOf(profile)) { Visited = _visited };
            }

            // Markups on a large network have so many teeth of profit that wandering seldom ends.
            bool isScanned = rules.Order.All(seat => CurveResponse.ScannedLineOf(payoffs, seat) is not null);
            bool isEarly = path.Count <= RoundsOfWandering && !(isScanned && regret > 1);
            bool mayWander = isEarly || payoffs.Work.Spent < ShareForWandering * payoffs.Work.Limit;
            goesOn = !_wasCutShort && (mayWander || regret < ClosingIn * leastRegret);
            leastRegret = Math.Min(leastRegret, regret);
        }

        return new(path, RepeatedRound: null) { Visited = _visited };
    }

    private double Excess(int seat) => _gains[seat] / Math.Max(rules.MixedTolerance * Regrets.Scale(_stakes, seat), 1e-6);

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
                _visited.Add(profile);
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
        var line = CurveResponse.ScannedLineOf(payoffs, seat);
        if (line is not null && await ClearGainAsync(profile, seat, line) is { } onCurve)
        {
            return onCurve;
        }

        var search = new Deviations(payoffs, seat, Mixture.Pure(profile));
        await BestResponse.SearchAsync(search, isFinal: false);
        _stakes[seat] = search.Stake;
        _gains[seat] = Math.Max(search.Best?.Gain.Mean ?? 0, 0);
        _wasCutShort |= search.WasCutShort;
        double needed = Math.Max(threshold(_stakes, seat), search.Rounding);
        if (search.Best is not { } best || best.Gain.Mean <= needed)
        {
            return null;
        }

        if (line is not null)
        {
            return best.Move;
        }

        // What rounding loses must not be worth a further move.
        return await PlainMoves.BestAsync(search, gain => Math.Min(rules.Tolerance / 2 * (search.Stake + gain), gain / 10));
    }

    /// <summary>The peak of a scan, if it gains more than the scan could be off by. Playing it first would take another step.</summary>
    private async Task<Move?> ClearGainAsync(Profile profile, int seat, MoveLine line)
    {
        if (payoffs.Work.Left < payoffs.Lines.TrialsOfCurve(seat, line) * payoffs.TrialCost(payoffs.Scenarios))
        {
            return null;
        }

        var curve = (await payoffs.Lines.CurvesAsync(seat, [profile.RivalsOf(seat)], [line]))[0][0];
        double profit = curve.At(line.PlaceOf(profile[seat]));
        if (double.IsNaN(profit))
        {
            return null;
        }

        double peak = curve.Peaks().First();
        _stakes[seat] = await payoffs.StakeAsync(seat, Mixture.Pure(profile), profit);
        _gains[seat] = curve.At(peak) - profit;
        return Excess(seat) > Regrets.Aim && _gains[seat] > threshold(_stakes, seat) ? line.At(peak) : null;
    }
}
