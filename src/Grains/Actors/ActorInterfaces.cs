using Orleans.Concurrency;

namespace Windfall.Grains.Actors;

/// <summary>A participant: it bids, is told what it earned, and keeps what it learns.</summary>
[Alias("windfall.participant")]
internal interface IParticipantGrain : IGrainWithStringKey
{
    /// <summary>By hour: its bids that are the same in every scenario.</summary>
    [Alias("bid"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<StandingBid[]>> BidAsync([Immutable] TrialSetup trial, int participant, [Immutable] Interval periods);

    /// <summary>By hour: its bids in each scenario, given what it may know.</summary>
    [Alias("adapt"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<AdaptiveBid[]>> AdaptAsync([Immutable] TrialSetup trial, int participant, [Immutable] Interval scenarios, [Immutable] MarketView[] views);

    /// <param name="profits">By period, of those that it last bid for.</param>
    [Alias("observe"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task ObserveAsync([Immutable] Column[] profits);
}

/// <summary>Clears each hour with the chosen design. Bids come by participant, then hour.</summary>
[Alias("windfall.market-operator")]
internal interface IMarketOperatorGrain : IGrainWithStringKey
{
    /// <summary>For linked periods: from which period it needs bids, to clear those from this one on.</summary>
    [Alias("resume"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<int> ResumeAsync([Immutable] TrialSetup trial, int period);

    [Alias("clear"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<PeriodSchedule[]>> ClearAsync([Immutable] Assignment assignment, [Immutable] Interval periods, [Immutable] StandingBid[][] bids);

    /// <param name="tile">Null if the bids are the same in every scenario.</param>
    [Alias("clear-again"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<PeriodSchedule[]>> ClearAgainAsync(
        [Immutable] Assignment assignment, [Immutable] Interval? tile, [Immutable] PeriodSchedule[] standing, [Immutable] AdaptiveBid[][] bids);
}

/// <summary>Draws the realisations and settles. Only forecasts and profits leave it.</summary>
[Alias("windfall.tso")]
internal interface ITsoGrain : IGrainWithStringKey
{
    [Alias("open"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task OpenAsync([Immutable] Assignment assignment);

    /// <param name="tile">Null if nobody has foresight.</param>
    /// <returns>By adaptive participant, then hour.</returns>
    [Alias("forecast"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<MarketView[][]>> ForecastAsync([Immutable] Interval? tile, [Immutable] PeriodSchedule[] standing);

    /// <returns>By learner, then period: its profit.</returns>
    [Alias("settle"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<Column[][]>> SettleAsync([Immutable] Assignment assignment, [Immutable] Interval scenarios, [Immutable] PeriodSchedule[] schedules);

    [Alias("close"), ResponseTimeout(ActorGrain.NoTimeout)]
    Task<Immutable<TrialOutput>> CloseAsync();
}
