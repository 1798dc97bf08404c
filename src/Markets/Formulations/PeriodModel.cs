namespace Windfall.Markets.Formulations;

/// <summary>One period's part of a model: offers, the network, the balance and any need for reserve.</summary>
internal sealed class PeriodModel
{
    public PeriodModel(LinearProgram program, LinearExpression welfare, MarketHour market, ReserveHolders holders)
    {
        (Program, Welfare, Market) = (program, welfare, market);
        int firstVariable = program.VariableBounds.Count;
        int firstRow = program.RowBounds.Count;
        Offers = new OfferSet(program, Welfare, market.Bids, holders);
        Network = new DcNetwork(program, market.Grid);
        Balance = new NodalBalance(program, Offers.Injections(market.Grid), Network);
        Block = new(new(firstVariable, program.VariableBounds.Count - firstVariable), new(firstRow, program.RowBounds.Count - firstRow));
    }

    /// <summary>Its offers, network and balance.</summary>
    public ProgramBlock Block { get; }

    public LinearProgram Program { get; }

    public MarketHour Market { get; private set; }

    /// <summary>That of the whole horizon.</summary>
    public LinearExpression Welfare { get; }

    public OfferSet Offers { get; }

    public DcNetwork Network { get; }

    public NodalBalance Balance { get; }

    /// <summary>Null unless the design requires reserve.</summary>
    public ReserveRequirement? Reserve { get; private set; }

    /// <inheritdoc cref="ReserveRequirement"/>
    public ReserveRequirement RequireReserve(bool withFixedPart = true, Linear? needUp = null, Linear? needDown = null) => Reserve = new(this, withFixedPart, needUp, needDown);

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
