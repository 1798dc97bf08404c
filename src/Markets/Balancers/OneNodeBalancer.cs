namespace Windfall.Markets.Balancers;

/// <summary>Redispatch without a network, which is a walk along the merit order.</summary>
internal sealed class OneNodeBalancer(bool freeBids) : IBalancer
{
    private readonly BalancingBook _book = new(freeBids);
    private readonly BalancingOrder _order = new();

    public void Balance(MarketHour market, Clearing clearing, ReadOnlySpan<double> actual, Balancing result, ReadOnlySpan<double> unserved = default)
    {
        if (_book.Load(market, clearing, unserved))
        {
            _order.Load(_book.Offers, market);
        }

        double imbalance = 0;
        _book.Open(actual, new(ref imbalance), result);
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
