namespace Windfall.Markets.Formulations.Kinds;

/// <summary>A unit sells along its curve, holds reserve, and is activated either way.</summary>
internal class UnitFormulation : KindFormulation
{
    public override Offer CreateOffer(LinearProgram program, LinearExpression welfare, int index, Bid bid, ReserveHolders holders) =>
        new(program, welfare, index, bid, mayHoldReserve: holders != ReserveHolders.Nobody);

    public override (double Up, double Down) Room(MarketHour market, Clearing clearing, int index) => clearing.On?[index] == false
        ? (0, 0)
        : (market.Bids[index].Quantity - clearing.Energy[index], clearing.Energy[index] - Math.Max(market.Bids[index].MustRun, market.Bids[index].Minimum));

    public override void ListRemedies(List<BalancingOffer> offers, MarketHour market, int index, double up, double down)
    {
        var bid = market.Bids[index];
        if (bid.ReserveUp > 0)
        {
            offers.Add(new(index, bid.Bus, Remedy.ActivateUp, bid.ActivationUpPrice, up));
        }

        if (bid.ReserveDown > 0)
        {
            offers.Add(new(index, bid.Bus, Remedy.ActivateDown, bid.ActivationDownPrice, down));
        }
    }
}
