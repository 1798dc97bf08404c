namespace Windfall.Markets.Balancers;

/// <summary>Shares a redispatch between offers at the same price as the merit order would, as far as the lines allow.</summary>
internal sealed class RedispatchTies(LinearProgram program, RedispatchModel model)
{
    private const double Tolerance = BalancingOffer.Tolerance;

    private readonly double[] _moves = new double[model.Moves.Count];
    private readonly List<int> _marginal = [];
    private MarketHour? _market;

    public void Load(MarketHour market) => _market = market;

    /// <returns>By offer: MW moved, until the next call.</returns>
    public ReadOnlySpan<double> Share(LpSolution optimum, ReadOnlySpan<double> actual, ReadOnlySpan<double> injections)
    {
        _marginal.Clear();
        bool tied = false;
        for (int index = 0; index < _moves.Length; index++)
        {
            var (offer, move) = (model.Offers[index], model.Moves[index]);
            _moves[index] = optimum[move];
            if (move.Upper > Tolerance && Math.Abs(offer.Price + optimum.Dual(model.Balance.Rows[offer.Bus])) < Tolerance)
            {
                tied |= HasMarginalOfferAt(offer.Price);
                _marginal.Add(index);
            }
        }

        if (tied && !TryPool())
        {
            ShareWithinLines(optimum, actual, injections);
        }

        return _moves;
    }

    private bool HasMarginalOfferAt(double price)
    {
        foreach (int index in _marginal)
        {
            if (model.Offers[index].Price == price)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Deals out each price's net move afresh. Returns whether the lines can carry the result.</summary>
    private bool TryPool()
    {
        bool shifted = false;
        foreach (var tie in _marginal.GroupBy(index => model.Offers[index].Price))
        {
            double net = tie.Sum(index => model.Offers[index].Direction * _moves[index]);
            shifted |= tie.Any(index => model.Offers[index].Bus != model.Offers[tie.First()].Bus);
            foreach (var rung in tie.GroupBy(index => model.Offers[index].Remedy).OrderBy(rung => rung.Key))
            {
                int direction = model.Offers[rung.First()].Direction;
                double size = rung.Sum(index => model.Moves[index].Upper), taken = Math.Clamp(direction * net, 0, size);
                net -= direction * taken;
                foreach (int index in rung)
                {
                    _moves[index] = double.IsFinite(size) ? taken / size * model.Moves[index].Upper : taken / rung.Count();
                }
            }
        }

        return !shifted || LinesCanCarry();
    }

    private bool LinesCanCarry()
    {
        using var scope = program.Temporarily();
        _marginal.ForEach(index => model.Moves[index].Fix(_moves[index]));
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
        var reluctance = Linear.Sum(_marginal.Select(index => -(1.0 + (int)twin.Offers[index].Remedy) * twin.Moves[index]));
        var shared = copy.TryMaximize(reluctance) ?? optimum;
        copy.KeepOptimal(reluctance, shared);
        shared = EvenShares.Raise(copy, _marginal.Select(index => twin.Moves[index])) ?? shared;
        for (int index = 0; index < _moves.Length; index++)
        {
            _moves[index] = shared[twin.Moves[index]];
        }
    }
}
