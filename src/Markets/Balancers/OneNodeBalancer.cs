namespace Windfall.Markets.Balancers;

/// <summary>Redispatch without a network, which is a walk along the merit order.</summary>
internal sealed class OneNodeBalancer(bool freeBids, int[]? movers = null) : IBalancer
{
    private readonly BalancingOrder _order = new();

    public BalancingBook Book { get; } = new(freeBids, movers);

    public void Balance(MarketHour market, Clearing clearing, ReadOnlySpan<double> actual, Balancing result, ReadOnlySpan<double> unserved = default)
    {
        if (Book.Load(market, clearing, unserved))
        {
            _order.Load(Book.Offers, market);
        }

        double imbalance = 0;
        Book.Open(actual, new(ref imbalance), result);
        if (!_order.TryCover(imbalance, actual, result))
        {
            throw new ClearingException("the system is still short with all reserve activated and all load shed");
        }

        result.Prices[0] = _order.PriceAt(imbalance) ?? clearing.EnergyPrices[0];
    }

    public void Dispose()
    {
    }
}
