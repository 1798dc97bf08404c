namespace Windfall.Markets.Designs.RiskAverse;

/// <summary>
/// Benders' decomposition. One variable stands for the risk of each group of outcomes, Σ p × ((1 − Ψ) c + Ψ (c − ζ)⁺ / (1 − Θ)),
/// and is held up by planes that are added wherever a solution lies below it. The pieces are finitely many, so the optimum is exact.
/// </summary>
internal sealed class RiskByCuts : IBalancingRisk
{
    /// <summary>With fewer outcomes the whole program is as quick.</summary>
    public const int LeastOutcomes = 10;

    /// <summary>More groups take fewer solves, but more cuts.</summary>
    private const int MostGroups = 4;

    /// <summary>For each schedule or reserve that the outcomes depend on. The search for an equilibrium takes about 20.</summary>
    private const int CutsPerChoice = 32;

    private const double Tolerance = 1e-8;

    private readonly MarketSettings _settings;
    private readonly IReadOnlyList<Outcome> _outcomes;
    private readonly OutcomeBalancing _balancing;
    private readonly Balanced[] _balanced;
    private readonly (Variable Risk, int[] Outcomes)[] _groups;
    private readonly Variable _valueAtRisk;
    private readonly Variable _one;
    private readonly double[] _slopes;
    private readonly Row[] _rows;
    private readonly List<Share[]> _cuts = [];

    public RiskByCuts(PeriodModel dayAhead, WeighedOutcomes outcomes)
    {
        var program = dayAhead.Program;
        (_settings, _outcomes, _balanced) = (dayAhead.Market.Settings, outcomes.All, new Balanced[outcomes.All.Count]);
        _balancing = new(dayAhead.Offers, _settings.Premium);

        // Outcomes with about as much wind bend at about the same schedules.
        _groups = [.. Enumerable.Range(0, _outcomes.Count).OrderBy(outcome => dayAhead.Offers.Farms.Sum(farm => _outcomes[outcome].Values[farm.Index]))
            .Chunk((_outcomes.Count + MostGroups - 1) / MostGroups).Select(group => (program.AddFreeVariable(), group))];
        _valueAtRisk = _settings.RiskWeight > 0 ? program.AddFreeVariable() : program.AddVariable(0, 0);
        dayAhead.Welfare.Add(_valueAtRisk, -_settings.RiskWeight).Add(Linear.Sum(_groups.Select(group => group.Risk)), -1);

        // Rows wait empty, and constants are terms. So solutions keep their size, and the end of a scope of bounds undoes no cut.
        _one = program.AddVariable(1, 1);
        _slopes = new double[program.VariableBounds.Count];
        _rows = [.. Enumerable.Range(0, MostCuts(dayAhead.Offers)).Select(_ => program.AddAtMost(new LinearExpression(), 0))];
        AddFirstCuts(dayAhead);
        program.FillBrokenRows = CutOff;
    }

    /// <summary>
    /// Whether the program stays small enough to be solved again quickly, also with a row for each party to a tie, and
    /// no outcome limits a farm's schedule by itself.
    /// </summary>
    public static bool Suits(PeriodModel dayAhead, WeighedOutcomes outcomes)
    {
        long variables = dayAhead.Program.VariableBounds.Count + 4 * MostGroups, rows = dayAhead.Program.RowBounds.Count + MostCuts(dayAhead.Offers) + 2 * variables;
        return variables * rows <= WarmSimplex.MostCells && dayAhead.Offers.Farms.All(farm =>
            farm.Bid.MustRun <= farm.Bid.Quantity && farm.Bid.Quantity <= farm.Bid.Capacity && outcomes.All.All(outcome => outcome.Values[farm.Index] >= 0));
    }

    public (double Up, double Down)?[] Prices(LpSolution point)
    {
        var sums = new (double Weight, double Up, double Down)[_outcomes.Count];
        foreach (var (shares, row) in _cuts.Zip(_rows))
        {
            double dual = point.Dual(row);
            foreach (var share in shares)
            {
                ref var sum = ref sums[share.Outcome];
                sum = (sum.Weight + dual * share.Weight, sum.Up + dual * share.Up, sum.Down + dual * share.Down);
            }
        }

        return [.. sums.Select(sum => sum.Weight > Schedule.Noise ? (Schedule.Tidy(sum.Up / sum.Weight), Schedule.Tidy(sum.Down / sum.Weight)) : ((double, double)?)null)];
    }

