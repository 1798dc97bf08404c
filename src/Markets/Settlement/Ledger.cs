using System.Runtime.CompilerServices;
using Windfall.Markets.Bids;
using Windfall.Markets.Columns;
using Windfall.Markets.Execution;
using Windfall.Markets.Studies;

namespace Windfall.Markets.Settlement;

/// <summary>Enters one settled hour into the books: every payment, and every true cost and value.</summary>
internal readonly struct Ledger(PreparedCase prepared, HourSchedule schedule, Response response, ColumnPool pool)
{
    private readonly Delivery _delivery = response.Delivery;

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
            demand[bid.Bus] += bid.IsProducer ? 0 : bid.Quantity;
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
    public void EnterParticipant(int index, Books books)
    {
        var bid = schedule.TrueBids[index];
        ref readonly var position = ref schedule.Positions[index];
        Column dayAhead = schedule.Prices[bid.Bus], balancing = response.Prices[bid.Bus], imbalance = _delivery.Imbalance[index];
        Column curtailed = response.Curtailed?[index] ?? 0;
        books.Meter(index, position.Energy, imbalance);

        // Most entries of most participants are zero, and skipping them is a good part of a tile's time.
        if (!imbalance.IsZero)
        {
            books.Pay(index, CashAccount.Imbalance, ImbalancePrice(imbalance, dayAhead, balancing), imbalance);
        }

        if (!position.Charges.IsZero || !position.MakeWhole.IsZero)
        {
            books.Pay(index, CashAccount.Charges, -1, position.Charges);
            books.Pay(index, CashAccount.MakeWhole, 1, position.MakeWhole);
        }

        if (bid.IsProducer)
        {
            EnterProducer(index, books, position, dayAhead, balancing, pool.Subtract(response.Activated?[index] ?? 0, curtailed));
            return;
        }

        books.Pay(index, CashAccount.Energy, dayAhead, pool.Subtract(0, position.Energy));
        ValueAlongCurve(books, index, 1, _delivery.Actual[index]);
        if (!curtailed.IsZero)
        {
            books.Pay(index, CashAccount.Activation, balancing, curtailed);
            books.Value(index, -prepared.Source.Market.ValueOfLostLoad, curtailed);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EnterSystem(Books books, Column energyPrice, Column imbalancePrice)
    {
        ColumnSum lost = default;
        for (int index = 0; index < schedule.TrueBids.Length; index++)
        {
            var bid = schedule.TrueBids[index];
            if (bid.IsProducer)
            {
                books.Record(SystemMetric.Spill, response.Curtailed?[index] ?? 0);
                continue;
            }

            lost.Add(response.Curtailed?[index] ?? 0, pool);
            lost.Add(pool.Subtract(schedule.Positions[index].Unserved, _delivery.Late?[index] ?? 0), pool);
        }

        var anyLost = pool.Abs(pool.Sign(lost.Value(pool), Delivery.Noise));
        books.Record(SystemMetric.LoadShed, pool.Multiply(lost.Value(pool), anyLost));
        books.Record(SystemMetric.LossOfLoad, anyLost);
        books.Record(SystemMetric.EnergyPrice, energyPrice);
        books.Record(SystemMetric.ImbalancePrice, imbalancePrice);
        books.Record(SystemMetric.Imbalance, _delivery.Net);
        books.Record(SystemMetric.ImbalanceVolume, pool.Abs(_delivery.Net));
        books.Record(SystemMetric.BalancingCost, response.Cost);
        books.Record(SystemMetric.ReserveCost, schedule.ReserveCost);
        books.PayOutside(response.OutsideCost);
    }

    /// <param name="moved">Activated less spilled.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EnterProducer(int index, Books books, in Position position, Column dayAhead, Column balancing, Column moved)
    {
        var (bid, delivered) = (schedule.TrueBids[index], pool.Add(_delivery.Actual[index], moved));
        books.Pay(index, CashAccount.Energy, dayAhead, position.Energy);
        ValueAlongCurve(books, index, -1, delivered);
        if (!moved.IsZero)
        {
            books.Pay(index, CashAccount.Activation, balancing, moved);
        }

        if (response.Activated?[index] is { IsZero: false } activated)
        {
            var premium = ActivationPremium(bid, activated, delivered);
            books.Record(SystemMetric.ActivationPremium, premium);
            books.Value(index, prepared.Source.Settlement.ActivationCost == ActivationCost.Offers ? -1 : 0, premium);
        }

        if (bid.Kind == ParticipantKind.Wind && !schedule.Premium.IsZero)
        {
            books.Pay(index, CashAccount.Premium, schedule.Premium, pool.Min(position.Energy, delivered));
        }

        if (!position.ReserveUp.IsZero || !position.ReserveDown.IsZero)
        {
            books.Pay(index, CashAccount.Reserve, schedule.ReserveUpPrice, position.ReserveUp);
            books.Pay(index, CashAccount.Reserve, schedule.ReserveDownPrice, position.ReserveDown);
            books.Value(index, -bid.ReserveUpPrice, position.ReserveUp);
            books.Value(index, -bid.ReserveDownPrice, position.ReserveDown);
        }
    }

    /// <summary>What its activation prices add to the cost along its curve.</summary>
    private Column ActivationPremium(Bid bid, Column activated, Column delivered) => bid.IsFlat
        ? pool.Multiply(pool.WhereNegative(activated, bid.ActivationDownPrice - bid.Price, bid.ActivationUpPrice - bid.Price), activated)
        : pool.MultiplyAdd(
            pool.WhereNegative(activated, bid.ActivationDownPrice, bid.ActivationUpPrice), activated,
            pool.Subtract(pool.Map(pool.Subtract(delivered, activated), bid.AreaUpTo), pool.Map(delivered, bid.AreaUpTo)));

    /// <summary>Under dual pricing, an imbalance that helps the system gets the day-ahead price, and none fares better than at that.</summary>
    private Column ImbalancePrice(Column imbalance, Column dayAhead, Column balancing)
    {
        if (prepared.Source.Settlement.Pricing == ImbalancePricing.SinglePrice)
        {
            return balancing;
        }

        var worse = pool.WhereNegative(imbalance, pool.Max(balancing, dayAhead), pool.Min(balancing, dayAhead));
        return pool.WhereNegative(pool.Multiply(imbalance, pool.Sign(_delivery.Net, Delivery.Noise)), dayAhead, worse);
    }
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ValueAlongCurve(Books books, int index, double sign, Column energy)
    {
        var bid = schedule.TrueBids[index];
        if (bid.IsFlat)
        {
            books.Value(index, sign * bid.Price, energy);
        }
        else
        {
            books.Value(index, sign, pool.Map(energy, bid.AreaUpTo));
        }
    }
}
