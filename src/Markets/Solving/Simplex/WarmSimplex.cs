namespace Windfall.Markets.Solving.Simplex;

/// <summary>
/// Re-solves a program from its last optimal basis. Between scenarios the basis mostly stays optimal or is a few
/// pivots off, which takes a small part of the time of a native call. Every answer is checked against the program's own
/// rows, and on any doubt there is none.
/// </summary>
internal sealed class WarmSimplex
{
    public const int MostCells = 1_000_000;

    private const int CellsPerNativeSolve = 100_000;
    private const int MostCellsAlone = 400_000;

    private readonly LinearProgram _program;
    private readonly BasisStatus[] _basis;
    private readonly Tableau _tableau;
    private readonly Vertex _vertex;
    private readonly double[] _costs;
    private readonly double[] _scratch;
    private (Goal Goal, int Version) _priced;
    private int _revision = -1;
    private bool _isReleased;

    public WarmSimplex(LinearProgram program, ReadOnlySpan<BasisStatus> basis)
    {
        (_program, _basis) = (program, basis.ToArray());
        _tableau = new(program.VariableBounds.Count, program.RowBounds.Count);
        _vertex = new(_tableau, _basis);
        (_costs, _scratch) = (new double[basis.Length], new double[basis.Length]);
    }

    private enum Verdict
    {
        Optimal,
        Infeasible,
        Doubtful,
    }

    public BasisStatus[] Basis => _basis;

    public Tableau Tableau => _tableau;

    /// <summary>By unknown, at the last optimum.</summary>
    public double[] Values => _vertex.Values;

    /// <summary>Whether the program still has the same size.</summary>
    public bool Fits => !_isReleased && _program.VariableBounds.Count + _program.RowBounds.Count == _basis.Length;

    private int Variables => _tableau.Nonbasic.Length;

    private int Rows => _tableau.Basic.Length;

    /// <summary>Whether a dense tableau is worth building: the larger it is, the more solves must have shown that the matrix stays.</summary>
    public static bool Pays(LinearProgram program, long solvesOfMatrix)
    {
        long cells = (long)program.VariableBounds.Count * program.RowBounds.Count;
        return cells <= MostCells && (StartsAlone(program) || solvesOfMatrix >= cells / CellsPerNativeSolve);
    }

    /// <summary>Whether it does without a basis from OR-Tools. In a middling tableau, pivoting to an optimum takes little longer than pivoting to a known basis.</summary>
    public static bool StartsAlone(LinearProgram program) => program.FillBrokenRows is not null
        || (program.NativeSolves == 0 && (long)program.VariableBounds.Count * program.RowBounds.Count is >= CellsPerNativeSolve and <= MostCellsAlone);

    /// <summary>An earlier basis, if there is one, with every later variable on a bound and every later row basic.</summary>
    public static BasisStatus[] GrownBasis(LinearProgram program, WarmSimplex? earlier)
    {
        int variables = program.VariableBounds.Count;
        var basis = new BasisStatus[variables + program.RowBounds.Count];
        basis.AsSpan(variables).Fill(BasisStatus.Basic);
        earlier?._basis.AsSpan(0, earlier.Variables).CopyTo(basis);
        earlier?._basis.AsSpan(earlier.Variables).CopyTo(basis.AsSpan(variables));
        return basis;
    }

    public void Release()
    {
        if (!_isReleased)
        {
            _isReleased = true;
            _tableau.Release();
        }
    }

    /// <param name="solution">Null if the program is proven infeasible.</param>
    /// <returns>False if OR-Tools must decide.</returns>
    public bool TrySolve(Goal goal, out LpSolution? solution)
    {
        _program.CopyBounds(_vertex.Lower, _vertex.Upper);
        bool isStale = (_revision != _program.Revision && !TryRewriteRows()) || _tableau.Age > 200 + 4 * Rows;
        var verdict = Solve(goal, rebuild: isStale);
        if (verdict == Verdict.Doubtful && !isStale)
        {
            verdict = Solve(goal, rebuild: true);
        }

        solution = verdict == Verdict.Optimal ? Read(goal) : null;
        return verdict != Verdict.Doubtful;
    }

    /// <summary>A basic row binds nothing, so new terms change no other row of the tableau.</summary>
    private bool TryRewriteRows()
    {
        if (_program.FillBrokenRows is null || _revision < 0)
        {
            return false;
        }

        foreach (var row in _program.Rows)
        {
            if (row.Revision > _revision && !_tableau.TryRewrite(row, _scratch))
            {
                return false;
            }
        }

        _revision = _program.Revision;
        return true;
    }

