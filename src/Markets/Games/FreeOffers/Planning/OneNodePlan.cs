namespace Windfall.Markets.Games.FreeOffers.Planning;

/// <summary>On one node a firm picks a point on the residual demand curve. Between two of its prices, one end is best.</summary>
internal static class OneNodePlan
{
    private const double Rounding = 1e-9;

    public static BestPlans Find(FirmsMarket market)
    {
        double[][] costs = Array.ConvertAll(market.Members, member => member.Costs());
        var others = market.Members.Where(member => !member.IsFree).Select(member => member.Curve).Append(market.Rivals[0]);
        var prices = others.SelectMany(curve => curve.Steps).Select(step => step.Price).Append(market.Floor).Distinct().Order();
        var best = prices.Select(price => PlanAt(market, costs, price)).OfType<OfferPlan>().MaxBy(market.Profit);
        return best is null ? new([], null) : new([best], market.Profit(best));
    }

    /// <summary>The MW that are wanted at the price go to those who may or may not sell there, from the firm's most gainful.</summary>
    /// <returns>Null if the market cannot clear there.</returns>
    private static OfferPlan? PlanAt(FirmsMarket market, double[][] costs, double price)
    {
        double[] prices = [price];
        double[] injections = Array.ConvertAll(market.Members, member => member.IsFree ? member.Curve.Least : member.Curve.Below(price));
        double wanted = -market.Rivals[0].Below(price) - injections.Sum();
        if (wanted < -Rounding)
        {
            return null;
        }

        List<(int? Member, double Width, double Margin)> open = [(null, market.Rivals[0].At(price), 0)];
        foreach (var (place, member) in market.Members.Index())
        {
            var onOutput = market.Contracts.Where(contract => contract.Quantity is null && contract.Sellers.Contains(place));
            double earned = price + onOutput.Sum(contract => contract.RateAt(prices));
            foreach (var (step, cost) in member.Curve.Steps.Zip(costs[place]))
            {
                if (member.IsFree ? price >= market.Floor : step.Price == price)
                {
                    open.Add((place, step.Quantity, earned - cost));
                }
            }
        }

        foreach (var (member, width, _) in open.OrderByDescending(part => part.Margin))
        {
            double taken = Math.Clamp(wanted, 0, width);
            wanted -= taken;
            if (member is int place)
            {
                injections[place] += taken;
            }
        }

        return wanted > Rounding ? null : new(injections, prices);
    }
}
