namespace Windfall.Markets.Experiments.Roles;

/// <summary>
/// Clears the day-ahead market for bids that are the same in every scenario, and any later markets.
/// What it returns is valid until it is next called.
/// </summary>
internal sealed class MarketOperator : IDisposable
{
    private readonly CachedClearer _cached = new();
    private readonly TrialsClearer _together = new();
    private readonly ColumnPool _lanes = new();
    private readonly Dictionary<int, LaterMarkets> _laterByStage = [];

    /// <summary>The first so many schedules, with the end of each horizon fitted to the schedule that really follows it.</summary>
    public static PeriodSchedule[] JoinHorizons(PreparedCase prepared, PeriodSchedule[] cleared, int count)
    {
        var joined = cleared[..count];
        int last = prepared.RampsLimitRealTime ? Math.Min(count, cleared.Length - 1) : 0;
        foreach (int next in Enumerable.Range(1, last).Where(offset => prepared.Horizons.BeginsHorizon(cleared[offset].Period)))
        {
            var ending = cleared[next - 1];
            var (market, clearing) = ending.Latest.At(0);
            var (nextMarket, nextClearing) = cleared[next].Latest.At(0);
            var fitted = RampRooms.Before(market, clearing, nextMarket, nextClearing);
            joined[next - 1] =
                ending with { Stages = [.. ending.Stages[..^1], StageResultBuilder.Of(prepared, ending.TrueBids, market, fitted)] };
        }

        return joined;
    }

    /// <summary>Begins a batch, with fresh solvers.</summary>
    public void Open() => _together.Dispose();

    /// <inheritdoc cref="CachedClearer.Resume"/>
    public int Resume(Assignment assignment, int period)
    {
        var trial = assignment.Trial;
        IEnumerable<ClearingKind> KindsOf(ClearedBids bids) =>
            (trial.FollowsUp(bids) ? trial.Stages.Following : []).Prepend(0).Select(stage => new ClearingKind(bids, stage));

        List<ClearingKind> kinds = [.. KindsOf(ClearedBids.Standing)];
        if (trial is { Adaptive.Length: > 0, BidsVary: false })
        {
            kinds.AddRange(KindsOf(ClearedBids.Adapted));
        }

        if (assignment.NeedsOutsidePrices && !IsTruthfulAuction(assignment))
        {
            kinds.Add(new(ClearedBids.Truthful));
        }

        return _cached.Resume(assignment.Trial, kinds, period);
    }

    /// <summary>Clears the bids in which adaptive participants are truthful.</summary>
    /// <param name="bids">Of these periods and their lookahead.</param>
    public ClearedTrials ClearStanding(Assignment assignment, TableTrial[] trials, Interval periods, TrialBids bids)
    {
        var distinct = assignment.IsSteady ? periods with { Count = 1 } : periods;
        List<TrialFailure> failures = [];
        var cleared = assignment.IsAlone
            ? ClearAlone(assignment, trials[0], distinct, bids)
            : _together.Clear(assignment, trials, distinct, bids, failures);

        _lanes.Reset(trials.Length);
        var sharing = new ScheduleSharing(assignment, _lanes);
        var auctions = assignment.NeedsOutsidePrices && !IsTruthfulAuction(assignment)
            ? ClearTruthfulAuction(assignment, distinct, bids)
            : null;
        List<SharedSchedule[]> byPeriod = [];
        foreach (var (offset, ofPeriod) in cleared.Index())
        {
            int period = distinct.First + offset;
            var common = new PeriodSchedule(period, bids.TrueBidsAt(period), bids.CommonMarketAt(period), [])
            {
                Lookahead = LookaheadAt(assignment.Case, period, bids),
                Outside = OutsideAt(assignment, bids, period, auctions?[offset] ?? ofPeriod.FirstOrDefault().Clearing),
            };
            byPeriod.Add(sharing.Share(common, ofPeriod));
        }

        return new(periods, [.. byPeriod], failures);
    }

