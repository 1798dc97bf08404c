namespace Windfall.Markets.Games.Equilibria;

/// <summary>A finite game in which some players draw their moves independently, while any others hold theirs.</summary>
/// <param name="held">The moves of those who do not mix.</param>
/// <param name="mixers">Seats. A place among these is a side.</param>
internal abstract class NashGame(IPayoffs payoffs, SearchRules rules, Profile held, int[] mixers) : IGrowingGame
{
    /// <summary>From this many allowed regrets down, the mixture is near enough to ask whether the others would hold still.</summary>
    private const double Roughly = 3;

    /// <summary>Halving the regret makes a mixture far longer, which is not worth it once it is long and this good.</summary>
    private const double GoodEnough = 0.85;

    private const int LongMixture = 1000;
    private const int PlayedMovesSwept = 2;

    /// <summary>What cannot be cleared is this many times the spread of all other payoffs below the worst of them.</summary>
    private const double Ruin = 100;

    private bool _othersHaveLooked = mixers.Length == held.Moves.Count;
    private int _step;

    public string Activity => "mixing";

    public abstract int MostSteps { get; }

    public abstract int Patience { get; }

    /// <summary>The profile with the moves that the others would rather hold, if that is why it gave up.</summary>
    public Profile? Disturbed { get; private set; }

    public bool IsStuck { get; protected set; }

    /// <summary>Null until it has been solved.</summary>
    public Mixture? LastPlay { get; private set; }

    protected IPayoffs Payoffs => payoffs;

    protected int[] Mixers => mixers;

    /// <summary>By side: its actions in the finite game.</summary>
    protected List<Move>[] Moves { get; } = Array.ConvertAll(mixers, _ => new List<Move>());

    /// <summary>By side: the last solution.</summary>
    protected Dictionary<Move, double>[] Played { get; } = Array.ConvertAll(mixers, _ => new Dictionary<Move, double>());

    public async Task<Mixture?> SolveAsync(Regrets last, int step)
    {
        _step = step;
        int[] actions = Array.ConvertAll(Moves, own => own.Count);
        Profile[] cells = [.. NormalForm.Cells(actions).Select(cell => ProfileOf(side => Moves[side][cell[side]]))];
        var profits = await payoffs.ProfitsAsync(cells, mixers);
        var table = new NormalForm(actions, Array.ConvertAll(profits, WithRuin));
        if (Solve(table, Array.ConvertAll(mixers, last.Allowed), rules.Random.For("pivots").At(step)) is not { } found)
        {
            return null;
        }

        for (int side = 0; side < mixers.Length; side++)
        {
            Played[side] = Moves[side].Zip(found[side]).Where(move => move.Second > 0).OrderBy(move => move.First, Move.Order)
                .ToDictionary();
        }

        HashSet<Profile> infeasible = [.. cells.Where((_, cell) => profits[0][cell].Failure is not null)];
        var play = Independently();
        LastPlay = play.Plays.Any(each => infeasible.Contains(each.Item)) ? null : play;
        return LastPlay;
    }

    public async Task RespondAsync(Deviations deviations)
    {
        if (!mixers.Contains(deviations.Seat))
        {
            return;
        }

        int side = Array.IndexOf(mixers, deviations.Seat);
        await deviations.TryAsync(Candidates(side));
        Weighted<Move>[] played = [.. Played[side].Select(move => new Weighted<Move>(move.Key, move.Value))];
        var some = played.Sample(PlayedMovesSwept, rules.Random.For("glances").At(_step));
        await BestResponse.SweepAsync(deviations, deviations.Best is { } best ? [best.Move, .. some] : some);
    }

    public double GoalFor(Mixture play) => play.Count > LongMixture ? GoodEnough : Regrets.Aim;

    public async Task<bool> GrowAsync(Regrets regrets)
    {
        double worst = mixers.Max(regrets.Excess);
        if (!_othersHaveLooked && worst <= Roughly)
        {
            _othersHaveLooked = true;
            await regrets.LookAsync(
                payoffs, search => BestResponse.SweepAsync(search, mixers.Contains(search.Seat) ? [] : [held[search.Seat]]));
        }

        bool Leaves(int seat) => !mixers.Contains(seat) && regrets.Excess(seat) > 1;
        if (rules.Order.Any(Leaves))
        {
            Disturbed = new(held.Moves.Select((move, seat) => Leaves(seat) ? regrets.Searches[seat].Best!.Move : move));
            return false;
        }

        return Extend(regrets, worst);
    }

    /// <param name="allowed">By side: its allowed regret.</param>
    /// <returns>By side and action; null if none was found.</returns>
    protected abstract double[][]? Solve(NormalForm table, double[] allowed, RandomStream random);

    /// <summary>Moves that could join the finite game, to be tried against the last solution.</summary>
    protected abstract IEnumerable<Move> Candidates(int side);

    /// <param name="worst">The mixers' largest regret.</param>
    /// <returns>False if it cannot grow.</returns>
    protected abstract bool Extend(Regrets regrets, double worst);

    /// <summary>In units of what the player is allowed. A move that is infeasible or untried has the lowest.</summary>
    protected static double GainOf(Move move, Regrets regrets, int seat) =>
        regrets.Searches[seat].Find(move) is { IsFeasible: true } attempt
            ? attempt.Gain.Mean / regrets.Allowed(seat)
            : double.NegativeInfinity;

    private static double[] WithRuin(Payoff[] profits)
    {
        double[] known = [.. profits.Select(profit => profit.Mean).Where(double.IsFinite).DefaultIfEmpty()];
        double ruin = known.Min() - Ruin * (known.Max() - known.Min() + 1);
        return Array.ConvertAll(profits, profit => profit.Failure is null ? profit.Mean : ruin);
    }

    private Profile ProfileOf(Func<int, Move> moveOfSide)
    {
        Move[] moves = [.. held.Moves];
        for (int side = 0; side < mixers.Length; side++)
        {
            moves[mixers[side]] = moveOfSide(side);
        }

        return new(moves);
    }

    private Mixture Independently()
    {
        var played = Array.ConvertAll(Played, own => own.ToArray());
        Weighted<Profile> PlayIn(int[] cell) => new(
            ProfileOf(side => played[side][cell[side]].Key),
            cell.Index().Aggregate(1.0, (product, action) => product * played[action.Index][action.Item].Value));

        return new(NormalForm.Cells(Array.ConvertAll(played, own => own.Length)).Select(PlayIn));
    }
}
