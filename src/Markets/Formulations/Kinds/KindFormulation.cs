namespace Windfall.Markets.Formulations.Kinds;

/// <summary>How one kind of participant enters the day-ahead program and the redispatch.</summary>
internal abstract class KindFormulation
{
    /// <summary>In the order of <see cref="ParticipantKind"/>.</summary>
    private static readonly KindFormulation[] ByKind = [new UnitFormulation(), new FarmFormulation(), new DemandFormulation(), new StorageFormulation(), new BlockFormulation()];

    /// <summary>Whether what it really does may differ from its schedule.</summary>
    public virtual bool Deviates => false;

    public static KindFormulation Of(Bid bid) => ByKind[(int)bid.Kind];

    /// <summary>Its variables and limits in one period.</summary>
    public abstract Offer CreateOffer(LinearProgram program, LinearExpression welfare, int index, Bid bid, ReserveHolders holders);

    /// <summary>How far its schedule lets it be moved up, and down.</summary>
    public virtual (double Up, double Down) Room(MarketHour market, Clearing clearing, int index) =>
        (market.Bids[index].Quantity - clearing.Energy[index], clearing.Energy[index] - market.Bids[index].MustRun);

    /// <summary>Lists what the TSO can ask of it, given the reserve that it can deliver. Which offers there are depends on the bid alone.</summary>
    public abstract void ListRemedies(List<BalancingOffer> offers, MarketHour market, int index, double up, double down);
}
