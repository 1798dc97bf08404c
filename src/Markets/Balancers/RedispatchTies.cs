namespace Windfall.Markets.Balancers;

/// <summary>Shares a redispatch between offers at the same price as the merit order would, as far as the lines allow.</summary>
internal sealed class RedispatchTies(LinearProgram program, RedispatchModel model)
{
    private const double Tolerance = BalancingOffer.Tolerance;

    private readonly double[] _moves = new double[model.Moves.Count];
    private readonly TiePool _pool = new();
    private MarketHour? _market;

    public void Load(MarketHour market) => _market = market;

    /// <param name="limits">By offer.</param>
    /// <param name="prices">By bus: the optimum's duals.</param>
    /// <returns>By offer: MW moved, until the next call.</returns>
    public double[] Share(LpSolution optimum, double[] limits, double[] prices, ReadOnlySpan<double> actual, ReadOnlySpan<double> injections)
    {
        for (int index = 0; index < _moves.Length; index++)
        {
            _moves[index] = optimum[model.Moves[index]];
        }

        if (_pool.Find(model.OfferSpan, limits, prices) && _pool.Pool(model.OfferSpan, limits, _moves) && !LinesCanCarry())
        {
            ShareWithinLines(optimum, actual, injections);
        }

        return _moves;
    }

    private bool LinesCanCarry()
    {
        using var scope = program.Temporarily();
        _pool.Marginal.ForEach(index => model.Moves[index].Fix(_moves[index]));
        var check = program.TryMaximize(model.Gain);
        return check is not null && model.Moves.Select((move, index) => Math.Abs(check[move] - _moves[index])).Max() < Tolerance;
    }

    // A program of its own, since sharing adds rows that would slow every later solve of the kept one.
    private void ShareWithinLines(LpSolution optimum, ReadOnlySpan<double> actual, ReadOnlySpan<double> injections)
    {
        using var copy = new LinearProgram();
        var twin = new RedispatchModel(copy, _market!, [.. model.Offers.Where(offer => offer.Remedy != Remedy.Dump)]);
        twin.Face(actual, injections);
        copy.KeepOptimal(twin.Gain, optimum);
        var reluctance = Linear.Sum(_pool.Marginal.Select(index => -(1.0 + (int)twin.Offers[index].Remedy) * twin.Moves[index]));
        var shared = copy.TryMaximize(reluctance) ?? optimum;
        copy.KeepOptimal(reluctance, shared);
        shared = EvenShares.Raise(copy, _pool.Marginal.Select(index => twin.Moves[index])) ?? shared;
        for (int index = 0; index < _moves.Length; index++)
        {
            _moves[index] = shared[twin.Moves[index]];
        }
    }
}
