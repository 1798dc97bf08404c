namespace Windfall.Markets.Settlement;

internal static class ContractPayments
{
    /// <summary>What a contract's seller receives in a period, an hour.</summary>
    public static Column ToSeller(Contract contract, int seller, PeriodEntries period)
    {
        var (prepared, schedule, response, pool) = period;
        int at = prepared.SeriesPeriod(schedule.Period);
        var above = pool.Subtract(contract.Price[at], schedule.Prices[schedule.TrueBids[seller].Bus]);
        var perMegawattHour = contract.Kind switch
        {
            ContractKind.Difference => above,
            ContractKind.Floor => pool.Max(above, 0),
            _ => contract.Price[at],
        };

        // A store that charges delivers nothing.
        return pool.Multiply(perMegawattHour, contract.Quantity?[at]
            ?? pool.Max(pool.Add(period.Delivery.Actual[seller], pool.Subtract(response.Activated?[seller] ?? 0, response.Curtailed?[seller] ?? 0)), 0));
    }
}
