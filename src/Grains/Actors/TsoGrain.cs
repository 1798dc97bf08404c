using Orleans.Concurrency;

namespace Windfall.Grains.Actors;

[LocalPlacement]
internal sealed class TsoGrain : ActorGrain, ITsoGrain, IDisposable
{
    private readonly Tso _tso = new();

    public Task OpenAsync(Batch batch)
    {
        StayActive();
        _tso.Open(batch);
        return Task.CompletedTask;
    }

    /// <summary>It closes the books of the assignment before.</summary>
    public Task BeginAsync(Assignment assignment)
    {
        StayActive();
        return Task.Run(() => _tso.Begin(assignment));
    }

    public Task<Immutable<MarketView[][]>> ForecastAsync(Interval? tile, PeriodSchedule[] standing) =>
        OffTurnAsync(() => _tso.Forecast(tile, standing));

    public Task<Immutable<IntradayView[][]>> UpdateForecastAsync(Interval tile, PeriodSchedule[] dayAhead) =>
        OffTurnAsync(() => _tso.UpdateForecast(tile, dayAhead));

    public Task<Immutable<Column[][]>> SettleAsync(Interval scenarios, ClearedTrials cleared) =>
        OffTurnAsync(() => _tso.Settle(scenarios, cleared));

    public Task<Immutable<BatchResult>> CloseAsync() => OffTurnAsync(_tso.Close);

    public void Dispose() => _tso.Dispose();
}