    /// <summary>Clears again under levers that are the same in every scenario. A horizon's lookahead keeps the standing bids.</summary>
    /// <param name="adaptive">By adaptive participant, then period.</param>
    public PeriodSchedule[] ClearAdapted(Assignment assignment, PeriodSchedule[] standing, AdaptiveBid[][] adaptive)
    {
        var prepared = assignment.Case;
        int first = standing[0].Period;
        var distinct = new Interval(first, assignment.IsSteady ? 1 : standing.Length);
        MarketHour Adapted(int offset) => TileClearer.Adapt(assignment.Trial, standing[offset], adaptive, offset, scenario: 0);
        MarketHour[] markets = [.. Enumerable.Range(0, distinct.Count).Select(Adapted)];
        MarketHour MarketAt(int horizon, int period)
        {
            int endOfKept = Math.Min(prepared.Horizons.EndOf(horizon), distinct.End);
            return period < endOfKept ? markets[period - first] : standing[horizon - first].Lookahead[period - endOfKept];
        }

        Bid[] TrueBidsAt(int period) => standing[period - first].TrueBids;
        StageResult[] results =
        [
            .. prepared.Work.Spans(distinct)
                .SelectMany(span => _cached.Clear(assignment, ClearedBids.Adapted, span, MarketAt, TrueBidsAt))
                .Select((clearing, offset) => StageResultBuilder.Of(prepared, standing[offset].TrueBids, markets[offset], clearing)),
        ];
        PeriodSchedule AsAdapted(PeriodSchedule schedule, int offset) => schedule with
        {
            Stages = [results[assignment.IsSteady ? 0 : offset]],
            Adaptive = Array.ConvertAll(adaptive, own => own[offset]),
        };

        return [.. standing.Select(AsAdapted)];
    }

    /// <param name="stage">Its place among the markets, after the first.</param>
    public ClearedTrials ClearLater(Assignment assignment, int stage, ClearedBids bids, ClearedTrials before)
    {
        if (!_laterByStage.TryGetValue(stage, out var later))
        {
            later = _laterByStage[stage] = new(stage, _cached);
        }

        return later.Clear(assignment, bids, before);
    }

    public void Dispose() => _together.Dispose();

    /// <summary>Whether its own standing clearing is the auction whose prices value trade outside.</summary>
    private static bool IsTruthfulAuction(Assignment assignment) => assignment.IsAlone && assignment.Trial.IsTruthfulAuction;

    /// <param name="auction">The truthful one, if its prices are needed.</param>
    private static OutsidePrices? OutsideAt(Assignment assignment, TrialBids bids, int period, Clearing auction)
    {
        if (assignment.NeedsOutsidePrices)
        {
            return OutsidePrices.Of(TruthfulMarket(bids, period), auction);
        }

        return assignment.Case.Rule == SettlementRule.Linear ? OutsidePrices.Unread : null;
    }

    private static MarketHour TruthfulMarket(TrialBids bids, int period)
    {
        var market = bids.CommonMarketAt(period);
        var settings = market.Settings with { PriceCap = null, Pricing = PricingRule.Marginal };
        return market with { Bids = bids.TrueBidsAt(period), Settings = settings };
    }

    private static MarketHour[] LookaheadAt(PreparedCase prepared, int period, TrialBids bids)
    {
        if (prepared.LookaheadPeriods == 0 || !prepared.Horizons.BeginsHorizon(period))
        {
            return [];
        }

        var kept = new Interval(period, Math.Min(prepared.Horizons.EndOf(period), prepared.Periods) - period);
        return [.. Enumerable.Range(kept.End, prepared.WithLookahead(kept).End - kept.End).Select(bids.CommonMarketAt)];
    }

    private IEnumerable<List<ClearedTrial>> ClearAlone(Assignment assignment, TableTrial trial, Interval periods, TrialBids bids) =>
        assignment.Case.Work.Spans(periods)
            .SelectMany(
                span => _cached.Clear(assignment, ClearedBids.Standing, span, (_, period) => bids.CommonMarketAt(period), bids.TrueBidsAt))
            .Select((clearing, offset) => new List<ClearedTrial> { new(trial, bids.CommonMarketAt(periods.First + offset), clearing) });

    private Clearing[] ClearTruthfulAuction(Assignment assignment, Interval periods, TrialBids bids) =>
    [
        .. assignment.Case.Work.Spans(periods)
            .SelectMany(span => _cached.Clear(
                assignment, ClearedBids.Truthful, span, (_, period) => TruthfulMarket(bids, period), bids.TrueBidsAt)),
    ];
}