    public double UnlistedViolation(LpSolution point)
    {
        Balance(point);
        return Math.Max(_balanced[MostShort()].Shortfall - _balancing.HeldUp, _groups.Max(group => RiskOf(group.Outcomes, point[_valueAtRisk]) - point[group.Risk]));
    }

    private static int MostCuts(OfferSet offers) => CutsPerChoice * (MostGroups + offers.Farms.Count() + offers.TotalUp.Terms.Length + offers.TotalDown.Terms.Length);

    /// <summary>Planes at the forecast, with every outcome in the tail and with none, keep the first solve bounded.</summary>
    private void AddFirstCuts(PeriodModel dayAhead)
    {
        double[] values = new double[_slopes.Length];
        foreach (var offer in dayAhead.Offers.All)
        {
            values[offer.Steps[0].Index] = dayAhead.Market.ForecastOf(offer.Index);
            foreach (var held in new[] { offer.Up, offer.Down }.OfType<Variable>())
            {
                values[held.Index] = held.Upper / 2;
            }
        }

        Balance(new(0, values, []));
        foreach (var (risk, outcomes) in _groups)
        {
            AddRiskCut(risk, outcomes, double.PositiveInfinity);
            if (_settings.RiskWeight > 0)
            {
                AddRiskCut(risk, outcomes, double.NegativeInfinity);
            }
        }
    }

    private bool CutOff(LpSolution point)
    {
        Balance(point);
        var (before, worst, valueAtRisk) = (_cuts.Count, MostShort(), point[_valueAtRisk]);
        if (_balanced[worst].Shortfall > _balancing.HeldUp + Tolerance)
        {
            AddCut(_balancing.AddShortfallPlane(_outcomes[worst].Values, _slopes), [new(worst, 0, 1, 0)]);
        }

        foreach (var (risk, outcomes) in _groups)
        {
            if (RiskOf(outcomes, valueAtRisk) > point[risk] + Tolerance + 1e-13 * Math.Abs(point[risk]))
            {
                AddRiskCut(risk, outcomes, valueAtRisk);
            }
        }

        return _cuts.Count > before;
    }

    private void Balance(LpSolution point)
    {
        _balancing.Load(point);
        for (int outcome = 0; outcome < _balanced.Length; outcome++)
        {
            _balanced[outcome] = _balancing.Balance(_outcomes[outcome].Values);
        }
    }

    private int MostShort() => Enumerable.Range(0, _balanced.Length).MaxBy(outcome => _balanced[outcome].Shortfall);

    private double MeanWeight(int outcome) => _outcomes[outcome].Probability * (1 - _settings.RiskWeight);

    private double TailWeight(int outcome, double valueAtRisk) =>
        _balanced[outcome].Cost > valueAtRisk ? _outcomes[outcome].Probability * _settings.RiskWeight / (1 - _settings.Confidence) : 0;

    private double RiskOf(int[] outcomes, double valueAtRisk) =>
        outcomes.Sum(outcome => MeanWeight(outcome) * _balanced[outcome].Cost + TailWeight(outcome, valueAtRisk) * (_balanced[outcome].Cost - valueAtRisk));

    private void AddRiskCut(Variable risk, int[] outcomes, double valueAtRisk)
    {
        var shares = new Share[outcomes.Length];
        double constant = 0;
        for (int place = 0; place < outcomes.Length; place++)
        {
            int outcome = outcomes[place];
            var (prices, tail) = (_balanced[outcome], TailWeight(outcome, valueAtRisk));
            double weight = MeanWeight(outcome) + tail;
            constant += _balancing.AddCostPlane(_outcomes[outcome].Values, prices, weight, _slopes);
            _slopes[_valueAtRisk.Index] -= tail;
            shares[place] = new(outcome, weight, weight * prices.Up, weight * prices.Down);
        }

        _slopes[risk.Index] = -1;
        AddCut(constant, shares);
    }

    /// <summary>Requires the plane in <see cref="_slopes"/> not to be positive, and clears it.</summary>
    private void AddCut(double constant, Share[] shares)
    {
        if (_cuts.Count == _rows.Length)
        {
            throw new ClearingException("the cuts did not settle");
        }

        _slopes[_one.Index] = constant;
        _rows[_cuts.Count].Adopt(LinearExpression.Of(_slopes));
        _cuts.Add(shares);
        Array.Clear(_slopes);
    }

    /// <summary>What a unit of a cut's dual adds to an outcome's weight, and to its weighted prices.</summary>
    private readonly record struct Share(int Outcome, double Weight, double Up, double Down);
}
