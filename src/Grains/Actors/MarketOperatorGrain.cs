using Orleans.Concurrency;

namespace Windfall.Grains.Actors;

[LocalPlacement]
internal sealed class MarketOperatorGrain : ActorGrain, IMarketOperatorGrain, IDisposable
{
    private readonly MarketOperator _operator = new();
    private readonly TileClearer _tiles = new();

    public Task<int> ResumeAsync(TrialSetup trial, int period)
    {
        StayActive();
        return Task.FromResult(_operator.Resume(trial, period));
    }
    public Task<Immutable<PeriodSchedule[]>> ClearAsync(Assignment assignment, Interval periods, StandingBid[][] bids) =>
        OffTurnAsync(() => _operator.ClearStanding(assignment.Trial, periods, bids, assignment.Cancellation));

    public Task<Immutable<PeriodSchedule[]>> ClearAgainAsync(Assignment assignment, Interval? tile, PeriodSchedule[] standing, AdaptiveBid[][] bids)
    {
        StayActive();
        return OffTurnAsync(() => tile is { } scenarios
            ? _tiles.Clear(assignment, scenarios, standing, bids)
            : _operator.ClearAdapted(assignment.Trial, standing, bids, assignment.Cancellation));
    }

    public void Dispose() => _tiles.Dispose();
}
