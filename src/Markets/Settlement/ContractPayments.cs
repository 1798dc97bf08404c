namespace Windfall.Markets.Settlement;

/// <summary>What one contract moves in a period, an hour.</summary>
internal sealed class ContractPayments
{
    private readonly ContractTerms _terms;
    private readonly ColumnPool _pool;

    /// <summary>By seller.</summary>
    private readonly Column[] _received;
    private readonly Column _total;
    private readonly double[] _sharesOfBuyers;

    public ContractPayments(ContractTerms terms, PeriodEntries period)
    {
        var (prepared, schedule, _, pool) = period;
        int at = prepared.SeriesPeriod(schedule.Period);
        double[] shares = ContractTerms.Shares(terms.Sellers, schedule.TrueBids);
        var rate = RateOf(terms.Contract, at, ReferencePrice(terms.Sellers, shares, period), pool);
        _terms = terms;
        _pool = pool;
        _sharesOfBuyers = ContractTerms.Shares(terms.Buyers, schedule.TrueBids);
        _received = new Column[shares.Length];
        foreach (var (place, seller) in terms.Sellers.Index())
        {
            // A store that charges delivers nothing.
            var quantity = terms.Contract.Quantity?[at] * shares[place] ?? pool.Max(period.Delivered(seller), 0);
            _received[place] = pool.Multiply(rate, quantity);
            _total = pool.Add(_total, _received[place]);
        }
    }

    /// <summary>What it receives as a seller, less what it pays as a buyer.</summary>
    public Column To(int participant)
    {
        int seller = Array.IndexOf(_terms.Sellers, participant);
        int buyer = Array.IndexOf(_terms.Buyers, participant);
        var received = seller < 0 ? 0 : _received[seller];
        return buyer < 0 ? received : _pool.MultiplyAdd(_total, -_sharesOfBuyers[buyer], received);
    }

    private static Column ReferencePrice(int[] sellers, double[] shares, PeriodEntries period)
    {
        Column price = 0;
        foreach (var (seller, share) in sellers.Zip(shares))
        {
            price = period.Pool.MultiplyAdd(period.Schedule.DayAhead.Prices[period.Schedule.TrueBids[seller].Bus], share, price);
        }

        return price;
    }

    private static Column RateOf(Contract contract, int at, Column price, ColumnPool pool) => contract.Kind switch
    {
        ContractKind.Difference => pool.Subtract(contract.Price[at], price),
        ContractKind.Floor => pool.Max(pool.Subtract(contract.Price[at], price), 0),
        _ => contract.Price[at],
    };
}
