namespace Windfall.Markets.Settlement;

/// <summary>
/// What energy is worth outside the model under the <c>linear</c> rule (P*): the prices of a truthful auction. They are
/// the same for every design and strategy, since a price that a player or a design moves must not move welfare.
/// </summary>
/// <param name="ByBus">What a shortfall costs.</param>
/// <param name="ScarcityRents">By bus: what unserved inelastic demand adds to the price, which a surplus does not fetch. Null if all is served.</param>
internal sealed record OutsidePrices(double[] ByBus, double[]? ScarcityRents)
{
    /// <summary>For trials of which only profits are measured.</summary>
    public static OutsidePrices Unread { get; } = new([0], null);

    public static OutsidePrices Of(MarketHour truthful, Clearing auction)
    {
        if (new ClearingAccounts(truthful, auction).Unserved <= PriceTraders.Nudge)
        {
            return new(auction.EnergyPrices, null);
        }

        double dearest = truthful.Bids.Index().Where(entry => entry.Item.Sells)
            .SelectMany(entry => AcceptedPrices(entry.Item, auction.Energy[entry.Index])).DefaultIfEmpty().Max();
        return new(auction.EnergyPrices, Array.ConvertAll(auction.EnergyPrices, price => Math.Max(price - dearest, 0)));
    }

    private static IEnumerable<double> AcceptedPrices(Bid offer, double energy)
    {
        foreach (var (width, price) in offer.Curve())
        {
            if (Math.Min(width, energy) > PriceTraders.Nudge)
            {
                yield return price;
            }

            energy -= width;
        }
    }
}
