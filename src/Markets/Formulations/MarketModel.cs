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
    /// <summary>From about this many bids and lines in all its periods, a linked horizon is solved faster by HiGHS.</summary>
    private const int LargeHorizon = 600;

    /// <summary>From about this many buses in all its periods, it pays to solve each period on its own first.</summary>
    private const int LargeNetwork = 4000;

    private readonly List<IPiece> _pieces = [];
    private bool _isSpent;

    public MarketModel(Horizon horizon, ReserveHolders holders, LpEngine engine = LpEngine.Glop)
    {
        bool isLarge = horizon.Before is not null && horizon.Periods.Sum(market => market.Bids.Count + market.Grid.Branches.Count) > LargeHorizon;
        (Horizon, Program) = (horizon, new LinearProgram(isLarge && engine != LpEngine.PlainGlop ? LpEngine.Highs : engine));
        Periods = Array.ConvertAll(horizon.Periods, market => new PeriodModel(Program, Welfare, market, holders));
        Links = horizon.Before is null ? null : new(Program, Welfare, horizon, Periods[0].Offers.All.Select(offer => Array.ConvertAll(Periods, period => period.Offers[offer.Index])));
        Links?.Choices.Implied = CapacityCovers.Of(Periods, Links.Commitments);

        // With commitment the periods on their own are too far from the whole, which also gains more from presolve.
        if (Links is { Commitments: [] } && Periods.Length > 1 && Periods.Length * Periods[0].Balance.Rows.Count > LargeNetwork)
        {
            Program.Blocks = Array.ConvertAll(Periods, period => period.Block);
        }
    }

    public LinearProgram Program { get; }

    public Horizon Horizon { get; private set; }

    /// <summary>Accepted demand less energy and reserve costs. Other pieces add their own terms.</summary>
    public LinearExpression Welfare { get; } = new();

    public PeriodModel[] Periods { get; }

    /// <summary>Ramps, commitment, stores and blocks. Null if nothing links the periods.</summary>
    public Links? Links { get; }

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
        bool fits = !_isSpent && horizon.Periods.Length == Periods.Length && horizon.Before is null == Links is null;
        for (int period = 0; fits && period < Periods.Length; period++)
        {
            fits = Periods[period].TryLoad(horizon.Periods[period]);
        }

        Horizon = horizon;
        fits = fits && Links?.TryLoad(horizon) != false;
        for (int piece = 0; fits && piece < _pieces.Count; piece++)
        {
            _pieces[piece].Load();
        }

        return fits;
    }

    /// <summary>It leaves any on/off choices fixed as they are made.</summary>
    public LpSolution MaximizeWelfare() => (Links is null ? Program.TryMaximize(Welfare) : Links.Choices.TryMaximize(Welfare)) ?? throw Infeasible();

    /// <summary>Why no schedule is feasible.</summary>
    public ClearingException Infeasible()
    {
        _isSpent = Links is not null;
        return Links is not null ? LinkedInfeasibility.Of(this, Links) : Periods[0].Reserve?.Infeasible() ?? Periods[0].Infeasible();
    }

    public void Dispose()
    {
        _pieces.ForEach(piece => (piece as IDisposable)?.Dispose());
        Program.Dispose();
    }
}
