namespace Windfall.Markets.Stages.Intraday;

/// <summary>A second auction, on better forecasts and with new bids. Changes of position settle at its prices.</summary>
internal sealed class IntradayStage(PreparedCase prepared) : MarketStage
{
    /// <summary>Among the markets.</summary>
    public const int Place = 1;

    public override Shortcuts Allows =>
        Shortcuts.RealTimeSparesFirmOutput | Shortcuts.OutsidePricesReachNoProfit | Shortcuts.OnlyWeatherIsRandom;

    public static Column PriceOf(PeriodEntries period) =>
        PeriodEntries.MeanPrice(period.Schedule.Stages[Place].Prices, period.Schedule.TrueBids, period.Pool);

    /// <summary>The MW sold.</summary>
    public static Column VolumeOf(PeriodEntries period)
    {
        var sum = default(ColumnSum);
        for (int participant = 0; participant < period.Schedule.TrueBids.Length; participant++)
        {
            sum.Add(period.Pool.Max(Sold(period, participant), 0), period.Pool);
        }

        return sum.Value(period.Pool);
    }

    public override HorizonClearer CreateClearer() => new IntradayClearer(prepared);

    public override void Pay(PeriodEntries period, int place, int participant, RunningTotals totals)
    {
        var price = period.Schedule.Stages[place].Prices[period.Schedule.TrueBids[participant].Bus];
        totals.Pay(participant, CashAccount.Intraday, price, Sold(period, participant));
    }

    public override void Record(PeriodEntries period, int place, RunningTotals totals)
    {
        totals.Record(SystemMetric.IntradayPrice, PriceOf(period));
        totals.Record(SystemMetric.IntradayVolume, VolumeOf(period));
    }

    /// <summary>Negative for what it buys.</summary>
    private static Column Sold(PeriodEntries period, int participant)
    {
        var before = period.Schedule.DayAhead.Positions[participant].Energy;
        var after = period.Schedule.Stages[Place].Positions[participant].Energy;
        return period.Schedule.TrueBids[participant].Sells ? period.Pool.Subtract(after, before) : period.Pool.Subtract(before, after);
    }
}
