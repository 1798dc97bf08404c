namespace Windfall.Markets.Games.Equilibria;

/// <summary>Two players mix on a lattice. It adds the points that would do well, and draws closer when those no longer help.</summary>
internal sealed class TwoMixers : NashGame
{
    private const int FewestMoves = 14;
    private const int MostMoves = 560;
    private const double FinestLattice = 1 << 20;

    /// <summary>The lattice is refined once its own points explain less than this share of the regret.</summary>
    private const double LeastShareOnLattice = 0.4;

    /// <summary>The prior's weight on the last equilibrium, so that it stays with that one while the lattice is refined.</summary>
    private const double Inertia = 0.9;

    /// <summary>Payoffs are shaken by this share of the allowed regret.</summary>
    private const double Shake = 1e-3;

    /// <summary>By side: what each of its moves earns against the other's last mixture.</summary>
    private readonly Dictionary<Move, double>[] _worth = [[], []];
    private readonly int _mostMoves;
    private double _fineness = 1;

    /// <param name="mostCells">That its table may have.</param>
    public TwoMixers(IPayoffs payoffs, SearchRules rules, Profile held, int[] mixers, double mostCells)
        : base(payoffs, rules, held, mixers)
    {
        _mostMoves = (int)Math.Clamp(Math.Sqrt(mostCells), FewestMoves, MostMoves);
        _fineness = mixers.Min(seat => Lattice.FinenessFor(payoffs.Players[seat], _mostMoves / 2));
        foreach (var (side, seat) in mixers.Index())
        {
            // A duel owes nothing to where best responses stopped, and so nothing to who moved first.
            Move[] reached = held.Moves.Count > 2 ? [held[seat]] : [];
            Moves[side] = [.. LatticeOf(side).All().Union(reached)];
        }
    }

    public override int MostSteps => 40;

    public override int Patience => 10;

    private int NewMovesPerStep => _mostMoves / 7;

    protected override double[][]? Solve(NormalForm table, double[] allowed, RandomStream random)
    {
        double[][] prior = [PriorOf(0, random), PriorOf(1, random)];
        var found = LemkePath.Solve(table, prior, Shake * allowed.Min(), random, Payoffs.Work);
        for (int side = 0; found is not null && side < 2; side++)
        {
            double WorthOf(int own) => found[1 - side].Select((probability, other) => probability * table.PayoffOf(side, own, other)).Sum();
            _worth[side] = Moves[side].Index().ToDictionary(move => move.Item, move => WorthOf(move.Index));
        }

        return found;
    }

    protected override IEnumerable<Move> Candidates(int side) =>
        Played[side].Keys.SelectMany(move => LatticeOf(side).Around(move)).Except(Moves[side]);

    protected override bool Extend(Regrets regrets, double worst)
    {
        double onLattice = Math.Max(Extend(0, regrets, worst), Extend(1, regrets, worst));
        if (onLattice < LeastShareOnLattice * worst)
        {
            _fineness = Math.Min(2 * _fineness, FinestLattice);
        }

        return true;
    }

    /// <returns>The largest regret among the lattice's points.</returns>
    private double Extend(int side, Regrets regrets, double worst)
    {
        int seat = Mixers[side];
        var search = regrets.Searches[seat];
        double Gain(Move move) => GainOf(move, regrets, seat);

        Move[] nearby = [.. Candidates(side)];
        double leastGain = -Math.Max(worst / 2, Regrets.Aim);
        Move[] promising = [.. nearby.Where(move => Gain(move) > leastGain).OrderByDescending(Gain).Take(NewMovesPerStep)];

        // Some moves must be exact, such as one just under a rival at the cap. With several levers, they also lead to new regions.
        int exact = SearchLever.Of(search.Player).Length > 1 ? 8 : 2;
        var responses = search.Tried.Select(attempt => attempt.Move).Except(nearby).Where(move => Gain(move) > Regrets.Aim);
        Move[] added = [.. promising.Concat(responses.OrderByDescending(Gain).Take(exact)).Except(Moves[side])];

        // Moves that are not played still keep the other from exploiting the mixture, so the best of them stay.
        var ranked = Moves[side].OrderByDescending(Played[side].ContainsKey).ThenByDescending(move => _worth[side][move]);
        int kept = Math.Min(_mostMoves - added.Length, 4 * Played[side].Count + 2 * NewMovesPerStep);
        Moves[side] = [.. ranked.Take(kept), .. added];
        return Math.Max(promising.Select(Gain).DefaultIfEmpty().Max(), 0);
    }

    private Lattice LatticeOf(int side) => new(Payoffs.Players[Mixers[side]], _fineness);

    private double[] PriorOf(int side, RandomStream random)
    {
        var noise = random.At(-1 - side);
        double ofEach = (Played[side].Count > 0 ? 1 - Inertia : 1) / Moves[side].Count;
        return [.. Moves[side].Select((move, place) => Inertia * Played[side].GetValueOrDefault(move) + 2 * ofEach * noise.Uniform(place))];
    }
}
