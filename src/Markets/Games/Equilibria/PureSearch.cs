namespace Windfall.Markets.Games.Equilibria;

/// <summary>Seeks a pure equilibrium of one game.</summary>
internal sealed class PureSearch(IPayoffs payoffs, SearchRules rules)
{
    private const int SettlingRounds = 8;

    /// <summary>Of the work that is left, for taking turns. The rest is kept for measuring regrets and for mixing.</summary>
    private const double ShareOfTurns = 0.3;

    /// <summary>A better move that is nearer than this share of its range differs by rounding.</summary>
    private const double LeastDistance = 4e-4;

    private const double FinerTolerance = 1e-3;
    private const double ShareOfClosingIn = 0.005;
    private const int RoundsOfClosingIn = 20;

    public Task<TurnPath> TakeTurnsAsync(Profile start, int mostRounds) =>
        TurnsWith((stakes, seat) => rules.Tolerance * stakes[seat]).PlayAsync(start, mostRounds);

    /// <param name="turns">Where best responses led.</param>
    public async Task<Solution> SettleAsync(TurnPath turns)
    {
        if (turns.Converged)
        {
            var reached = await CloseInAsync(await MeasureAsync(Mixture.Pure(turns.End)));
            if (!reached.WereCutShort && reached.Worst <= Math.Max(rules.Tolerance / rules.MixedTolerance, 1) * (1 + 1e-9))
            {
                return new(EquilibriumKind.Pure, reached);
            }
        }

        // Play often wanders among moves that differ by little. Then it stops if players move only for gains that matter.
        var calmer = TurnsWith((stakes, seat) => Regrets.Aim * rules.MixedTolerance * Regrets.Scale(stakes, seat));
        var settled = await calmer.PlayAsync(turns.End, SettlingRounds);
        var regrets = await MeasureAsync(Mixture.Pure(settled.End));
        return Solution.Of(regrets, EquilibriumKind.Pure) with { Visited = [.. turns.Visited, .. settled.Visited, settled.End] };
    }

    /// <summary>Every player searches its whole range.</summary>
    public Task<Regrets> MeasureAsync(Mixture play)
    {
        payoffs.Announce("measuring regrets");
        return Regrets.Of(payoffs, play, rules.MixedTolerance).SearchAsync(payoffs);
    }

    /// <summary>
    /// Where profit is smooth, a gain too small to move for can still leave a bill off by a percent. So play goes on for smaller
    /// gains, and stays where it was unless that settles too.
    /// </summary>
    private async Task<Regrets> CloseInAsync(Regrets reached)
    {
        var settled = reached.Play.LikeliestPlay;
        bool IsAway(Deviations search) => search.Best is { } best
            && best.Gain.Mean > search.Rounding
            && search.Player.Distance(best.Move, settled[search.Seat]) > LeastDistance;

        if (!Array.Exists(reached.Searches, IsAway))
        {
            return reached;
        }

        var finer = rules with { Tolerance = FinerTolerance * rules.Tolerance };
        var briefly = payoffs.Within(ShareOfClosingIn * payoffs.Work.Left);
        var path = await new Turns(briefly, finer, (stakes, seat) => finer.Tolerance * stakes[seat]).PlayAsync(settled, RoundsOfClosingIn);
        return path.Converged && !path.End.Equals(settled) ? await MeasureAsync(Mixture.Pure(path.End)) : reached;
    }

    private Turns TurnsWith(Func<double[], int, double> threshold) =>
        new(payoffs.Within(ShareOfTurns * payoffs.Work.Left), rules, threshold);
}
