using Orleans.Concurrency;

namespace Windfall.Grains.Actors;

[LocalPlacement]
internal sealed class TsoGrain : ActorGrain, ITsoGrain, IDisposable
{
    private readonly Tso _tso = new();

    public Task OpenAsync(Assignment assignment)
    {
        StayActive();
        _tso.Open(assignment);
        return Task.CompletedTask;
    }

    public Task<Immutable<MarketView[][]>> ForecastAsync(Interval? tile, PeriodSchedule[] standing) =>
        OffTurnAsync(() => tile is { } scenarios ? _tso.Foresee(scenarios, standing) : _tso.Expect(standing));

    public Task<Immutable<Column[][]>> SettleAsync(Assignment assignment, Interval scenarios, PeriodSchedule[] schedules) =>
        OffTurnAsync(() => _tso.Settle(scenarios, schedules, assignment.Cancellation));

    public Task<Immutable<TrialOutput>> CloseAsync() => OffTurnAsync(_tso.Close);

    public void Dispose() => _tso.Dispose();
}
