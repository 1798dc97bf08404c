using Orleans.Concurrency;

namespace Windfall.Grains.Actors.Participants;

/// <summary>A participant bids under its levers, hears its profit and keeps what it learns. How levers change a bid is its kind's own.</summary>
internal abstract class ParticipantGrain(Declaration declare) : ActorGrain, IParticipantGrain
{
    private readonly Bidder _bidder = new();
    private readonly ColumnPool _intradayPool = new();

    /// <summary>Its columns are valid until the grain next adapts.</summary>
    protected ColumnPool Pool { get; } = new();

    public Task<Immutable<StandingBid[]?[]>> BidAsync(TrialSetup?[] setups, int participant, Interval periods) =>
        Task.FromResult(Bidder.Bid(setups, participant, periods, declare).AsImmutable());

    public Task<Immutable<AdaptiveBid[]>> AdaptAsync(TrialSetup trial, int participant, Interval scenarios, MarketView[] views)
    {
        StayActive();
        Pool.Reset(scenarios.Count);
        return Task.FromResult(Array.ConvertAll(views, view => Adapt(trial, participant, scenarios, view)).AsImmutable());
    }

    public Task<Immutable<AdaptiveBid[]>> RebidAsync(TrialSetup trial, int participant, Interval scenarios, IntradayView[] views)
    {
        StayActive();
        _intradayPool.Reset(scenarios.Count);
        AdaptiveBid Rebid(IntradayView view) => WithColumns(participant, Bidder.Rebid(trial, participant, view, declare, _intradayPool));
        return Task.FromResult(Array.ConvertAll(views, Rebid).AsImmutable());
    }

    public Task ObserveAsync(Column[] profits)
    {
        Array.ForEach(profits, _bidder.Observe);
        return Task.CompletedTask;
    }

    /// <summary>Adds <see cref="AdaptiveBid.AsColumns"/> where its kind can.</summary>
    protected virtual AdaptiveBid WithColumns(int participant, AdaptiveBid bid) => bid;

    protected virtual AdaptiveBid Adapt(TrialSetup trial, int participant, Interval scenarios, MarketView view) =>
        new(view.TrueBid, _bidder.AskEachScenario(trial, participant, scenarios, view, Pool), declare);
}
