using System.Runtime.CompilerServices;

namespace Windfall.Markets.Settlement;

/// <summary>The ways in which cash reaches a participant.</summary>
internal enum CashAccount
{
    Energy,
    Reserve,
    Imbalance,
    Activation,
    Premium,
    MakeWhole,
    Charges,
    Contracts,
    Redispatch,
    Intraday,
}

/// <summary>The running sums of a tile's scenarios, from which every metric follows. Entries are rates: MW, and money an hour.</summary>
internal sealed class RunningTotals(PreparedCase prepared)
{
    public const int CashAccounts = (int)CashAccount.Intraday + 1;

    private readonly ColumnSum[] _cash = new ColumnSum[prepared.Participants.Count * CashAccounts];
    private readonly ColumnSum[] _worth = new ColumnSum[prepared.Participants.Count];
    private readonly ColumnSum[] _energy = new ColumnSum[prepared.Participants.Count];
    private readonly ColumnSum[] _imbalance = new ColumnSum[prepared.Participants.Count];
    private readonly ColumnSum[] _system = new ColumnSum[Metrics.OfSystem];
    private readonly ColumnPool _pool = new();
    private ColumnSum _outsideCost;

    private int PerHour => prepared.PeriodLength.PerHour;

    public void Open(int scenarios)
    {
        _pool.Reset(scenarios);
        _outsideCost = default;
        foreach (var sums in (ColumnSum[][])[_cash, _worth, _energy, _imbalance, _system])
        {
            Array.Clear(sums);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pay(int participant, CashAccount account, Column price, Column quantity) =>
        _cash[participant * CashAccounts + (int)account].AddProduct(price, quantity, _pool);

    /// <summary>Books a true value, or at a negative price a true cost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Value(int participant, Column price, Column quantity) => _worth[participant].AddProduct(price, quantity, _pool);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Meter(int participant, Column scheduled, Column imbalance)
    {
        _energy[participant].Add(scheduled, _pool);
        _imbalance[participant].Add(imbalance, _pool);
    }

    public void Record(SystemMetric metric, Column value) => _system[(int)metric].Add(value, _pool);

    /// <summary>Books what the TSO pays to parties outside the model.</summary>
    public void PayOutside(Column cost) => _outsideCost.Add(cost, _pool);

    /// <summary>A participant's profit so far.</summary>
    public Column Profit(int participant, ColumnPool pool) => pool.Add(Payment(participant, pool), Amount(_worth[participant], pool));

    /// <summary>What it has received through one account so far.</summary>
    public Column Cash(int participant, CashAccount account, ColumnPool pool) =>
        Amount(_cash[participant * CashAccounts + (int)account], pool);

    /// <summary>Adds each cash account's sum over the scenarios.</summary>
    public void AddCashTo(double[] ledger)
    {
        for (int account = 0; account < _cash.Length; account++)
        {
            ledger[account] += _cash[account].Total(_pool.Count) / PerHour;
        }
    }

    /// <summary>By metric, valid until the books are opened again.</summary>
    /// <param name="periods">What prices and shares are averaged over.</param>
    public Column[] Close(int periods)
    {
        var metrics = new Column[prepared.Metrics.Count];
        ColumnSum worth = default, paidToProducers = default, paidToConsumers = default;
        for (int index = 0; index < _worth.Length; index++)
        {
            Column payment = Payment(index, _pool), own = Amount(_worth[index], _pool);
            (prepared.Participants[index].IsConsumer ? ref paidToConsumers : ref paidToProducers).Add(payment, _pool);
            worth.Add(own, _pool);
            metrics[Metrics.IndexOf(index, ParticipantMetric.Profit)] = _pool.Add(payment, own);
            metrics[Metrics.IndexOf(index, ParticipantMetric.Payment)] = payment;
            metrics[Metrics.IndexOf(index, ParticipantMetric.Energy)] = Amount(_energy[index], _pool);
            metrics[Metrics.IndexOf(index, ParticipantMetric.Imbalance)] = Amount(_imbalance[index], _pool);
        }

        foreach (var (place, owner) in prepared.Owners.Index())
        {
            for (ParticipantMetric metric = 0; (int)metric < Metrics.PerParticipant; metric++)
            {
                var sum = default(ColumnSum);
                foreach (int member in owner.Members)
                {
                    sum.Add(metrics[Metrics.IndexOf(member, metric)], _pool);
                }

                metrics[Metrics.IndexOf(_worth.Length + place, metric)] = sum.Value(_pool);
            }
        }

        for (int metric = 0; metric < Metrics.OfSystem; metric++)
        {
            bool averaged = Metrics.Described[metric].Dimension is Dimension.Price or Dimension.Share;
            metrics[metric] = _pool.Divide(_system[metric].Value(_pool), averaged ? periods : PerHour);
        }

        Column outside = Amount(_outsideCost, _pool), consumerPayment = _pool.Subtract(0, paidToConsumers.Value(_pool));
        var paidOut = _pool.Add(paidToProducers.Value(_pool), outside);
        metrics[(int)SystemMetric.Welfare] = _pool.Subtract(worth.Value(_pool), outside);
        metrics[(int)SystemMetric.ConsumerPayment] = consumerPayment;
        metrics[(int)SystemMetric.ConsumerCost] = _pool.MultiplyAdd(metrics[(int)SystemMetric.LoadShed], prepared.Source.Market.ValueOfLostLoad, paidOut);
        metrics[(int)SystemMetric.OperatorBalance] = _pool.Subtract(consumerPayment, paidOut);
        return metrics;
    }

    private Column Payment(int participant, ColumnPool pool)
    {
        var payment = default(ColumnSum);
        foreach (ref readonly var account in _cash.AsSpan(participant * CashAccounts, CashAccounts))
        {
            payment.Add(account, pool);
        }

        return Amount(payment, pool);
    }

    /// <summary>Money or MWh, from a sum of rates over periods.</summary>
    private Column Amount(in ColumnSum rates, ColumnPool pool) => pool.Divide(rates.Value(pool), PerHour);
}
