namespace Windfall.Markets.Designs.TwoStage;

/// <summary>
/// For designs that plan on outcomes, where all that a farm declares of its quantity is a limit. The horizon is cleared on the
/// operator's own forecasts without those limits, and that stands wherever it keeps within them. So strategic farms seldom cost
/// a solve, and a limit that does not bind cannot tip the solver to another of several optima.
/// </summary>
internal sealed class LimitsLast(IMarketClearer clearer) : HorizonClearer
{
    private readonly HorizonClearer _design = Of(clearer);
    private (Horizon Horizon, Clearing[]? Clearings)? _last;

    protected override IDisposable? Inner => _design;

    public override Clearing[] Clear(Horizon horizon)
    {
        var unlimited = horizon.Select(market => market with { Bids = [.. market.Bids.Select((bid, index) => Unlimited(bid, market.ForecastOf(index)))] });
        if (_last is not var (known, clearings) || known != unlimited with { Periods = known.Periods } || !known.Periods.SequenceEqual(unlimited.Periods, SameMarket))
        {
            _last = (unlimited, clearings = TryClear(unlimited));
        }

        return clearings is not null && horizon.Periods.Zip(clearings, Allows).All(allowed => allowed) ? clearings : _design.Clear(horizon);
    }

    private static EqualityComparer<MarketHour> SameMarket { get; } =
        EqualityComparer<MarketHour>.Create((first, second) => first!.Bids.SequenceEqual(second!.Bids) && first == second with { Bids = first.Bids });

    private static Bid Unlimited(Bid bid, double forecast) =>
        bid.Kind == ParticipantKind.Wind ? bid with { Quantity = forecast, Limit = null, Withheld = 0, RangeDown = 0, RangeUp = 0 } : bid;

    private static bool Allows(MarketHour market, Clearing clearing) => market.Bids.Zip(clearing.Energy, clearing.ReserveUp)
        .All(each => each is not ({ Limit: { } limit } bid, var energy, var up) || (energy <= limit && (up == 0 || energy + up <= bid.Quantity)));

    // Tighter limits can create an equilibrium where there was none, so only the real market may fail.
    private Clearing[]? TryClear(Horizon horizon)
    {
        try
        {
            return _design.Clear(horizon);
        }
        catch (ClearingException)
        {
            return null;
        }
    }
}
