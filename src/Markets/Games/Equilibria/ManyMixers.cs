namespace Windfall.Markets.Games.Equilibria;

/// <summary>
/// Three or more players mix. Their table grows with the product of their moves, so each step starts afresh on a closer lattice,
/// with only the points next to what was played.
/// </summary>
internal sealed class ManyMixers : NashGame
{
    /// <summary>With fewer moves for each, a table cannot come near any tolerance.</summary>
    public const int FewestMoves = 12;

    /// <summary>The first table only has to show where the players mix.</summary>
    private const int FirstMoves = 21;

    private const double MostRefinement = 3;
    private const double LeastRefinement = 1.1;

    /// <summary>Regret falls about as the lattice's spacing does. It is refined by this much more than that would need.</summary>
    private const double Margin = 1.3;

    /// <summary>It gives up where a lattice would have to be this many times closer than any that fits.</summary>
    private const double MostShortfall = 4;

    private readonly double _mostCells;
    private double _fineness;

    /// <param name="mostCells">That its table may have.</param>
    public ManyMixers(IPayoffs payoffs, SearchRules rules, Profile held, int[] mixers, double mostCells)
        : base(payoffs, rules, held, mixers)
    {
        _mostCells = mostCells;
        double moves = Math.Min(Math.Pow(mostCells, 1.0 / mixers.Length), FirstMoves);
        _fineness = mixers.Min(seat => Lattice.FinenessFor(payoffs.Players[seat], moves));
        foreach (var (side, seat) in mixers.Index())
        {
            Moves[side] = [.. new Lattice(payoffs.Players[seat], _fineness).All()];
        }
    }

    public override int MostSteps => 8;

    public override int Patience => 3;

    protected override double[][]? Solve(NormalForm table, double[] allowed, RandomStream random)
    {
        double[][] scaled = [.. table.Payoffs.Zip(allowed, (payoffs, unit) => Array.ConvertAll(payoffs, payoff => payoff / unit))];
        var found = LogitPath.Solve(table with { Payoffs = scaled }, Payoffs.Work);
        IsStuck = found is null;
        return found;
    }

    protected override IEnumerable<Move> Candidates(int side) => [];

    protected override bool Extend(Regrets regrets, double worst)
    {
        double wanted = Math.Clamp(Margin * worst, LeastRefinement, MostRefinement);
        for (double refinement = wanted; refinement >= Math.Max(worst / MostShortfall, 1); refinement /= LeastRefinement)
        {
            List<Move>[] moves = [.. Mixers.Select((_, side) => MovesOn(refinement * _fineness, side, regrets))];
            if (moves.Aggregate(1.0, (cells, own) => cells * own.Count) <= _mostCells)
            {
                _fineness *= refinement;
                moves.CopyTo(Moves, 0);
                return true;
            }
        }

        return false;
    }

    /// <summary>The points within one of the last lattice's steps from what was played, or from the best response to it.</summary>
    private List<Move> MovesOn(double fineness, int side, Regrets regrets)
    {
        var search = regrets.Searches[Mixers[side]];
        var lattice = new Lattice(search.Player, fineness);
        int reach = (int)Math.Ceiling(fineness / _fineness / 2);
        Move[] response = search.Best is { } best ? [best.Move] : [];
        return [.. Played[side].Keys.Concat(response).SelectMany(move => lattice.Around(move, reach)).Distinct().Order(Move.Order)];
    }
}
