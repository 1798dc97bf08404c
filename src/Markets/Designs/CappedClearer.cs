namespace Windfall.Markets.Designs;

/// <summary>
/// Under a price cap, an offer at the cap is accepted before a bid at the cap goes unserved. To any design the two would tie,
/// so it is shown those bids a trifle above the cap, and a price that they set is brought back to it.
/// </summary>
internal sealed class CappedClearer(HorizonClearer design) : HorizonClearer
{
    /// <summary>Well above a solver's tolerance, and well below a cent.</summary>
    private const double Trifle = 1e-5;

    /// <summary>By place: the last bid that was raised. A bid that stays the same object tells a design that it need not look at it again.</summary>
    private readonly Dictionary<int, (Bid Capped, Bid Raised)> _raised = [];

    protected override IDisposable Inner => design;

    public override Clearing[] Clear(Horizon horizon)
    {
        if (horizon.Settings.PriceCap is not { } cap)
        {
            return design.Clear(horizon);
        }

        bool IsRaised(double price) => price != cap && Math.Abs(price - cap) <= 2 * Trifle;
        return Array.ConvertAll(design.Clear(horizon.Select(market => Raise(market, cap))), clearing => Array.Exists(clearing.EnergyPrices, IsRaised)
            ? clearing with { EnergyPrices = Array.ConvertAll(clearing.EnergyPrices, price => IsRaised(price) ? cap : price) }
            : clearing);
    }

    private MarketHour Raise(MarketHour market, double cap)
    {
        var bids = market.Bids.Span().ToArray();
        for (int index = 0; index < bids.Length; index++)
        {
            var bid = bids[index];
            if (!bid.Sells && bid.Price >= cap)
            {
                if (!_raised.TryGetValue(index, out var known) || !ReferenceEquals(known.Capped, bid))
                {
                    _raised[index] = known = (bid, bid.Cap is null ? bid with { Price = cap + Trifle } : bid with { Cap = Math.Min(cap + Trifle, bid.Price) });
                }

                bids[index] = known.Raised;
            }
        }

        return market with { Bids = bids };
    }
}
