using System.Runtime.CompilerServices;

namespace Windfall.Markets.Settlement;

/// <summary>Enters one settled period into the running totals: every payment, and every true cost and value.</summary>
internal sealed record PeriodEntries(PreparedCase Case, PeriodSchedule Schedule, Response Response, ColumnPool Pool)
{
    /// <summary>By owner, once it has been asked for.</summary>
    private Column?[]? _netByOwner;

    public Delivery Delivery => Response.Delivery;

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EnterParticipant(int index, RunningTotals totals)
    {
        var (bid, imbalance) = (Schedule.TrueBids[index], Delivery.Imbalance[index]);
        ref readonly var position = ref Schedule.Positions[index];
        totals.Meter(index, position.Energy, imbalance);

        // Most entries of most participants are zero, and skipping them is a good part of a tile's time.
        if (!imbalance.IsZero)
        {
            totals.Pay(index, CashAccount.Imbalance, ImbalancePrice(index, Schedule.Prices[bid.Bus], Response.Prices[bid.Bus]), imbalance);
        }

        if (!position.Charges.IsZero || !position.MakeWhole.IsZero)
        {
            totals.Pay(index, CashAccount.Charges, -1, position.Charges);
            totals.Pay(index, CashAccount.MakeWhole, 1, position.MakeWhole);
        }

        KindAccounts.Of(bid).Enter(this, index, totals);
        foreach (var (contract, seller) in Case.ContractsOf(index))
        {
            totals.Pay(index, CashAccount.Contracts, seller == index ? 1 : -1, ContractPayments.ToSeller(contract, seller, this));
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
        totals.Record(SystemMetric.ReserveCost, Schedule.ReserveCost);
        totals.PayOutside(Response.OutsideCost);
    }

    /// <summary>Under dual pricing, an imbalance that helps the system gets the day-ahead price, and none fares better than at that.</summary>
    private Column ImbalancePrice(int index, Column dayAhead, Column balancing)
    {
        if (Case.Source.Settlement.Pricing == ImbalancePricing.SinglePrice)
        {
            return balancing;
        }

        var imbalance = Case.Source.Settlement.Netting == Netting.Owner && Case.OwnerOf(index) is int owner ? NetOf(owner) : Delivery.Imbalance[index];
        var worse = Pool.WhereNegative(imbalance, Pool.Max(balancing, dayAhead), Pool.Min(balancing, dayAhead));
        return Pool.WhereNegative(Pool.Multiply(imbalance, Pool.Sign(Delivery.Net, Delivery.Noise)), dayAhead, worse);
    }

    private Column NetOf(int owner) => (_netByOwner ??= new Column?[Case.Owners.Length])[owner] ??=
        Case.Owners[owner].Members.Aggregate(default(Column), (net, member) => Pool.Add(net, Delivery.Imbalance[member]));
}
