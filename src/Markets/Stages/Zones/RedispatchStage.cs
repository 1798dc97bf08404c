namespace Windfall.Markets.Stages.Zones;

/// <summary>After a market of zones, the TSO moves plant until the lines hold. The operators pay for the moves.</summary>
internal sealed class RedispatchStage(PreparedCase prepared) : MarketStage
{
    /// <summary>
    /// Moves are offered from true costs, so they depend on the schedule and on what is withheld, but on no markup on energy.
    /// </summary>
    public override Shortcuts Allows => Shortcuts.PricedOutOffersAreIdle | Shortcuts.ProfitIsStraightWithinSchedule
        | Shortcuts.RealTimeSparesFirmOutput | Shortcuts.OutsidePricesReachNoProfit | Shortcuts.OnlyWeatherIsRandom;

    public override HorizonClearer CreateClearer() => new RedispatchClearer(prepared);

    public override void Pay(PeriodEntries period, int place, int participant, RunningTotals totals)
    {
        var paid = period.Schedule.Stages[place].Positions[participant].PaidForMove;
        if (!paid.IsZero)
        {
            totals.Pay(participant, CashAccount.Redispatch, 1, paid);
        }
    }

    public override void Record(PeriodEntries period, int place, RunningTotals totals)
    {
        var result = period.Schedule.Stages[place];
        totals.Record(SystemMetric.RedispatchVolume, result.RedispatchVolume);
        totals.Record(SystemMetric.RedispatchCost, result.RedispatchCost);
        totals.PayOutside(result.DumpingCost);
    }
}
