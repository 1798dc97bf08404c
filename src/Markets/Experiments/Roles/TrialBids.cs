namespace Windfall.Markets.Experiments.Roles;

/// <summary>A member of a side, with its bids by action and then by period.</summary>
internal readonly record struct VariedBids(int Side, int Participant, int FirstPeriod, StandingBid[]?[] ByAction);

/// <summary>What the participants have bid, and the markets that each trial makes of that. Copies share the common markets.</summary>
/// <param name="Common">By participant, then period.</param>
internal sealed record TrialBids(PreparedCase Case, Interval Periods, StandingBid[][] Common)
{
    private readonly MarketHour?[] _markets = new MarketHour?[Periods.Count];
    private readonly Bid[]?[] _trueBids = new Bid[]?[Periods.Count];

    /// <summary>They take the place of the common bids.</summary>
    public VariedBids[] Varied { get; init; } = [];

    public Bid[] TrueBidsAt(int period) => _trueBids[period - Periods.First] ??= Gather(period, bid => bid.True);

    public MarketHour CommonMarketAt(int period) =>
        _markets[period - Periods.First] ??= Case.Market(period, Gather(period, bid => bid.Declared));

    public MarketHour MarketAt(int period, TableTrial trial)
    {
        var market = CommonMarketAt(period);
        var bids = market.Bids.Span().ToArray();
        foreach (var (side, participant, firstPeriod, byAction) in Varied)
        {
            bids[participant] = byAction[trial.Actions[side]]![period - firstPeriod].Declared;
        }

        return market with { Bids = bids };
    }

    private Bid[] Gather(int period, Func<StandingBid, Bid> pick) => Array.ConvertAll(Common, own => pick(own[period - Periods.First]));
}
