namespace Windfall.Markets.Stages.Intraday;

/// <summary>Clears the intraday auction period by period. Ramps count from the period before, as that was traded.</summary>
internal sealed class IntradayClearer : HorizonClearer
{
    private const string NoTrade =
        "In some periods the intraday auction has no solution, since ramps, reserve, stores or blocks hold plant where it is. "
        + "Nothing is traded then, and the change of forecast stays imbalance.";

    private readonly PreparedCase _prepared;
    private readonly MarketSettings _settings;
    private readonly MarketDesign _design;
    private HorizonClearer _auction;
    private Commitments? _held;

    public IntradayClearer(PreparedCase prepared)
    {
        _prepared = prepared;
        _settings = prepared.Source.Market with { Payment = PaymentRule.Uniform, Pricing = PricingRule.Marginal };
        _design = Auction.Design with { CreateClearer = () => new HeldAuction(() => _held!) };
        _auction = MarketRules.Around(_design, prepared);
    }

    protected override IDisposable Inner => _auction;

    public override Clearing[] Clear(Horizon horizon)
    {
        Clearing[] clearings = [.. horizon.Earlier!];
        LinkedRoom? linked = horizon.Before is null ? null : new(horizon.Select(AtTrueCapacities), clearings);
        for (int period = 0; period < clearings.Length; period++)
        {
            int own = period;
            _held = new(clearings[period], linked is { } room ? index => room.Of(own, index) : null);
            clearings[period] = Trade(horizon.Periods[period], clearings[period]);
        }

        return _prepared.RampsLimitRealTime ? RampRooms.AddTo(horizon.AsClearedIn(clearings), clearings) : clearings;
    }

    /// <summary>A whole tile of an unlinked period, or null if it takes a clearing for each scenario.</summary>
    public ColumnClearing? TryClear(MarketHour market, Clearing dayAhead, IReadOnlyList<VaryingFarm> farms, ColumnPool pool)
    {
        _held = new(dayAhead, RoomOf: null);
        return _auction.TryClear(market, farms, pool);
    }

    /// <summary>What a unit withholds is for the auction to take off, after any mitigation.</summary>
    private static MarketHour AtTrueCapacities(MarketHour market) =>
        market with { Bids = [.. market.Bids.Select(bid => bid.Unit is null ? bid : bid with { Quantity = bid.Capacity })] };

    private Clearing Trade(MarketHour market, Clearing dayAhead)
    {
        try
        {
            var traded = _auction.Clear(market with { Settings = _settings });
            return dayAhead with
            {
                Energy = traded.Energy,
                EnergyPrices = traded.EnergyPrices,
                Flows = traded.Flows,
                Exchanges = traded.Exchanges,
                ChangedBids = traded.ChangedBids,
                Warnings = traded.Warnings,
                OutcomePrices = null,
            };
        }
        catch (ClearingException)
        {
            // The next period must not start from a solver that failed.
            _auction.Dispose();
            _auction = MarketRules.Around(_design, _prepared);
            return dayAhead with { IsUntraded = true, Warnings = [NoTrade] };
        }
    }
}
