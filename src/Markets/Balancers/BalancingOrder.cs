namespace Windfall.Markets.Balancers;

/// <summary>The least-cost answer to an imbalance when no line stands in the way.</summary>
internal sealed class BalancingOrder
{
    private const double Tolerance = BalancingOffer.Tolerance;

    private readonly Ladder _up = new(+1);
    private readonly Ladder _down = new(-1);

    public void Load(ReadOnlySpan<BalancingOffer> offers, MarketHour market)
    {
        var dump = BalancingOffer.DumpAt(0, market);
        _up.Load(offers, dump);
        _down.Load(offers, dump);
    }

    /// <summary>Adds the moves to the result. Returns false if the offers cannot cover the imbalance.</summary>
    public bool TryCover(double imbalance, ReadOnlySpan<double> actual, Balancing result)
    {
        _up.Start(actual);
        _down.Start(actual);
        var needed = imbalance > 0 ? _down : _up;
        for (double left = Math.Abs(imbalance); left > Tolerance;)
        {
            double taken = Math.Min(left, needed.Room);
            if (taken == 0)
            {
                return false;
            }

            needed.Take(taken, actual, result);
            left -= taken;
        }

        while (_up.NextPrice < _down.NextPrice)
        {
            double swapped = Math.Min(_up.Room, _down.Room);
            _up.Take(swapped, actual, result);
            _down.Take(swapped, actual, result);
        }

        return true;
    }

    /// <summary>The dual of the last cover. Where it is not unique: the price of the last MW moved, or null if nothing moved.</summary>
    public double? PriceAt(double imbalance)
    {
        double lowest = Math.Max(_up.LastPrice, _down.NextPrice);
        double highest = Math.Min(_up.NextPrice, _down.LastPrice);
        if (imbalance > Tolerance)
        {
            return highest;
        }

        return double.IsFinite(_up.LastPrice) || lowest == highest ? lowest : null;
    }
}
