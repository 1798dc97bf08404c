namespace Windfall.Markets.Designs;

/// <summary>
/// A design under a price cap. Offers are cut to the cap. Demand is scheduled at its own bids, or shedding would look cheaper
/// than a start or a redispatch, and the cap then acts on the prices alone.
/// </summary>
internal sealed class CappedClearer(MarketDesign design) : HorizonClearer
{
    /// <summary>A sloped demand is cleared to within this of its price.</summary>
    private const double PriceAccuracy = 1e-3;

    private const string BlocksMayLose =
        "The price cap lowered some prices after the blocks were chosen, so an accepted block may make a loss although "
        + "market.pricing is no-loss. `windfall clear` shows it as make_whole.";

    private readonly HorizonClearer _scheduling = Of(design);

    /// <summary>
    /// By place: the last offer that was cut. A bid that stays the same object tells a design that it need not look at it again.
    /// </summary>
    private readonly Dictionary<int, (Bid Offered, Bid Cut)> _cutOffers = [];
    private HorizonClearer? _pricing;

    protected override IDisposable Inner => _scheduling;

    public override Clearing[] Clear(Horizon horizon)
    {
        if (horizon.Settings.PriceCap is not { } cap)
        {
            return _scheduling.Clear(horizon);
        }

        var cut = horizon with { Periods = Array.ConvertAll(horizon.Periods, market => WithOffersCut(market, cap)) };
        var clearings = ClearWithin(cap, cut);
        var reported = new Clearing[clearings.Length];
        for (int period = 0; period < reported.Length; period++)
        {
            bool isChanged = !ReferenceEquals(cut.Periods[period], horizon.Periods[period]);
            reported[period] = isChanged ? clearings[period] with { ChangedBids = cut.Periods[period].Bids } : clearings[period];
        }

        return reported;
    }

    public override void Dispose()
    {
        base.Dispose();
        _pricing?.Dispose();
    }

    private static bool HasPriceAbove(double cap, Clearing clearing) =>
        Math.Max(clearing.EnergyPrices.Max(), Math.Max(clearing.ReserveUpPrice, clearing.ReserveDownPrice)) > cap;

    /// <summary>Whether any MW go unserved that are bid for above the cap.</summary>
    private static bool LeavesDemandAbove(double cap, MarketHour market, Clearing clearing)
    {
        foreach (var (index, bid) in market.Bids.Index())
        {
            double served = clearing.Energy[index];
            double priceOfNext = bid.Slope > 0 ? bid.Price - bid.Slope * served - PriceAccuracy : bid.Price;
            if (!bid.Sells && served < bid.Quantity - PriceTraders.Nudge && priceOfNext > cap)
            {
                return true;
            }
        }

        return false;
    }

    private static Bid CutDemand(Bid bid, double cap)
    {
        if (bid.Sells || bid.Price <= cap)
        {
            return bid;
        }

        return bid.Slope > 0 ? bid with { Cap = cap } : bid with { Price = cap };
    }

    /// <returns>The same market if no offer lies above the cap.</returns>
    private MarketHour WithOffersCut(MarketHour market, double cap)
    {
        var offered = market.Bids.Span();
        Bid[]? bids = null;
        for (int index = 0; index < offered.Length; index++)
        {
            var offer = offered[index];
            if (offer.Sells && offer.PriceOf(offer.StepCount - 1) > cap)
            {
                bids ??= offered.ToArray();
                bids[index] = CutOffer(index, offer, cap);
            }
        }

        return bids is null ? market : market with { Bids = bids };
    }

    private Bid CutOffer(int index, Bid offer, double cap)
    {
        if (!_cutOffers.TryGetValue(index, out var known) || !ReferenceEquals(known.Offered, offer))
        {
            var steps = offer.Steps?.Cheapest(offer.Quantity, price => Math.Min(price, cap));
            known = (offer, offer with { Price = Math.Min(offer.Price, cap), Steps = steps });
            _cutOffers[index] = known;
        }

        return known.Cut;
    }

    private Clearing[] ClearWithin(double cap, Horizon horizon)
    {
        var scheduled = _scheduling.Clear(horizon);
        if (!Array.Exists(scheduled, clearing => HasPriceAbove(cap, clearing)))
        {
            return scheduled;
        }

        bool isShort = horizon.Periods.Zip(scheduled).Any(period => LeavesDemandAbove(cap, period.First, period.Second));
        var priced = isShort ? PriceAtCutBids(horizon, scheduled, cap) : scheduled;
        bool hasProtectedBlocks = horizon.Settings.Pricing == PricingRule.NoLoss && scheduled[0].Horizon?.Ratios?.Max() > 0;
        return Array.ConvertAll(priced, clearing => clearing with
        {
            EnergyPrices = Array.ConvertAll(clearing.EnergyPrices, price => Math.Min(price, cap)),
            Warnings = hasProtectedBlocks ? [.. clearing.Warnings, BlocksMayLose] : clearing.Warnings,
        });
    }

    /// <summary>Unserved demand would carry its own bid into other periods' prices and into those of reserve.</summary>
    private Clearing[] PriceAtCutBids(Horizon horizon, Clearing[] scheduled, double cap)
    {
        var cut = horizon.Select(market => market with { Bids = [.. market.Bids.Select(bid => CutDemand(bid, cap))] });
        var priced = (_pricing ??= Of(design)).Clear(cut with { Earlier = scheduled });
        return [.. scheduled.Zip(priced, WithPricesOf)];
    }

    private static Clearing WithPricesOf(Clearing scheduled, Clearing priced)
    {
        Levy[] levies = [.. scheduled.Levies.Zip(priced.Levies, (own, other) => own with { Rate = other.Rate })];
        return scheduled with
        {
            EnergyPrices = priced.EnergyPrices,
            ReserveUpPrice = priced.ReserveUpPrice,
            ReserveDownPrice = priced.ReserveDownPrice,
            Levies = levies,
            Charges = levies.Length > 0 ? Levy.Bills(levies) : scheduled.Charges,
            IsPricedApart = true,
        };
    }
}
