namespace Windfall.Markets.Designs.Pricing;

/// <summary>
/// Lets each accepted block take back any share of itself, together with the same share of its accepted descendants. By duality
/// that adds no welfare exactly if some valid prices leave none of them at a loss, and the duals are then such prices.
/// </summary>
internal sealed class Withdrawals
{
    private readonly MarketModel _model;
    private readonly (BlockRatio Block, Variable Taken)[] _blocks;
    private readonly (Row Row, int Child, int Parent)[] _descents;

    public Withdrawals(MarketModel model, BlockRatio[] blocks)
    {
        _model = model;
        _blocks = Array.ConvertAll(blocks, block => (block, model.Program.AddVariable(0, 0)));
        foreach (var (block, taken) in _blocks)
        {
            foreach (var (period, offer) in model.Periods.Skip(block.FirstPeriod).Zip(block.Block.Offers))
            {
                period.Balance.Rows[offer.Bid.Bus].Add(taken, -offer.Bid.Sign * offer.Bid.Quantity);
                model.Welfare.Add(taken, offer.Bid.Sign * offer.Bid.Quantity * offer.Bid.Price);
            }
        }

        _descents = [.. BlockRatio.Descents(blocks).Select(pair => (model.Program.AddRow(_blocks[pair.Child].Taken), pair.Child, pair.Parent))];
    }

    /// <summary>Whether one welfare is above another by more than rounding.</summary>
    public static bool Exceeds(double welfare, double other) => welfare - other > 1e-5 + 1e-11 * Math.Abs(other);

    /// <summary>The block that most wants out, or null if some valid prices keep all in. The on/off choices must be fixed as in the optimum.</summary>
    public BlockRatio? Loser(LpSolution optimum)
    {
        using var scope = Open(optimum);
        var freer = _model.Program.Maximize(_model.Welfare);
        return !Exceeds(freer.Objective, optimum.Objective) ? null
            : _blocks.Where(each => freer[each.Taken] > Schedule.Noise).OrderByDescending(each => freer[each.Taken]).Select(each => each.Block).FirstOrDefault();
    }

    /// <summary>By period, then bus: the lowest and most even of such prices.</summary>
    public double[][] Prices(LpSolution optimum, PriceTraders traders)
    {
        using var scope = Open(optimum);
        if (EvenPrices.Of(_model, _model.Program.Maximize(_model.Welfare)) is { } even)
        {
            return even;
        }

        var priced = traders.Solve();
        return Array.ConvertAll(_model.Periods, period => period.Balance.Prices(priced));
    }

    private BoundsScope Open(LpSolution optimum)
    {
        double[] ratios = Array.ConvertAll(_blocks, each => Math.Max(Schedule.Tidy(optimum[each.Block.Ratio]), 0));
        var scope = _model.Program.Temporarily();
        foreach (var (index, (_, taken)) in _blocks.Index())
        {
            taken.SetBounds(0, ratios[index]);
        }

        foreach (var (row, child, parent) in _descents.Where(descent => ratios[descent.Child] > 0))
        {
            row.SetTerms(ratios[parent] * _blocks[child].Taken - ratios[child] * _blocks[parent].Taken);
            row.AtLeast(0);
        }

        return scope;
    }
}
