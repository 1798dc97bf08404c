using Orleans.Concurrency;

namespace Windfall.Grains.Actors;

[LocalPlacement]
internal sealed class MarketOperatorGrain : ActorGrain, IMarketOperatorGrain, IDisposable
{
    private readonly MarketOperator _operator = new();

    public Task<Immutable<PeriodSchedule[]>> ClearAsync(Assignment assignment, Interval periods, StandingBid[][] bids) =>
        OffTurnAsync(() => MarketOperator.ClearStanding(assignment.Trial, periods, bids, assignment.Cancellation));

    public Task<Immutable<PeriodSchedule[]>> ClearAgainAsync(Assignment assignment, Interval? tile, PeriodSchedule[] standing, AdaptiveBid[][] bids)
    {
        StayActive();
        return OffTurnAsync(() => tile is { } scenarios
            ? _operator.ClearTile(assignment.Trial, scenarios, standing, bids, assignment.Cancellation)
            : MarketOperator.ClearAdapted(assignment.Trial, standing, bids, assignment.Cancellation));
    }

    public void Dispose() => _operator.Dispose();
}
