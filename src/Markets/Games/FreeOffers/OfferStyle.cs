namespace Windfall.Markets.Games.FreeOffers;

internal enum PricedUnits
{
    None,

    /// <summary>Those that the plan leaves part loaded, or runs at a loss.</summary>
    Marginal,

    All,
}

/// <summary>
/// A way to turn a plan into offers. A plan lies where prices are not unique, so offers stand a little inside it. Pricing all units
/// and withholding the rest brings it about in an auction. The other styles are plainer, or fare better under ramps and mitigation.
/// </summary>
/// <param name="Inside">In money per MWh, and in MW.</param>
internal sealed record OfferStyle(PricedUnits Priced, bool Withholds, double Inside)
{
    private const double Close = MoveLine.Hair;
    private const double Safe = 0.01;
    private const double Rounding = 1e-6;

    public static OfferStyle[] All { get; } =
    [
        new(PricedUnits.All, Withholds: true, Close),
        new(PricedUnits.All, Withholds: true, Safe),
        new(PricedUnits.Marginal, Withholds: true, Close),
        new(PricedUnits.All, Withholds: false, Close),
        new(PricedUnits.Marginal, Withholds: false, Safe),
        new(PricedUnits.None, Withholds: true, Close),
    ];

    public UnitOffer OfferOf(Member unit, double output, double price, FirmsMarket market)
    {
        var truth = unit.Truth;
        double[] costs = [.. truth.Curve().Select(step => step.Price)];
        if (output <= truth.LeastEnergy + Rounding)
        {
            return KeptOut(truth, costs, price);
        }

        int last = Enumerable.Range(0, costs.Length).Last(step => step == 0 || truth.Stretch(step).From < output - Rounding);
        double endOfStep = truth.Stretch(last).To;
        bool isMarginal = output < truth.Quantity - Rounding || costs[last] > price;
        if (Priced == PricedUnits.None || (Priced == PricedUnits.Marginal && !isMarginal))
        {
            // Another offer must be left to set the price.
            return new(output < truth.Quantity - Rounding ? truth.Quantity - output + Inside : 0, costs);
        }

        // Nothing outbids an offer at the cap, although it shares with others there.
        double asked = price >= market.Cap && Inside == Close ? market.Cap : Math.Max(price - Inside, market.Floor);
        double PriceOf(double cost, int step) => market.IsPayAsBid && step < last ? asked : cost + asked - costs[last];
        double withheld = Withholds ? truth.Quantity - Math.Min(output + Inside, endOfStep) : 0;
        return new(withheld, [.. costs.Select(PriceOf)]);
    }

    private UnitOffer KeptOut(Bid truth, double[] costs, double price)
    {
        double shortOfPrice = price + Inside - costs[0];
        if (shortOfPrice <= 0)
        {
            return new(0, costs);
        }

        return Withholds ? new(truth.Quantity, costs) : new(0, Array.ConvertAll(costs, cost => cost + shortOfPrice));
    }
}
