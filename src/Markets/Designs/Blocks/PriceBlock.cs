using Windfall.Markets.Bids;
using Windfall.Markets.Solving;

namespace Windfall.Markets.Designs.Blocks;

/// <summary>
/// Picks the lowest of several valid prices, whatever the solver did before. A trader stands at every priced row, and
/// buys or sells a trifle at the cheapest offer's price (reserve: at zero), so the duals that come nearest to it win.
/// </summary>
internal sealed class PriceBlock
{
    /// <summary>MW that a trader moves. A step that is accepted by less than this does not set a price.</summary>
    public const double Nudge = 1e-5;

    private readonly MarketModel _model;
    private readonly (Variable Trade, double Size)[] _traders;
    private double _floor;

    /// <param name="reserve">The rows of reserve products, which give way to energy.</param>
    public PriceBlock(MarketModel model, params IReadOnlyList<Row> reserve)
    {
        _model = model;

        // Unequal sizes leave no second tie, between one row's price and another's. They shrink on a large grid, where they add up.
        double size = Nudge / Math.Sqrt(model.Balance.Rows.Count);
        _traders =
        [
            .. model.Balance.Rows.Select((row, bus) => (AddTrader(row), size * (1 + bus * (Math.Sqrt(2) - 1) % 1))),
            .. reserve.Select((row, product) => (AddTrader(row), size * 2 / (Math.PI + 4 * product))),
        ];
    }

    /// <summary>The price where nothing sets one: the cheapest offer, or a bid for energy that is lower still.</summary>
    public static double Floor(IReadOnlyList<Bid> bids)
    {
        double floor = double.PositiveInfinity;
        foreach (var bid in bids.Span())
        {
            if (bid.IsProducer || bid.Quantity > 0)
            {
                floor = double.MinNative(floor, bid.PriceOf(bid.IsProducer ? 0 : bid.StepCount - 1));
            }
        }

        return double.IsFinite(floor) ? floor + 0.0 : 0;
    }

    public void Load()
    {
        double floor = Floor(_model.Market.Bids);
        for (int bus = 0; floor != _floor && bus < _model.Balance.Rows.Count; bus++)
        {
            _model.Welfare.Set(_traders[bus].Trade, -floor);
        }

        _floor = floor;
    }

    /// <summary>Lets the traders in, within a scope of the caller's. Read only duals from what is solved then.</summary>
    public void Open()
    {
        foreach (var (trade, size) in _traders)
        {
            trade.SetBounds(-size, size);
        }
    }

    /// <summary>Maximises welfare for its duals alone.</summary>
    public LpSolution Solve()
    {
        using var scope = _model.Program.Temporarily();
        Open();
        return _model.Program.Maximize(_model.Welfare);
    }

    private Variable AddTrader(Row row)
    {
        var trade = _model.Program.AddVariable(0, 0);
        row.Add(trade);
        return trade;
    }
}
