namespace Windfall.Markets.Formulations;

/// <summary>
/// Picks the lowest of several valid prices, whatever the solver did before. A trader stands at every priced row, and
/// buys or sells a trifle at the cheapest offer's price (reserve: at zero), so the duals that come nearest to it win.
/// </summary>
internal sealed class PriceTraders : IPiece
{
    /// <summary>MW that a trader moves. A step that is accepted by less than this does not set a price.</summary>
    public const double Nudge = 1e-5;

    private readonly MarketModel _model;
    private readonly List<(Variable Trade, double Size)> _traders = [];
    private readonly Variable[][] _ofEnergy;
    private readonly double[] _floors;

    /// <summary>Add it after any reserve requirement, whose rows give way to energy.</summary>
    public PriceTraders(MarketModel model)
    {
        (_model, _floors) = (model, new double[model.Periods.Length]);

        // Unequal sizes leave no second tie, between one row's price and another's. They shrink on a large grid, where they add up.
        int buses = model.Periods[0].Balance.Rows.Count;
        double size = Nudge / Math.Sqrt(buses);
        _ofEnergy = [.. model.Periods.Select((period, place) =>
            period.Balance.Rows.Select((row, bus) => AddTrader(row, size * (1 + (place * buses + bus) * (Math.Sqrt(2) - 1) % 1))).ToArray())];
        foreach (var reserve in model.Periods.Select(period => period.Reserve).OfType<ReserveRequirement>())
        {
            AddTrader(reserve.Up.Row, size * 2 / Math.PI);
            AddTrader(reserve.Down.Row, size * 2 / (Math.PI + 4));
        }
    }

    /// <summary>The price where nothing sets one: the cheapest offer, or a bid for energy that is lower still.</summary>
    public static double Floor(IReadOnlyList<Bid> bids)
    {
        double floor = double.PositiveInfinity;
        foreach (var bid in bids.Span())
        {
            if (bid.Sells || bid.Quantity > 0)
            {
                floor = double.MinNative(floor, bid.PriceOf(bid.Sells ? 0 : bid.StepCount - 1));
            }
        }

        return double.IsFinite(floor) ? floor + 0.0 : 0;
    }

    public void Load()
    {
        for (int period = 0; period < _floors.Length; period++)
        {
            double floor = Floor(_model.Periods[period].Market.Bids);
            for (int bus = 0; floor != _floors[period] && bus < _ofEnergy[period].Length; bus++)
            {
                _model.Welfare.Set(_ofEnergy[period][bus], -floor);
            }

            _floors[period] = floor;
        }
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

    private Variable AddTrader(Row row, double size)
    {
        var trade = _model.Program.AddVariable(0, 0);
        row.Add(trade);
        _traders.Add((trade, size));
        return trade;
    }
}
