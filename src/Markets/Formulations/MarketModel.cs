namespace Windfall.Markets.Formulations;

/// <summary>A named part of a model, whose bounds and prices follow the bids that the model holds.</summary>
internal interface IPiece
{
    void Load();
}

/// <summary>
/// What every design starts from: each period's offers, network and balance in one program. The objective is a rate, money
/// an hour summed over periods, so that duals are prices per MWh whatever a period's length.
/// </summary>
internal sealed class MarketModel : IDisposable
{
    private readonly List<IPiece> _pieces = [];

    public MarketModel(Horizon horizon, ReserveHolders holders, LpEngine engine = LpEngine.Glop)
    {
        (Horizon, Program) = (horizon, new LinearProgram(engine));
        Periods = Array.ConvertAll(horizon.Periods, market => new PeriodModel(Program, Welfare, market, holders));
    }

    public LinearProgram Program { get; }

    public Horizon Horizon { get; private set; }

    /// <summary>Accepted demand less energy and reserve costs. Other pieces add their own terms.</summary>
    public LinearExpression Welfare { get; } = new();

    public PeriodModel[] Periods { get; }

    public T Add<T>(T piece)
        where T : IPiece
    {
        _pieces.Add(piece);
        piece.Load();
        return piece;
    }

    /// <returns>By period.</returns>
    public T[] AddToEachPeriod<T>(Func<PeriodModel, T> create)
        where T : IPiece => Array.ConvertAll(Periods, period => Add(create(period)));

    /// <summary>Moves bounds and prices to another horizon of the same shape. After a refusal the model is of no further use.</summary>
    public bool TryLoad(Horizon horizon)
    {
        bool fits = horizon.Periods.Length == Periods.Length;
        for (int period = 0; fits && period < Periods.Length; period++)
        {
            fits = Periods[period].TryLoad(horizon.Periods[period]);
        }

        Horizon = horizon;
        for (int piece = 0; fits && piece < _pieces.Count; piece++)
        {
            _pieces[piece].Load();
        }

        return fits;
    }

    public LpSolution MaximizeWelfare() => Program.TryMaximize(Welfare) ?? throw Infeasible();

    /// <summary>Why no schedule is feasible.</summary>
    public ClearingException Infeasible() => Periods[0].Reserve?.Infeasible() ?? Periods[0].Infeasible();

    public void Dispose()
    {
        _pieces.ForEach(piece => (piece as IDisposable)?.Dispose());
        Program.Dispose();
    }
}
