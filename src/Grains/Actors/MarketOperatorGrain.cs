using Orleans.Concurrency;

namespace Windfall.Grains.Actors;

[LocalPlacement]
internal sealed class MarketOperatorGrain : ActorGrain, IMarketOperatorGrain, IDisposable
{
    private readonly MarketOperator _operator = new();
    private readonly TileClearer _tiles = new();
    private readonly IntradayMarket _intraday = new();

    public Task OpenAsync()
    {
        StayActive();
        _operator.Open();
        return Task.CompletedTask;
    }

    public Task<int> ResumeAsync(Assignment assignment, int period) => Task.FromResult(_operator.Resume(assignment, period));

    public Task<Immutable<ClearedTrials>> ClearAsync(Assignment assignment, TableTrial[] trials, Interval periods, TrialBids bids)
    {
        StayActive();
        return OffTurnAsync(() => _operator.ClearStanding(assignment, trials, periods, bids));
    }

    public Task<Immutable<PeriodSchedule[]>> ClearAgainAsync(Assignment assignment, Interval? tile, PeriodSchedule[] standing, AdaptiveBid[][] bids)
    {
        StayActive();
        return OffTurnAsync(() => tile is { } scenarios
            ? _tiles.Clear(assignment, scenarios, standing, bids)
            : _operator.ClearAdapted(assignment, standing, bids));
    }

    public Task<Immutable<PeriodSchedule[]>> TradeAsync(Assignment assignment, Interval tile, PeriodSchedule[] dayAhead,
        AdaptiveBid[][] bids)
    {
        StayActive();
        return OffTurnAsync(() => _intraday.Clear(assignment, tile, dayAhead, bids));
    }

    public Task<Immutable<ClearedTrials>> ClearLaterAsync(Assignment assignment, int stage, ClearedBids bids, ClearedTrials before) =>
        OffTurnAsync(() => _operator.ClearLater(assignment, stage, bids, before));

    public void Dispose()
    {
        _operator.Dispose();
        _tiles.Dispose();
        _intraday.Dispose();
    }
}
