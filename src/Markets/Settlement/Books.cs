using System.Runtime.CompilerServices;
using Windfall.Markets.Columns;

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
}

/// <summary>The running sums of a tile's scenarios, from which every metric follows.</summary>
internal sealed class Books(int participants, int firstConsumer, double valueOfLostLoad)
{
    public const int CashAccounts = (int)CashAccount.Charges + 1;

    private readonly ColumnSum[] _cash = new ColumnSum[participants * CashAccounts];
    private readonly ColumnSum[] _worth = new ColumnSum[participants];
    private readonly ColumnSum[] _energy = new ColumnSum[participants];
    private readonly ColumnSum[] _imbalance = new ColumnSum[participants];
    private readonly ColumnSum[] _system = new ColumnSum[Metrics.OfSystem];
    private readonly ColumnPool _pool = new();
    private ColumnSum _outsideCost;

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
    public Column Profit(int participant, ColumnPool pool) => pool.Add(Payment(participant, pool), _worth[participant].Value(pool));

    /// <summary>Adds each cash account's sum over the scenarios.</summary>
    public void AddCashTo(double[] ledger)
    {
        for (int account = 0; account < _cash.Length; account++)
        {
            ledger[account] += _cash[account].Total(_pool.Count);
        }
    }

    /// <summary>By metric, valid until the books are opened again.</summary>
    /// <param name="hours">What prices and shares are averaged over.</param>
    public Column[] Close(int hours)
    {
        var metrics = new Column[Metrics.OfSystem + Metrics.PerParticipant * participants];
        ColumnSum worth = default, paidToProducers = default, paidToConsumers = default;
        for (int index = 0; index < participants; index++)
        {
            Column payment = Payment(index, _pool), own = _worth[index].Value(_pool);
            (index < firstConsumer ? ref paidToProducers : ref paidToConsumers).Add(payment, _pool);
            worth.Add(own, _pool);
            metrics[Metrics.IndexOf(index, ParticipantMetric.Profit)] = _pool.Add(payment, own);
            metrics[Metrics.IndexOf(index, ParticipantMetric.Payment)] = payment;
            metrics[Metrics.IndexOf(index, ParticipantMetric.Energy)] = _energy[index].Value(_pool);
            metrics[Metrics.IndexOf(index, ParticipantMetric.Imbalance)] = _imbalance[index].Value(_pool);
        }

        for (int metric = 0; metric < Metrics.OfSystem; metric++)
        {
            bool averaged = (SystemMetric)metric is SystemMetric.EnergyPrice or SystemMetric.ImbalancePrice or SystemMetric.LossOfLoad;
            metrics[metric] = _pool.Divide(_system[metric].Value(_pool), averaged ? hours : 1);
        }

        Column outside = _outsideCost.Value(_pool), consumerPayment = _pool.Subtract(0, paidToConsumers.Value(_pool));
        var paidOut = _pool.Add(paidToProducers.Value(_pool), outside);
        metrics[(int)SystemMetric.Welfare] = _pool.Subtract(worth.Value(_pool), outside);
        metrics[(int)SystemMetric.ConsumerPayment] = consumerPayment;
        metrics[(int)SystemMetric.ConsumerCost] = _pool.MultiplyAdd(metrics[(int)SystemMetric.LoadShed], valueOfLostLoad, paidOut);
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

        return payment.Value(pool);
    }
}
