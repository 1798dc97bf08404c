using System.Runtime.CompilerServices;

namespace Windfall.Markets.Stages;

/// <summary>
/// The last stage: the TSO sees the weather, meets the imbalance on the physical network, and pays for both at its price.
/// </summary>
internal sealed class RealTimeStage(PreparedCase prepared) : Stage
{
    public override Shortcuts Allows
    {
        get
        {
            var roles = prepared.RealTime;
            var allowed = Shortcuts.All;

            // A redispatch reads each scenario's bids, and spills a farm at its price.
            if (prepared.Rule == SettlementRule.Activation)
            {
                allowed &= ~(Shortcuts.PositionsSuffice | Shortcuts.FarmOffersEndDayAhead);
            }

            // Anybody may then have an imbalance, which depends on its schedule.
            if (roles.Movers.Length > 0)
            {
                allowed &= ~(Shortcuts.RealTimeSparesFirmOutput | Shortcuts.MeritOrderDecides);
            }

            if (roles.TrackedStores.Length > 0)
            {
                allowed &= ~Shortcuts.OutsidePricesReachNoProfit;
            }

            if (prepared.Weather.Tripping.Length > 0 || (roles.Reacting.Length > 0 && prepared.Source.Settlement.SignalSd > 0))
            {
                allowed &= ~Shortcuts.OnlyWeatherIsRandom;
            }

            return allowed;
        }
    }

    /// <summary>Whether it can change a participant's profit.</summary>
    public static bool Reaches(Bid truth) => KindFormulation.Of(truth).Deviates || truth.ReserveUp + truth.ReserveDown > 0;

    public IBalancingRule CreateRule() =>
        prepared.Rule == SettlementRule.Linear ? new LinearRule(prepared.Source.Settlement) : new ActivationRule(prepared);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Pay(PeriodEntries period, int place, int participant, RunningTotals totals)
    {
        var bid = period.Schedule.TrueBids[participant];
        var imbalance = period.Delivery.Imbalance[participant];
        if (!imbalance.IsZero)
        {
            totals.Pay(participant, CashAccount.Imbalance, ImbalancePrice(period, participant), imbalance);
        }

        // Shedding a consumer adds power to its bus, as activating a unit does.
        var moved = bid.Sells ? period.Moved(participant) : period.Response.Curtailed?[participant] ?? 0;
        if (!moved.IsZero)
        {
            totals.Pay(participant, CashAccount.Activation, period.Response.Prices[bid.Bus], moved);
        }
    }

    /// <summary>
    /// Under dual pricing, an imbalance that helps the system gets the last market's price, and none fares better than at that.
    /// </summary>
    private Column ImbalancePrice(PeriodEntries period, int participant)
    {
        int bus = period.Schedule.TrueBids[participant].Bus;
        var balancing = period.Response.Prices[bus];
        if (prepared.Source.Settlement.Pricing == ImbalancePricing.SinglePrice)
        {
            return balancing;
        }

        var pool = period.Pool;
        var market = period.Schedule.Latest.Prices[bus];
        var imbalance = period.NettedImbalance(participant);
        var worse = pool.WhereNegative(imbalance, pool.Max(balancing, market), pool.Min(balancing, market));
        var alongWithSystem = pool.Multiply(imbalance, pool.Sign(period.Delivery.Net, Delivery.Noise));
        return pool.WhereNegative(alongWithSystem, market, worse);
    }
}
