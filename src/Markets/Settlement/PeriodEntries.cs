using System.Runtime.CompilerServices;

namespace Windfall.Markets.Settlement;

/// <summary>A period that has passed through all its stages, and the entries in the running totals that belong to none of them.</summary>
internal sealed record PeriodEntries(PreparedCase Case, PeriodSchedule Schedule, Response Response, ColumnPool Pool)
{
    /// <summary>By owner, once it has been asked for.</summary>
    private Column?[]? _netByOwner;

    /// <summary>By contract, likewise.</summary>
    private ContractPayments?[]? _payments;

    public Delivery Delivery => Response.Delivery;

    public Column EnergyPrice => MeanPrice(Schedule.DayAhead.Prices, Schedule.TrueBids, Pool);

    public Column ImbalancePrice => MeanPrice(Response.Prices, Schedule.TrueBids, Pool);

    /// <summary>The size of the system's imbalance, had nobody reacted.</summary>
    public Column VolumeBeforeReactions => Pool.Abs(Pool.Subtract(Delivery.Net, Delivery.Departures?.Reactions ?? 0));

    /// <summary>The mean of nodal prices, weighted by true demand.</summary>
    public static Column MeanPrice(Column[] prices, Bid[] trueBids, ColumnPool pool)
    {
        if (prices is [var only])
        {
            return only;
        }

        double[] demand = new double[prices.Length];
        foreach (var bid in trueBids)
        {
            demand[bid.Bus] += bid.Kind == ParticipantKind.Demand ? bid.Quantity : 0;
        }

        double total = demand.Sum();
        var mean = default(ColumnSum);
        for (int bus = 0; bus < prices.Length; bus++)
        {
            mean.AddProduct(prices[bus], total > 0 ? demand[bus] / total : 1.0 / prices.Length, pool);
        }

        return mean.Value(pool);
    }

    /// <summary>How far the TSO moved a seller: activated less spilled.</summary>
    public Column Moved(int seller) => Pool.Subtract(Response.Activated?[seller] ?? 0, Response.Curtailed?[seller] ?? 0);

    /// <summary>What a seller injects in the end.</summary>
    public Column Delivered(int seller) => Pool.Add(Delivery.Actual[seller], Moved(seller));

    /// <summary>The imbalance whose sign dual pricing looks at: its own, or its owner's net.</summary>
    public Column NettedImbalance(int participant) =>
        Case.Source.Settlement.Netting == Netting.Owner && Case.OwnerOf(participant) is int owner
            ? NetOf(owner)
            : Delivery.Imbalance[participant];

    /// <summary>A participant's meter, its true costs and values, and its contracts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EnterOwnAccounts(int index, RunningTotals totals)
    {
        totals.Meter(index, Schedule.Latest.Positions[index].Energy, Delivery.Imbalance[index]);
        KindAccounts.Of(Schedule.TrueBids[index]).Enter(this, index, totals);
        foreach (int contract in Case.ContractsOf(index))
        {
            totals.Pay(index, CashAccount.Contracts, 1, PaymentsOf(contract).To(index));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EnterSystem(RunningTotals totals, Column energyPrice, Column imbalancePrice)
    {
        ColumnSum lost = default;
        for (int index = 0; index < Schedule.TrueBids.Length; index++)
        {
            KindAccounts.Of(Schedule.TrueBids[index]).AddLostLoad(this, index, ref lost);
        }

        var anyLost = Pool.Abs(Pool.Sign(lost.Value(Pool), Delivery.Noise));
        totals.Record(SystemMetric.LoadShed, Pool.Multiply(lost.Value(Pool), anyLost));
        totals.Record(SystemMetric.LossOfLoad, anyLost);
        totals.Record(SystemMetric.EnergyPrice, energyPrice);
        totals.Record(SystemMetric.ImbalancePrice, imbalancePrice);
        totals.Record(SystemMetric.Imbalance, Delivery.Net);
        totals.Record(SystemMetric.ImbalanceVolume, Pool.Abs(Delivery.Net));
        totals.Record(SystemMetric.BalancingCost, Response.Cost);
        totals.Record(SystemMetric.ReserveCost, Schedule.Latest.ReserveCost);
        totals.Record(SystemMetric.Mitigated, Schedule.DayAhead.Mitigated);
        totals.Record(SystemMetric.ImbalanceBeforeReactions, Case.InSweep.Reactions ? VolumeBeforeReactions : 0);
        totals.PayOutside(Response.OutsideCost);
    }

    private ContractPayments PaymentsOf(int contract) =>
        (_payments ??= new ContractPayments?[Case.Contracts.Length])[contract] ??= new(Case.Contracts[contract], this);

    private Column NetOf(int owner) => (_netByOwner ??= new Column?[Case.Owners.Length])[owner] ??=
        Case.Owners[owner].Members.Aggregate(default(Column), (net, member) => Pool.Add(net, Delivery.Imbalance[member]));
}
