namespace Windfall.Markets.Games.Equilibria;

/// <summary>The play of one game, and what sort of equilibrium it is on the scenarios of the search.</summary>
internal sealed record Solution(EquilibriumKind Kind, Verdict Verdict)
{
    private const int SettlingRounds = 8;
    private const int PairsTried = 3;

    /// <summary>The simplest equilibrium that can be found: pure, then mixed, then correlated.</summary>
    /// <param name="turns">Where best responses led.</param>
    /// <param name="limit">The estimated microseconds that mixing may take.</param>
    public static async Task<Solution> FindAsync(Game game, TakingTurns turns, int[] order, double limit)
    {
        var settings = game.Case.Source.Simulation;
        var (profile, settled) = (turns.Path[^1], turns.Converged);
        game = game with { Step = "measuring regrets" };
        if (settled && await Verdict.OfAsync(game, Mixtures.Pure(profile)) is var reached && reached.Worst <= Math.Max(settings.Tolerance / settings.MixedTolerance, 1) * (1 + 1e-9))
        {
            return new(EquilibriumKind.Pure, reached);
        }

        // Play often wanders among moves that differ by little. Then it stops if players move only for gains that matter.
        var calmer = await TakingTurns.PlayAsync(game, profile, order, SettlingRounds, (stakes, seat) => Verdict.Aim * settings.MixedTolerance * Verdict.Scale(stakes, seat));
        var least = await Verdict.OfAsync(game, Mixtures.Pure(profile = calmer.Path[^1]));
        if (least.Worst <= 1 || game.Players.Length == 1)
        {
            return new(least.Worst <= 1 ? EquilibriumKind.Pure : EquilibriumKind.None, least);
        }

        var (pure, end) = (least, game.Spent + limit);
        async Task<Verdict?> JudgeAsync(Play[]? plays)
        {
            var verdict = plays is null ? null : await Verdict.OfAsync(game, plays);
            least = verdict?.Worst < least.Worst ? verdict : least;
            return verdict;
        }

        // Among more than two, it is often only two that keep moving.
        int Moves(int seat) => calmer.Path.TakeLast(SettlingRounds).Select(round => round[seat]).Distinct().Count();
        int[] pair = [.. order.OrderByDescending(Moves).ThenByDescending(pure.Excess).Take(2).Order()];
        bool isDuel = game.Players.Length == 2;
        for (int attempt = 0; attempt < (isDuel ? 1 : PairsTried); attempt++)
        {
            var mixers = new TwoMixers(game, profile, pair);
            if (await JudgeAsync(await mixers.SolveAsync(pure, isDuel ? end : game.Spent + limit / 16)) is { Worst: <= 1 } mixed)
            {
                return new(mixed.Plays.Length == 1 ? EquilibriumKind.Pure : EquilibriumKind.Mixed, mixed);
            }

            if ((profile = mixers.Disturbed) is null)
            {
                break;
            }
        }

        var correlated = isDuel ? null : await JudgeAsync(await new Correlating(game, [.. turns.Path.TakeLast(SettlingRounds), .. calmer.Path]).SolveAsync(least, end));
        return correlated?.Worst <= 1 ? new(correlated.Plays.Length == 1 ? EquilibriumKind.Pure : EquilibriumKind.Correlated, correlated) : new(EquilibriumKind.None, least);
    }
}
