namespace Windfall.Markets.Games.Payoffs;

/// <summary>The MW that the others want on balance, just below and just above a price at which some of them offer or bid.</summary>
internal readonly record struct ResidualDemand(double Price, double Below, double Above)
{
    /// <summary>From the lowest price up to the cap.</summary>
    public static List<ResidualDemand> Of(List<Bid> others, double? priceCap)
    {
        double cap = priceCap ?? double.PositiveInfinity;
        var sloped = others.FindAll(bid => bid.Slope > 0);
        var stepped = others.FindAll(bid => bid.Slope == 0);
        SortedDictionary<double, double> widths = new() { [cap] = 0 };
        foreach (var step in stepped.SelectMany(StepsOf))
        {
            double price = Math.Min(step.Price, cap);
            widths[price] = widths.GetValueOrDefault(price) + step.Quantity;
        }

        List<ResidualDemand> levels = [];
        double wanted = stepped.Where(bid => !bid.Sells).Sum(bid => bid.Quantity);
        foreach (var (price, width) in widths)
        {
            double alongSlopes = sloped.Sum(bid => Math.Clamp((bid.Price - price) / bid.Slope, 0, bid.Quantity));
            levels.Add(new(price, wanted + alongSlopes, wanted - width + alongSlopes));
            wanted -= width;
        }

        return levels;
    }

    /// <summary>Those with any width. What it must run comes before any price.</summary>
    public static IEnumerable<PriceStep> StepsOf(Bid bid)
    {
        if (bid.LeastEnergy > 0)
        {
            yield return new(bid.LeastEnergy, double.NegativeInfinity);
        }

        for (int step = 0; step < bid.StepCount; step++)
        {
            var (from, to) = bid.Stretch(step);
            if (to > from)
            {
                yield return new(to - from, bid.PriceOf(step));
            }
        }
    }
}
