namespace Windfall.Markets.Games.FreeOffers.Planning;

/// <summary>MW injected against the price. Demand is a fixed load, with an offer to give it up at its bids.</summary>
/// <param name="Least">What is injected at any price.</param>
/// <param name="Steps">From the cheapest, each with some width.</param>
internal sealed record SupplyCurve(double Least, PriceStep[] Steps)
{
    public double Most => Least + Steps.Sum(step => step.Quantity);

    /// <param name="top">Higher prices are cut to it.</param>
    public static SupplyCurve Of(Bid bid, double top)
    {
        var steps = bid.Sells ? ResidualDemand.StepsOf(bid).Where(step => double.IsFinite(step.Price)) : bid.Curve().Reverse();
        var cut = steps.Where(step => step.Quantity > 0).Select(step => step with { Price = Math.Min(step.Price, top) });
        return new(bid.Sells ? bid.LeastEnergy : -bid.Quantity, [.. cut]);
    }

    public static SupplyCurve Sum(IReadOnlyList<SupplyCurve> curves)
    {
        var merged =
            from step in curves.SelectMany(curve => curve.Steps)
            group step.Quantity by step.Price into level
            orderby level.Key
            select new PriceStep(level.Sum(), level.Key);
        return new(curves.Sum(curve => curve.Least), [.. merged]);
    }

    /// <summary>What is injected just below a price.</summary>
    public double Below(double price) => Least + Steps.TakeWhile(step => step.Price < price).Sum(step => step.Quantity);

    /// <summary>What is offered at just this price.</summary>
    public double At(double price) => Steps.Where(step => step.Price == price).Sum(step => step.Quantity);
}
