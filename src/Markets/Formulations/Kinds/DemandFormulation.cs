namespace Windfall.Markets.Formulations.Kinds;

/// <summary>Demand buys along its curve, holds no reserve, and can be shed.</summary>
internal sealed class DemandFormulation : KindFormulation
{
    public override bool Deviates => true;

    public override Offer CreateOffer(LinearProgram program, LinearExpression welfare, int index, Bid bid, ReserveHolders holders) =>
        new(program, welfare, index, bid, mayHoldReserve: false);

    public override void ListRemedies(List<BalancingOffer> offers, MarketHour market, int index, double up, double down) =>
        offers.Add(new(index, market.Bids[index].Bus, Remedy.Shed, market.Settings.ValueOfLostLoad, double.PositiveInfinity, 0));
}
