using Orleans.Concurrency;

namespace Windfall.Grains.Actors;

/// <summary>A participant: it bids, is told what it earned, and keeps what it learns.</summary>
[Alias("windfall.participant")]
internal interface IParticipantGrain : IGrainWithStringKey
{
    /// <summary>By setup, then period: its bids that are the same in every scenario. A setup that is left out gets none.</summary>
    [Alias("bid"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<StandingBid[]?[]>> BidAsync([Immutable] TrialSetup?[] setups, int participant, [Immutable] Interval periods);

    /// <summary>By period: its bids in each scenario, given what it may know.</summary>
    [Alias("adapt"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<AdaptiveBid[]>> AdaptAsync([Immutable] TrialSetup trial, int participant, [Immutable] Interval scenarios, [Immutable] MarketView[] views);

    /// <summary>By period: its bids in the intraday auction of each scenario.</summary>
    [Alias("rebid"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<AdaptiveBid[]>> RebidAsync(
        [Immutable] TrialSetup trial, int participant, [Immutable] Interval scenarios, [Immutable] IntradayView[] views);

    /// <param name="profits">By period, of those that it last bid for.</param>
    [Alias("observe"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task ObserveAsync([Immutable] Column[] profits);
}

/// <summary>Clears the market stages.</summary>
[Alias("windfall.market-operator")]
internal interface IMarketOperatorGrain : IGrainWithStringKey
{
    /// <summary>Begins a batch.</summary>
    [Alias("open"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task OpenAsync();

    /// <summary>For linked periods: from which period it needs bids, to clear those from this one on.</summary>
    [Alias("resume"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<int> ResumeAsync([Immutable] Assignment assignment, int period);

    /// <summary>The day-ahead market of some trials, with adaptive participants truthful.</summary>
    [Alias("clear"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<ClearedTrials>> ClearAsync(
        [Immutable] Assignment assignment, [Immutable] TableTrial[] trials, [Immutable] Interval periods, [Immutable] TrialBids bids);

    /// <summary>The day-ahead market of one trial, once its adaptive participants have bid.</summary>
    /// <param name="tile">Null if the bids are the same in every scenario.</param>
    /// <param name="bids">By adaptive participant, then period.</param>
    [Alias("clear-again"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<PeriodSchedule[]>> ClearAgainAsync(
        [Immutable] Assignment assignment, [Immutable] Interval? tile, [Immutable] PeriodSchedule[] standing, [Immutable] AdaptiveBid[][] bids);

    /// <summary>The intraday auction of one trial's tile.</summary>
    /// <param name="bids">By participant that bids anew, then period.</param>
    [Alias("trade"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<PeriodSchedule[]>> TradeAsync(
        [Immutable] Assignment assignment, [Immutable] Interval tile, [Immutable] PeriodSchedule[] dayAhead,
            [Immutable] AdaptiveBid[][] bids);

    /// <param name="stage">Its place among the markets, after the first.</param>
    [Alias("clear-later"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<ClearedTrials>> ClearLaterAsync(
        [Immutable] Assignment assignment, int stage, [Immutable] ClearedBids bids, [Immutable] ClearedTrials before);
}

/// <summary>Draws the realisations and settles. Only forecasts and profits leave it.</summary>
[Alias("windfall.tso")]
internal interface ITsoGrain : IGrainWithStringKey
{
    [Alias("open"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task OpenAsync([Immutable] Batch batch);

    [Alias("begin"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task BeginAsync([Immutable] Assignment assignment);

    /// <param name="tile">Null if nobody has foresight.</param>
    /// <returns>By adaptive participant, then period.</returns>
    [Alias("forecast"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<MarketView[][]>> ForecastAsync([Immutable] Interval? tile, [Immutable] PeriodSchedule[] standing);

    /// <summary>The better forecasts of the intraday auction.</summary>
    /// <returns>By participant that bids anew, then period.</returns>
    [Alias("update"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<IntradayView[][]>> UpdateForecastAsync([Immutable] Interval tile, [Immutable] PeriodSchedule[] dayAhead);

    /// <returns>By learner, then period: its profit.</returns>
    [Alias("settle"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<Column[][]>> SettleAsync([Immutable] Interval scenarios, [Immutable] ClearedTrials cleared);

    [Alias("close"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<BatchResult>> CloseAsync();
}
