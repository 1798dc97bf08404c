namespace Windfall.Markets.Designs.TwoStage;

/// <summary>
/// Benders' decomposition. Every imbalance is traded at one price, the pivot, and a few variables stand for what it costs beyond
/// that. They are held up by planes that are added wherever a solution lies below them. The planes are finitely many, so the
/// optimum is exact.
/// </summary>
internal abstract class ExpectationByCuts : IExpectedBalancing
{
    protected const double Tolerance = 1e-8;

    /// <summary>With fewer outcomes the whole program is small.</summary>
    private const int LeastOutcomes = 10;

    /// <summary>A rarer outcome would be lost in the rounding of those with which it shares its rows.</summary>
    private const double LeastProbability = 1e-4;

    private readonly double _unit;
    private readonly LinearExpression _gain = new();
    private readonly List<(int Outcome, double[] Shift)[]> _cuts = [];
    private Row[] _rows = [];
    private LpSolution? _lastCutOff;

    protected ExpectationByCuts(PeriodModel period, WeighedOutcomes outcomes)
    {
        (Period, Response) = (period, new(period, [.. outcomes.All.Select(outcome => outcome.Values)]));
        _unit = outcomes.All.Min(outcome => outcome.Probability);
        Weights = [.. outcomes.All.Select(outcome => outcome.Probability / _unit)];
    }

    protected PeriodModel Period { get; }

    protected PriceResponse Response { get; }

    /// <summary>By outcome. The rarest weighs 1, so that a tolerance holds for each of them.</summary>
    protected double[] Weights { get; }

    /// <summary>By variable: the plane that is being built.</summary>
    protected double[] Slopes { get; private set; } = [];

    /// <summary>The cost beyond trading at the pivot, summed over outcomes by their <see cref="Weights"/>.</summary>
    protected abstract Linear BeyondPivot { get; }

    protected abstract int MostCuts { get; }

    public static bool Suits(WeighedOutcomes outcomes) => outcomes.All.Count >= LeastOutcomes
        && outcomes.All.All(outcome => outcome.Probability >= LeastProbability && Array.TrueForAll(outcome.Values, value => value >= 0));

    public void Load()
    {
        var program = Period.Program;
        Slopes = new double[program.VariableBounds.Count];
        Response.AddGainAtPivot(Weights, Slopes);
        Period.Welfare.Add(_gain.Add(TakePlane(), _unit).Add(BeyondPivot, -_unit));

        // Rows wait empty, so solutions keep their size and the end of a scope of bounds undoes no cut.
        _rows = [.. Enumerable.Range(0, MostCuts).Select(_ => program.AddAtMost(new LinearExpression(), 0))];
        program.FillBrokenRows = TryCutOff;
    }

    public double Cost(LpSolution optimum) => -optimum[_gain];

    public double[][] Prices(LpSolution optimum)
    {
        double[][] prices = Array.ConvertAll(Weights, _ => Period.Market.Grid.Buses.Select(_ => Response.Pivot).ToArray());
        foreach (var (shifts, dual) in _cuts.Zip(_rows.Select(optimum.Dual)).Where(cut => cut.Second != 0))
        {
            foreach (var (outcome, shift) in shifts)
            {
                for (int bus = 0; bus < shift.Length; bus++)
                {
                    prices[outcome][bus] += shift[bus] * dual / _unit;
                }
            }
        }

        return Array.ConvertAll(prices, byBus => Array.ConvertAll(byBus, Schedule.Tidy));
    }

    /// <summary>Adds cuts that the point breaks, if there are any.</summary>
    protected abstract void CutOff(LpSolution point);

    /// <summary>Requires a variable to be at least the plane in <see cref="Slopes"/>, and clears that.</summary>
    /// <param name="shifts">What the cut does to outcomes' prices by bus, for each unit that it weighs in the cost.</param>
    protected void AddCut(Variable above, (int Outcome, double[] Shift)[] shifts)
    {
        if (_cuts.Count == _rows.Length)
        {
            throw new ClearingException("the cuts did not settle");
        }

        Slopes[above.Index] = -1;
        _rows[_cuts.Count].Adopt(TakePlane());
        _cuts.Add(shifts);
    }

    private bool TryCutOff(LpSolution point)
    {
        if (_lastCutOff is not null && point.Values.SequenceEqual(_lastCutOff.Values))
        {
            throw new ClearingException("a cut was lost in the solver's tolerance");
        }

        int before = _cuts.Count;
        Response.Load(point);
        CutOff(point);
        _lastCutOff = _cuts.Count > before ? point : null;
        return _lastCutOff is not null;
    }

    private LinearExpression TakePlane()
    {
        // What cancellation leaves of a zero would upset a solver's scaling.
        foreach (ref double slope in Slopes.AsSpan())
        {
            slope = Schedule.Tidy(slope);
        }

        var plane = LinearExpression.Of(Slopes);
        Array.Clear(Slopes);
        return plane;
    }
}
