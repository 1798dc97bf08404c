namespace Windfall.Grains.Actors.Participants;

[Alias("windfall.wind")]
internal interface IWindGrain : IParticipantGrain;

/// <summary>A farm may misstate its forecast and its ranges, within its physical room, and raise its prices.</summary>
[LocalPlacement]
internal sealed class WindGrain() : ParticipantGrain(Declare), IWindGrain
{
    public static Bid Declare(Bid truth, in Levers levers)
    {
        double quantity = Math.Clamp(truth.Quantity - levers.Withhold, truth.LeastEnergy, truth.Capacity);
        return truth with
        {
            Quantity = quantity,
            Limit = levers.Withhold > 0 ? Math.Clamp(truth.Capacity - levers.Withhold, truth.LeastEnergy, truth.Capacity) : null,
            Withheld = levers.Withhold,
            RangeDown = Math.Clamp(truth.RangeDown - levers.ShrinkDown, 0, quantity),
            RangeUp = Math.Clamp(truth.RangeUp - levers.ShrinkUp, 0, truth.Capacity - quantity),
            Price = truth.Price + levers.Markup,
            ReserveUpPrice = truth.ReserveUpPrice + levers.ReserveMarkup,
            ReserveDownPrice = truth.ReserveDownPrice + levers.ReserveMarkup,
            ActivationUpPrice = truth.ActivationUpPrice + levers.ActivationMarkup,
            ActivationDownPrice = truth.ActivationDownPrice - levers.ActivationMarkup,
            React = levers.React,
            RedispatchMarkup = levers.RedispatchMarkup,
        };
    }

    protected override AdaptiveBid Adapt(TrialSetup trial, int participant, Interval scenarios, MarketView view)
    {
        var ofOwner = trial.OwnersLevers(participant, view.Period);
        var bid = trial.Strategies[participant].Kind == StrategySettings.Anticipate
            ? new AdaptiveBid(view.TrueBid, Anticipate(view, trial.Case.Design).Plus(ofOwner, Pool), Declare)
            {
                AtOpportunityCost = OpportunityCost.Of(view, trial.Case.Source.Redispatch),
            }
            : base.Adapt(trial, participant, scenarios, view);
        return bid.Levers[Lever.Markup].IsZero ? WithColumns(participant, bid) : bid;
    }

    protected override AdaptiveBid WithColumns(int participant, AdaptiveBid bid) =>
        bid.Levers[Lever.Markup].IsConstant ? bid with { AsColumns = pool => DeclareAll(participant, bid, pool) } : bid;

    /// <summary>The quantities of <see cref="Declare"/> for a whole tile.</summary>
    private static VaryingFarm DeclareAll(int participant, AdaptiveBid bid, ColumnPool pool)
    {
        var (truth, levers, _, _) = bid;
        var expected = bid.News.IsZero ? truth.Quantity : pool.Clamp(pool.Add(truth.Quantity, bid.News), 0, truth.Capacity);
        var quantity = pool.Clamp(pool.Subtract(expected, levers[Lever.Withhold]), pool.Min(truth.MustRun, expected), truth.Capacity);
        return new(participant, quantity, pool.Clamp(pool.Subtract(truth.RangeDown, levers[Lever.ShrinkDown]), 0, quantity));
    }

    private static T Aim<T>(T imbalanceOfOthers, T output)
        where T : struct, ILanes<T> => imbalanceOfOthers * T.All(0.5) + output;

    /// <summary>Proposition 1 of Silva-Rodriguez et al. (2022): be scheduled at one's output plus half of the others' imbalance.</summary>
    private LeverColumns Anticipate(MarketView view, MarketDesign design) => design.IsLightRobust
        ? LeverColumns.Only(Lever.ShrinkDown, Pool.Apply<AimAbove>(view.BelievedImbalanceOfOthers, view.BelievedOutput, view.TruthfulSchedule))
        : LeverColumns.Only(Lever.Withhold, Pool.Apply<AimBelow>(view.BelievedImbalanceOfOthers, view.BelievedOutput, design.UsesOutcomes ? view.TrueBid.Capacity : view.TrueBid.Quantity));

    private readonly struct AimAbove : IColumnOperation
    {
        public static T Apply<T>(T a, T b, T c)
            where T : struct, ILanes<T> => Aim(a, b) - c;
    }

    private readonly struct AimBelow : IColumnOperation
    {
        public static T Apply<T>(T a, T b, T c)
            where T : struct, ILanes<T> => c - Aim(a, b);
    }
}
