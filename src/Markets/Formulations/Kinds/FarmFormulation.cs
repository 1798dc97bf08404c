namespace Windfall.Markets.Formulations.Kinds;

/// <summary>All that a farm can give already counts as its imbalance, so it can only go down, and by its output at most.</summary>
internal sealed class FarmFormulation : KindFormulation
{
    public override bool Deviates => true;

    public override Offer CreateOffer(LinearProgram program, LinearExpression welfare, int index, Bid bid, ReserveHolders holders) =>
        new(program, welfare, index, bid, mayHoldReserve: holders == ReserveHolders.Producers);

    public override void ListRemedies(List<BalancingOffer> offers, MarketHour market, int index, double up, double down)
    {
        var bid = market.Bids[index];
        bool activates = bid.ReserveDown > 0 && bid.ActivationDownPrice >= bid.Price;
        if (activates)
        {
            offers.Add(new(index, bid.Bus, Remedy.ActivateDown, bid.ActivationDownPrice, down, 0));
        }

        offers.Add(new(index, bid.Bus, Remedy.Spill, bid.Price, double.PositiveInfinity, activates ? down : 0));
    }
}
