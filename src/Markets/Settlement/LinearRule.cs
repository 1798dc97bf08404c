namespace Windfall.Markets.Settlement;

/// <summary>The TSO covers the imbalance outside the model, at a price that moves against it.</summary>
internal sealed class LinearRule(SettlementSettings settings) : IBalancingRule
{
    public Response Respond(PeriodSchedule schedule, Delivery delivery, BalancedTile tile)
    {
        var pool = tile.Pool;
        delivery = ServeUnservedDemand(schedule, delivery, pool);
        Column net = delivery.Net, jump = settings.Jump == 0 ? 0 : pool.Multiply(pool.Sign(net, Delivery.Noise), -settings.Jump / 2);
        var shift = pool.MultiplyAdd(net, -settings.Slope, jump);

        // The cost is −P* I + slope I² / 2 + jump |I| / 2.
        var meanShift = pool.MultiplyAdd(net, -settings.Slope / 2, jump);
        var cost = pool.Subtract(0, pool.MultiplyAdd(meanShift, net, ValueOutside(schedule, delivery, pool)));
        return new(delivery, Array.ConvertAll(schedule.Latest.Prices, price => pool.Add(price, shift)), cost, OutsideCost: cost);
    }

    public void Dispose()
    {
    }

    /// <summary>A net surplus goes first to the inelastic demand that the day-ahead market left, in proportion.</summary>
    private static Delivery ServeUnservedDemand(PeriodSchedule schedule, Delivery delivery, ColumnPool pool)
    {
        var sum = default(ColumnSum);
        foreach (ref readonly var position in schedule.Latest.Positions.AsSpan())
        {
            sum.Add(position.Unserved, pool);
        }

        var unserved = sum.Value(pool);
        if (unserved.IsZero)
        {
            return delivery;
        }

        var share = pool.Ratio(pool.Clamp(delivery.Net, 0, unserved), unserved);
        return delivery.Serving(Array.ConvertAll(schedule.Latest.Positions, position => pool.Multiply(position.Unserved, share)), pool);
    }

    private static Column ValueOutside(PeriodSchedule schedule, Delivery delivery, ColumnPool pool)
    {
        Column At(double[] prices)
        {
            if (prices is [var only])
            {
                return pool.Multiply(only, delivery.Net);
            }

            var value = default(ColumnSum);
            for (int index = 0; index < delivery.Imbalance.Length; index++)
            {
                value.AddProduct(prices[schedule.TrueBids[index].Bus], delivery.Imbalance[index], pool);
            }

            return value.Value(pool);
        }

        var (prices, rents) = schedule.Outside ?? throw new InvalidOperationException("The hour has no outside prices.");
        return rents is null ? At(prices) : pool.Subtract(At(prices), pool.Max(At(rents), 0));
    }
}
