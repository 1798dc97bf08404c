namespace Windfall.Markets.Formulations.Kinds;

/// <summary>A block holds no reserve, and is firm in real time.</summary>
internal sealed class BlockFormulation : KindFormulation
{
    public override Offer CreateOffer(LinearProgram program, LinearExpression welfare, int index, Bid bid, ReserveHolders holders) =>
        new(program, welfare, index, bid, mayHoldReserve: false);

    public override (double Up, double Down) Room(MarketHour market, Clearing clearing, int index) => (0, 0);

    public override void ListRemedies(List<BalancingOffer> offers, MarketHour market, int index, double up, double down)
    {
    }
}
