using Windfall.Markets.Bids;
using Windfall.Markets.Solving;

namespace Windfall.Markets.Designs.Blocks;

/// <summary>What every design has for an hour: offers, the network and the balance. Several hours may share a program.</summary>
internal sealed class MarketModel
{
    public MarketModel(LinearProgram program, MarketHour market, ReserveHolders holders)
    {
        (Program, Market) = (program, market);
        Offers = new(program, Welfare, market.Bids, holders);
        Network = new(program, market.Grid);
        Balance = new(program, Offers.Injections(market.Grid), Network);
    }

    public LinearProgram Program { get; }

    public MarketHour Market { get; private set; }

    /// <summary>Accepted demand less energy and reserve costs. Other blocks add their own terms.</summary>
    public LinearExpression Welfare { get; } = new();

    public OfferBlock Offers { get; }

    public NetworkBlock Network { get; }

    public BalanceBlock Balance { get; }

    /// <summary>Moves bounds and prices to another market of the same shape. After a refusal the model is of no further use.</summary>
    public bool TryLoad(MarketHour market)
    {
        Market = market;
        return Offers.TryLoad(market.Bids.Span()) && Network.TryLoad(market.Grid);
    }

    /// <summary>The schedule with the flows and energy prices of a solution that maximises welfare.</summary>
    public Clearing Read(LpSolution solution, Schedule schedule) => schedule.At(Balance.Prices(solution), Network.Read(solution));

    /// <summary>Why the program is infeasible, as far as energy alone explains it.</summary>
    public ClearingException Infeasible() => new(Infeasibility.OfEnergy(Market) ?? "no schedule meets all the constraints of this design");
}
