namespace Windfall.Markets.Designs.Pricing;

/// <summary>
/// The market in which whoever has on/off choices may mix the plans that are known of it. Outside traders keep each price near
/// a centre, since the duals of a few plans would otherwise swing between extremes.
/// </summary>
internal sealed class HullModel : IDisposable
{
    private readonly MarketModel _model;

    /// <summary>By product; null for reserve that is not required.</summary>
    private readonly (Row Row, Variable Sells, Variable Buys)?[] _products;

    private readonly (Row Shares, List<Plan> Plans)[] _mixtures;

    /// <param name="families">Who mixes plans, as indices of bids.</param>
    public HullModel(Horizon horizon, IReadOnlyList<int[]> families, bool buysReserve)
    {
        var mixing = families.SelectMany(family => family).ToHashSet();
        Bid Idle(Bid bid) => new() { Id = bid.Id, Kind = ParticipantKind.Conventional, Bus = bid.Bus, Quantity = 0, Price = bid.Price };
        _model = new(horizon.Select(market => market with { Bids = [.. market.Bids.Select((bid, index) => mixing.Contains(index) ? Idle(bid) : bid)] }), ReserveHolders.Producers, LpEngine.PlainGlop);
        if (buysReserve)
        {
            _model.AddToEachPeriod(period => period.RequireReserve());
        }

        _model.Add(new PriceTraders(_model)).Open();
        Row? RowOf(ProductRequirement? reserve) => reserve is { Required: > 0 } ? reserve.Row : null;
        _products = [.. _model.Periods.SelectMany(period => (Row?[])[.. period.Balance.Rows, RowOf(period.Reserve?.Up), RowOf(period.Reserve?.Down)]).Select(WithTraders)];
        _mixtures = [.. families.Select(_ => (_model.Program.AddEqual(new LinearExpression(), 1), new List<Plan>()))];
    }

    /// <returns>False if it was known.</returns>
    public bool Add(int family, Plan plan)
    {
        var (shares, plans) = _mixtures[family];
        if (plans.Exists(known => Math.Abs(known.Worth - plan.Worth) <= 1e-9 * (1 + Math.Abs(plan.Worth)) && known.Sales.Length == plan.Sales.Length
            && known.Sales.Zip(plan.Sales).All(pair => pair.First.Product == pair.Second.Product && Math.Abs(pair.First.Megawatts - pair.Second.Megawatts) <= Schedule.Noise)))
        {
            return false;
        }

        var share = _model.Program.AddVariable();
        plans.Add(plan);
        shares.Add(share);
        _model.Welfare.Set(share, plan.Worth);
        Array.ForEach(plan.Sales, sale => _products[sale.Product]?.Row.Add(share, sale.Megawatts));
        return true;
    }

    /// <param name="centre">By product: prices that the network allows.</param>
    /// <param name="reach">How far a price may lie from it.</param>
    public HullOptimum Solve(double[] centre, double reach)
    {
        foreach (var (index, product) in _products.Index())
        {
            if (product is var (_, sells, buys))
            {
                _model.Welfare.Set(sells, -(centre[index] + reach));
                _model.Welfare.Set(buys, centre[index] - reach);
            }
        }

        var optimum = _model.Program.Maximize(_model.Welfare);
        return new(
            optimum.Objective,
            Array.ConvertAll(_products, product => product is var (row, _, _) ? Schedule.Tidy(-optimum.Dual(row)) : 0),
            Array.ConvertAll(_mixtures, mixture => optimum.Dual(mixture.Shares)),
            Array.Exists(_products, product => product is var (_, sells, buys) && optimum[sells] + optimum[buys] > PriceTraders.Nudge / 1000),
            period => _model.Periods[period].Offers.Read(optimum).Energy);
    }

    public void Dispose() => _model.Dispose();

    private (Row, Variable, Variable)? WithTraders(Row? row)
    {
        if (row is null)
        {
            return null;
        }

        var (sells, buys) = (_model.Program.AddVariable(), _model.Program.AddVariable());
        row.Add(sells - buys);
        return (row, sells, buys);
    }
}

/// <param name="Prices">By product.</param>
/// <param name="Profits">By family: what the best of its known plans earns at those prices.</param>
/// <param name="IsHeldBack">Whether a price would leave its reach if it could.</param>
/// <param name="EnergyIn">By period, then bid: the MW of those who mix no plans.</param>
internal sealed record HullOptimum(double Welfare, double[] Prices, double[] Profits, bool IsHeldBack, Func<int, double[]> EnergyIn);
