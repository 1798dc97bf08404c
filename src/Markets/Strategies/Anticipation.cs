using Windfall.Markets.Columns;
using Windfall.Markets.Designs;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Windfall.Markets.Strategies;

/// <summary>Proposition 1 of Silva-Rodriguez et al. (2022): be scheduled at one's output plus half of the others' imbalance.</summary>
internal static class Anticipation
{
    public static LeverColumns Bid(MarketView view, MarketDesign design, ColumnPool pool) => design.IsLightRobust
        ? new(ShrinkDown: pool.Apply<AimAbove>(view.BelievedImbalanceOfOthers, view.BelievedOutput, view.TruthfulSchedule))
        : new(Withhold: pool.Apply<AimBelow>(view.BelievedImbalanceOfOthers, view.BelievedOutput, design.UsesOutcomes ? view.TrueBid.Capacity : view.TrueBid.Quantity));

    private static Lanes Aim(Lanes imbalanceOfOthers, Lanes output) => imbalanceOfOthers * 0.5 + output;

    private readonly struct AimAbove : IColumnOperation
    {
        public static Lanes Apply(Lanes a, Lanes b, Lanes c) => Aim(a, b) - c;
    }

    private readonly struct AimBelow : IColumnOperation
    {
        public static Lanes Apply(Lanes a, Lanes b, Lanes c) => c - Aim(a, b);
    }
}
