using Windfall.Markets.Columns;
using Windfall.Markets.Designs;

namespace Windfall.Markets.Strategies;

/// <summary>Proposition 1 of Silva-Rodriguez et al. (2022): be scheduled at one's output plus half of the others' imbalance.</summary>
internal static class Anticipation
{
    public static LeverColumns Bid(MarketView view, MarketDesign design, ColumnPool pool)
    {
        int lent = pool.Lent;
        var aim = pool.MultiplyAdd(view.BelievedImbalanceOfOthers, 0.5, view.BelievedOutput);
        var lever = design.IsLightRobust ? pool.Subtract(aim, view.TruthfulSchedule) : pool.Subtract(design.UsesOutcomes ? view.TrueBid.Capacity : view.TrueBid.Quantity, aim);
        pool.KeepOnly(lent, lever);
        return design.IsLightRobust ? new(ShrinkDown: lever) : new(Withhold: lever);
    }
}
