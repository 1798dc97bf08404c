namespace Windfall.Markets.Settlement;

internal static class ContractPayments
{
    /// <summary>What a contract's seller receives in a period, an hour.</summary>
    public static Column ToSeller(Contract contract, int seller, PeriodEntries period)
    {
        var (prepared, schedule, _, pool) = period;
        int at = prepared.SeriesPeriod(schedule.Period);
        var above = pool.Subtract(contract.Price[at], schedule.DayAhead.Prices[schedule.TrueBids[seller].Bus]);
        var perMegawattHour = contract.Kind switch
        {
            ContractKind.Difference => above,
            ContractKind.Floor => pool.Max(above, 0),
            _ => contract.Price[at],
        };

        // A store that charges delivers nothing.
        return pool.Multiply(perMegawattHour, contract.Quantity?[at]
            ?? pool.Max(period.Delivered(seller), 0));
    }
}