    private Verdict Solve(Goal goal, bool rebuild)
    {
        if (rebuild)
        {
            _tableau.Build(_program.Rows, _basis);
            _revision = _program.Revision;
        }

        bool isRepriced = rebuild || _priced != (goal, goal.Objective.Version);
        if (isRepriced)
        {
            Price(goal);
        }

        bool costsHold = _vertex.Place();
        int steps = 0;
        int mostSteps = 50 + _basis.Length;
        for (int row; (row = _vertex.MostViolatedRow()) >= 0;)
        {
            if (++steps > mostSteps || !_vertex.DualStep(row))
            {
                _priced = default;
                return ProvesInfeasible(row) ? Verdict.Infeasible : Verdict.Doubtful;
            }
        }

        if (!costsHold)
        {
            Price(goal);
        }

        bool hasMoved = steps > 0 || !costsHold;
        for (int column; hasMoved && (column = _vertex.BestColumn()) >= 0;)
        {
            if (++steps > mostSteps || !_vertex.PrimalStep(column))
            {
                return Verdict.Doubtful;
            }
        }

        _vertex.Publish();
        bool isFeasible = (!hasMoved || _vertex.MostViolatedRow() < 0) && RowsHold();
        return isFeasible && (!(hasMoved || isRepriced) || ReducedCostsHold()) ? Verdict.Optimal : Verdict.Doubtful;
    }

    private void Price(Goal goal)
    {
        Array.Clear(_costs);
        foreach (var (variable, coefficient) in goal.Objective.Terms)
        {
            _costs[variable] = goal.Maximize ? -coefficient : coefficient;
        }

        _tableau.Price(_costs);
        _priced = (goal, goal.Objective.Version);
    }

    private bool RowsHold()
    {
        double[] values = _vertex.Values;
        bool hold = true;
        foreach (var row in _program.Rows)
        {
            double value = values[Variables + row.Index];
            hold &= Math.Abs(LpSolution.Sum(row.Terms, values) - value) <= 1e-8 + 1e-13 * Math.Abs(value);
        }

        return hold;
    }

    /// <summary>Whether the tableau's reduced costs are those that its duals give on the program's rows.</summary>
    private bool ReducedCostsHold()
    {
        var duals = _scratch.AsSpan(Variables);
        ReadDuals(duals, 1);
        _costs.AsSpan(0, Variables).CopyTo(_scratch);
        _program.SubtractRows(duals, _scratch);
        for (int column = 0; column < Variables; column++)
        {
            _scratch[_tableau.Nonbasic[column]] -= _tableau.ReducedCosts[column];
        }

        bool hold = true;
        foreach (double residual in _scratch)
        {
            hold &= Math.Abs(residual) <= LinearProgram.LeastPrice / 10;
        }

        return hold;
    }

    /// <summary>Farkas: the tableau's row weighs the program's rows into an equation that no values within the bounds can meet.</summary>
    private bool ProvesInfeasible(int row)
    {
        Array.Clear(_scratch);
        _scratch[_tableau.Basic[row]] = -1;
        for (int column = 0; column < Variables; column++)
        {
            _scratch[_tableau.Nonbasic[column]] = _tableau[row, column];
        }

        Array.Clear(_scratch, 0, Variables);
        _program.SubtractRows(_scratch.AsSpan(Variables), _scratch);
        double least = 0, most = 0;
        for (int unknown = 0; unknown < _scratch.Length; unknown++)
        {
            double weight = _scratch[unknown];
            if (Math.Abs(weight) > 1e-12)
            {
                least += weight * (weight > 0 ? _vertex.Lower[unknown] : _vertex.Upper[unknown]);
                most += weight * (weight > 0 ? _vertex.Upper[unknown] : _vertex.Lower[unknown]);
            }
        }

        return least > 1e-6 || most < -1e-6;
    }

    private void ReadDuals(Span<double> duals, int sign)
    {
        duals.Clear();
        int[] nonbasic = _tableau.Nonbasic;
        for (int column = 0; column < nonbasic.Length; column++)
        {
            if (nonbasic[column] >= nonbasic.Length)
            {
                duals[nonbasic[column] - nonbasic.Length] = sign * _tableau.ReducedCosts[column];
            }
        }
    }

    private LpSolution Read(Goal goal)
    {
        var (values, duals) = (_vertex.Values[..Variables], new double[Rows]);
        ReadDuals(duals, goal.Maximize ? -1 : 1);
        return new(LpSolution.Sum(goal.Objective.Terms, values), values, duals);
    }
}
