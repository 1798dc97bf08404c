using System.Runtime.CompilerServices;

namespace Windfall.Markets.Stages;

/// <summary>The study's design, within the rules that wrap it. It pays for energy and reserve, and bills its charges.</summary>
internal sealed class DayAheadStage(PreparedCase prepared) : MarketStage
{
    private readonly MarketSettings _market = prepared.Source.Market;

    public override Shortcuts Allows
    {
        get
        {
            var allowed = Shortcuts.RealTimeSparesFirmOutput | Shortcuts.PositionsSuffice
                | Shortcuts.OutsidePricesReachNoProfit | Shortcuts.OnlyWeatherIsRandom;

            // Any offer may decide whose are cut, scheduled or not.
            if (_market.Mitigation is not null)
            {
                return allowed;
            }

            if (prepared.Design.PricedOutOffersAreIdle)
            {
                allowed |= Shortcuts.PricedOutOffersAreIdle;
            }

            // Energy that clears before reserve can leave too little of it, at some markups and not at others.
            bool mayFail = ReferenceEquals(prepared.Design, Sequential.Design) && _market.ReserveShortfallPrice is null;
            if (prepared.Design.PricedOutOffersAreIdle && !prepared.IsLinked && !mayFail)
            {
                allowed |= Shortcuts.ProfitIsStraightWithinSchedule;
            }

            if (_market.Payment == PaymentRule.Uniform && !prepared.Source.Settlement.MakeWhole && !prepared.IsLinked)
            {
                allowed |= Shortcuts.UnitOffersEndDayAhead | Shortcuts.FarmOffersEndDayAhead;
            }

            if (ReferenceEquals(prepared.Design, Auction.Design) && !prepared.IsLinked && prepared.MarketNodes == 1)
            {
                allowed |= Shortcuts.MeritOrderDecides;
            }

            return allowed;
        }
    }

    public override HorizonClearer CreateClearer() => MarketRules.Around(prepared.Design, prepared);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Pay(PeriodEntries period, int place, int participant, RunningTotals totals)
    {
        var result = period.Schedule.Stages[place];
        var bid = period.Schedule.TrueBids[participant];
        ref readonly var position = ref result.Positions[participant];
        if (_market.Payment == PaymentRule.PayAsBid)
        {
            totals.Pay(participant, CashAccount.Energy, 1, position.PaidAsBid);
        }
        else
        {
            var sold = bid.Sells ? position.Energy : period.Pool.Subtract(0, position.Energy);
            totals.Pay(participant, CashAccount.Energy, result.Prices[bid.Bus], sold);
        }

        // Most entries of most participants are zero, and skipping them is a good part of a tile's time.
        if (!position.ReserveUp.IsZero || !position.ReserveDown.IsZero)
        {
            totals.Pay(participant, CashAccount.Reserve, result.ReserveUpPrice, position.ReserveUp);
            totals.Pay(participant, CashAccount.Reserve, result.ReserveDownPrice, position.ReserveDown);
        }

        if (!position.Charges.IsZero || !position.MakeWhole.IsZero)
        {
            totals.Pay(participant, CashAccount.Charges, -1, position.Charges);
            totals.Pay(participant, CashAccount.MakeWhole, 1, position.MakeWhole);
        }

        if (!result.Premium.IsZero && bid.Kind == ParticipantKind.Wind)
        {
            totals.Pay(participant, CashAccount.Premium, result.Premium, period.Pool.Min(position.Energy, period.Delivered(participant)));
        }
    }
}
