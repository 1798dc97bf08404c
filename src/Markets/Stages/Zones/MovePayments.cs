namespace Windfall.Markets.Stages.Zones;

/// <summary>What one period's moves cost at their offers, and what is paid for them.</summary>
/// <param name="dayAhead">The market and its clearing.</param>
internal sealed class MovePayments(RedispatchSettings settings, MoveOffers offers, ClearingAccounts dayAhead, Bid[] truths)
{
    public Redispatch Of(Balancing chosen)
    {
        var market = dayAhead.Market;
        double[] moves =
            [.. offers.Forced.Select((forced, index) => Schedule.Tidy(forced + chosen.Activated[index] + chosen.Curtailed[index]))];
        double[] paid = new double[moves.Length];
        double dumping = chosen.Dumped * market.Settings.SurplusCost;
        double cost = dumping;
        foreach (var (index, move) in moves.Index().Where(move => move.Item != 0))
        {
            var bid = market.Bids[index];
            if (MoveOffers.IsMoved(bid))
            {
                double offered = TrueCost(index, move) + offers.MarkupOf(bid) * Math.Abs(move);
                bool isUniform = settings is { Rule: RedispatchRule.Market, Payment: PaymentRule.Uniform };
                cost += offered;
                paid[index] = isUniform ? chosen.Prices[bid.Bus] * move - settings.Penalty * Math.Abs(move) : offered;
            }
            else
            {
                cost += market.Settings.ValueOfLostLoad * move;
                paid[index] = PricePaidBy(bid) * move;
            }
        }

        return new(moves, paid)
        {
            Prices = [.. chosen.Prices],
            Dumped = chosen.Dumped > 0 ? [.. chosen.DumpedByBus!] : null,
            Cost = cost,
            DumpingCost = dumping,
        };
    }

    /// <summary>What the moves add to the true cost of the schedule.</summary>
    public double TrueCostOf(Redispatch redispatch)
    {
        double OfMove(double move, int index) =>
            MoveOffers.IsMoved(truths[index]) ? TrueCost(index, move) : dayAhead.Market.Settings.ValueOfLostLoad * move;

        return redispatch.DumpingCost + redispatch.Moves.Select((move, index) => move == 0 ? 0 : OfMove(move, index)).Sum();
    }

    private double TrueCost(int index, double move)
    {
        double scheduled = dayAhead.Clearing.Energy[index];
        return truths[index].AreaUpTo(scheduled + move) - truths[index].AreaUpTo(scheduled);
    }

    private double PricePaidBy(Bid consumer) =>
        dayAhead.Clearing.EnergyPrices[consumer.Bus] - (dayAhead.Market.Settings.Payment == PaymentRule.PayAsBid ? dayAhead.Rebate : 0);
}
