using System.Runtime.CompilerServices;

namespace Windfall.Markets.Settlement.Kinds;

/// <summary>A unit delivers its schedule and what is activated, at the cost along its curve and of being on, unless it is out.</summary>
internal class UnitAccounts : KindAccounts
{
    public override PeriodFigure Series => PeriodFigure.Conventional;

    public override Column Actual(Bid truth, in Position position, Column weather, ColumnPool pool) =>
        weather.IsZero || position.Energy.IsZero ? position.Energy : pool.Apply<UnlessOut>(position.Energy, weather);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Enter(PeriodEntries period, int index, RunningTotals totals)
    {
        var (prepared, schedule, response, pool) = period;
        var bid = schedule.TrueBids[index];
        var activated = response.Activated?[index] ?? 0;
        var delivered = period.Delivered(index);
        ValueAlongCurve(period, index, delivered, totals);
        if (prepared.Fuels.EmissionCurve(index, bid) is { } curve)
        {
            EnterEmissions(period, curve, delivered, totals);
        }

        if (response.Curtailed?[index] is { IsZero: false } spilled)
        {
            totals.Record(SystemMetric.Spill, spilled);
        }

        if (!activated.IsZero)
        {
            var premium = ActivationPremium(bid, activated, delivered, pool);
            totals.Record(SystemMetric.ActivationPremium, premium);
            totals.Value(index, prepared.Source.Settlement.ActivationCost == ActivationCost.Offers ? -1 : 0, premium);
        }

        EnterReserveCost(period, index, totals);
        totals.Value(index, -1, schedule.Latest.Positions[index].CommitmentCost);
        if (bid.Unit is { NoLoadCost: not 0 and var noLoad } && period.Delivery.Departures?.Out[index] is { IsZero: false } isOut)
        {
            totals.Value(index, noLoad, pool.Multiply(isOut, schedule.Latest.Leeways[index].On));
        }
    }

    public override double ShortfallCovered(Bid truth, in Position position, double freeRoom, int scenarios)
    {
        double spare = scenarios * truth.Quantity - position.Energy.Total(scenarios);
        double offered = scenarios * Math.Min(truth.ReserveUp, freeRoom);
        return Math.Max(position.ReserveUp.Total(scenarios), Math.Min(spare, offered));
    }

    /// <summary>The cost of carbon is in its true curve already, so here it is only reported.</summary>
    private static void EnterEmissions(PeriodEntries period, Bid curve, Column delivered, RunningTotals totals)
    {
        var (prepared, schedule, _, pool) = period;
        var tonnes = curve.IsFlat ? pool.Multiply(delivered, curve.Price) : pool.AreaUpTo(curve, delivered);
        double carbonPrice = prepared.Source.Market.CarbonPrice[prepared.SeriesPeriod(schedule.Period)];
        totals.Record(SystemMetric.Emissions, tonnes);
        totals.Record(SystemMetric.CarbonCost, pool.Multiply(tonnes, carbonPrice));
    }

    /// <summary>What its activation prices add to the cost along its curve.</summary>
    private static Column ActivationPremium(Bid bid, Column activated, Column delivered, ColumnPool pool) => bid.IsFlat
        ? pool.Multiply(pool.WhereNegative(activated, bid.ActivationDownPrice - bid.Price, bid.ActivationUpPrice - bid.Price), activated)
        : pool.MultiplyAdd(
            pool.WhereNegative(activated, bid.ActivationDownPrice, bid.ActivationUpPrice), activated,
            pool.Subtract(pool.AreaUpTo(bid, pool.Subtract(delivered, activated)), pool.AreaUpTo(bid, delivered)));

    private readonly struct UnlessOut : IColumnOperation
    {
        public static T Apply<T>(T a, T b, T c)
            where T : struct, ILanes<T> => a - a * b;
    }
}
