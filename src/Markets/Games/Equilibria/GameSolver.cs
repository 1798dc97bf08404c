namespace Windfall.Markets.Games.Equilibria;

/// <summary>Finds the simplest equilibrium of one game that it can: pure, then mixed, then correlated.</summary>
internal sealed class GameSolver(IPayoffs payoffs, SearchRules rules)
{
    private const int SettlingRounds = 8;
    private const int PairsTried = 3;

    /// <summary>Of the work that mixing may take, for each pair among more than two players.</summary>
    private const double ShareOfPair = 1.0 / 16;

    public Task<TurnPath> TakeTurnsAsync(Profile start, int mostRounds) =>
        new Turns(payoffs, rules, (stakes, seat) => rules.Tolerance * stakes[seat]).PlayAsync(start, mostRounds);

    /// <param name="turns">Where best responses led.</param>
    /// <param name="forMixing">In estimated microseconds.</param>
    public async Task<Solution> SolveAsync(TurnPath turns, double forMixing)
    {
        if (turns.Converged)
        {
            var reached = await MeasureAsync(Mixture.Pure(turns.End));
            if (reached.Worst <= Math.Max(rules.Tolerance / rules.MixedTolerance, 1) * (1 + 1e-9))
            {
                return new(EquilibriumKind.Pure, reached);
            }
        }

        // Play often wanders among moves that differ by little. Then it stops if players move only for gains that matter.
        double Threshold(double[] stakes, int seat) => Regrets.Aim * rules.MixedTolerance * Regrets.Scale(stakes, seat);
        var calmer = await new Turns(payoffs, rules, Threshold).PlayAsync(turns.End, SettlingRounds);
        var pure = Solution.Of(await MeasureAsync(Mixture.Pure(calmer.End)), EquilibriumKind.Pure);
        bool isDone = pure.Kind != EquilibriumKind.None || payoffs.Players.Count == 1;
        return isDone ? pure : await MixAsync(pure.Regrets, turns, calmer, forMixing);
    }

    /// <summary>Every player searches its whole range.</summary>
    public Task<Regrets> MeasureAsync(Mixture play)
    {
        payoffs.Announce("measuring regrets");
        return Regrets.Of(payoffs, play, rules.MixedTolerance).SearchAsync(payoffs);
    }

    private async Task<Solution> MixAsync(Regrets pure, TurnPath turns, TurnPath calmer, double work)
    {
        double end = payoffs.Work.Spent + work;
        bool isDuel = payoffs.Players.Count == 2;
        List<Regrets?> tried = [];

        // Among more than two, it is often only two that keep moving.
        int MovesOf(int seat) => calmer.Profiles.TakeLast(SettlingRounds).Select(profile => profile[seat]).Distinct().Count();
        int[] pair = [.. rules.Order.OrderByDescending(MovesOf).ThenByDescending(pure.Excess).Take(2).Order()];
        var held = calmer.End;
        for (int attempt = 0; attempt < PairsTried && held is not null; attempt++)
        {
            var game = new TwoMixers(payoffs, rules, held, pair);
            var mixed = await MixtureSearch.RunAsync(payoffs, game, pure, isDuel ? end : payoffs.Work.Spent + ShareOfPair * work);
            if (mixed?.ShowEquilibrium == true)
            {
                return Solution.Of(mixed, EquilibriumKind.Mixed);
            }

            tried.Add(isDuel ? mixed : null);
            held = game.Disturbed;
        }

        if (!isDuel)
        {
            var game = new CorrelatedGame(payoffs, rules, [.. turns.Profiles.TakeLast(SettlingRounds), .. calmer.Profiles]);
            tried.Add(await MixtureSearch.RunAsync(payoffs, game, pure, end));
        }

        var least = tried.OfType<Regrets>().MinBy(regrets => regrets.Worst);
        bool beatsPure = least?.Worst < pure.Worst && (await least.SearchAsync(payoffs)).Worst < pure.Worst;
        return Solution.Of(beatsPure ? least! : pure, isDuel ? EquilibriumKind.Mixed : EquilibriumKind.Correlated);
    }
}
