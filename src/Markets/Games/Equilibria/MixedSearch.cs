namespace Windfall.Markets.Games.Equilibria;

/// <summary>Where a game has no pure equilibrium, seeks Nash play of two, then of more, and only then correlated play.</summary>
/// <param name="pure">The pure play that came nearest.</param>
internal sealed class MixedSearch(IPayoffs payoffs, SearchRules rules, Solution pure)
{
    private const int PairsTried = 3;

    /// <summary>Who has moved within so many moves for each player is still moving.</summary>
    private const int RecentMoves = 4;

    // Shares of the work that is left. The rest is kept for searching the last play in full.
    private const double ShareOfLastTry = 0.6;
    private const double ShareOfPair = 0.02;
    private const double ShareOfMany = 0.06;

    /// <summary>A table may take this share of the work of its whole search.</summary>
    private const double ShareOfTable = 0.15;

    /// <summary>A longer mixture would make a result of tens of megabytes.</summary>
    private const int MostCellsOfMany = 70_000;

    /// <summary>Two players with a smaller table seldom come within the tolerance.</summary>
    private const int FewestCellsOfPair = 1600;

    /// <summary>Profiles drawn from the last Nash play, which keep independent play among the correlated.</summary>
    private const int IndependentDraws = 96;

    private Mixture? _lastNash;

    private Profile Held => pure.Play.LikeliestPlay;

    private int Seats => payoffs.Players.Count;

    /// <summary>If everybody mixes, nothing is left of the start, so a further one would only find the same.</summary>
    private bool IsFurtherStart => rules.Weakest == EquilibriumKind.Mixed;

    public async Task<Solution> RunAsync()
    {
        if (Seats == 2)
        {
            if (IsFurtherStart)
            {
                return pure;
            }

            double work = ShareOfLastTry * payoffs.Work.Left;
            var duel = new TwoMixers(payoffs, rules, Held, [0, 1], CellsFor(work));
            return await BetterOfAsync(await MixtureSearch.RunAsync(payoffs, duel, pure.Regrets, work), EquilibriumKind.Mixed);
        }

        if ((await TryPairAsync() ?? await TryManyAsync()) is { } nash)
        {
            return Solution.Of(nash, EquilibriumKind.Mixed);
        }

        if (rules.Weakest < EquilibriumKind.Correlated)
        {
            return pure;
        }

        var independent = _lastNash?.Plays.Sample(IndependentDraws, rules.Random.For("independent")) ?? [];
        var game = new CorrelatedGame(payoffs, rules, [.. pure.Visited, .. independent], pure.Regrets);
        var correlated = await MixtureSearch.RunAsync(payoffs, game, pure.Regrets, ShareOfLastTry * payoffs.Work.Left);
        return await BetterOfAsync(correlated, EquilibriumKind.Correlated) with { FiniteGame = game.Table };
    }

    /// <summary>Among more than two, it is often only two that keep moving.</summary>
    private async Task<Regrets?> TryPairAsync()
    {
        int[] pair = [.. rules.Order.OrderByDescending(MovesOf).ThenByDescending(pure.Regrets.Excess).Take(2).Order()];
        bool onlyTwoMove = rules.Order.Count(IsMoving) <= 2;
        double work = (onlyTwoMove ? ShareOfMany : ShareOfPair) * payoffs.Work.Left;
        var held = onlyTwoMove || CellsFor(work) >= FewestCellsOfPair ? Held : null;
        for (int attempt = 0; attempt < PairsTried && held is not null; attempt++)
        {
            var game = new TwoMixers(payoffs, rules, held, pair, work / payoffs.TrialCost(payoffs.Scenarios));
            if (await MixtureSearch.RunAsync(payoffs, game, pure.Regrets, work) is { ShowEquilibrium: true } found)
            {
                return found;
            }

            held = game.Disturbed;
        }

        return null;
    }

    /// <summary>Those who keep moving, and then also whoever would not hold still against them.</summary>
    private async Task<Regrets?> TryManyAsync()
    {
        int[] mixers = [.. rules.Order.OrderByDescending(MovesOf).Take(Math.Max(rules.Order.Count(IsMoving), 3)).Order()];
        while (true)
        {
            double work = ShareOfMany * payoffs.Work.Left;
            double cells = Math.Min(CellsFor(work), MostCellsOfMany);

            bool isRepeat = mixers.Length == Seats && IsFurtherStart;
            if (isRepeat || cells < Math.Pow(ManyMixers.FewestMoves, mixers.Length))
            {
                return null;
            }

            var game = new ManyMixers(payoffs.Within(work), rules, Held, mixers, cells);
            var found = await MixtureSearch.RunAsync(payoffs, game, pure.Regrets, work);
            _lastNash = game.LastPlay ?? _lastNash;
            if (found?.ShowEquilibrium == true || game.Disturbed is not { } disturbed)
            {
                return found?.ShowEquilibrium == true ? found : null;
            }

            mixers = [.. rules.Order.Where(seat => mixers.Contains(seat) || !disturbed[seat].Equals(Held[seat])).Order()];
        }
    }

    private async Task<Solution> BetterOfAsync(Regrets? mixed, EquilibriumKind kind)
    {
        bool beatsPure = mixed?.Worst < pure.Regrets.Worst && (await mixed.SearchAsync(payoffs)).Worst < pure.Regrets.Worst;
        return beatsPure ? Solution.Of(mixed!, kind) : pure;
    }

    private double CellsFor(double work) => ShareOfTable * work / payoffs.TrialCost(payoffs.Scenarios);

    private int MovesOf(int seat) => pure.Visited.TakeLast(RecentMoves * Seats).Select(profile => profile[seat]).Distinct().Count();

    private bool IsMoving(int seat) => MovesOf(seat) > 1 || pure.Regrets.Excess(seat) > 1;
}
