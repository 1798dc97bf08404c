namespace Windfall.Markets.Solving.Highs;

/// <summary>Mirrors a <see cref="LinearProgram"/> in HiGHS, which starts each solve from the basis of the last.</summary>
internal sealed class HighsSimplex : IDisposable
{
    private const string Feasibility = "primal_feasibility_tolerance";

    /// <summary>Prices are picked by trades of about a millionth of a MW.</summary>
    private const double Strict = 1e-9, Usual = 1e-7;

    private readonly LinearProgram _program;
    private readonly HighsModel _highs = new();
    private Bounds _variables = new(), _rows = new();
    private double[] _costs = [];
    private int _revision;

    public HighsSimplex(LinearProgram program)
    {
        _program = program;
        _highs.Set(Feasibility, Strict);
        _highs.Set("dual_feasibility_tolerance", 1e-8);
        _highs.StopWhen(HighsApi.SimplexInterrupt, _ => SolverInterruption.Token.IsCancellationRequested);
    }

    /// <returns>False if it found neither an optimum nor that there is no solution.</returns>
    public bool TrySolve(Goal goal, out LpSolution? solution)
    {
        bool isFirst = _costs.Length == 0;
        CopyMatrix();
        Follow(_variables, _program.VariableBounds, HighsApi.SetColumnBounds);
        Follow(_rows, _program.RowBounds, HighsApi.SetRowBounds);
        double[] costs = HighsModel.CostsOf(_program, goal);
        if (!costs.AsSpan().SequenceEqual(_costs))
        {
            HighsModel.Check(HighsApi.SetCosts(_highs.Handle, 0, costs.Length - 1, _costs = costs));
        }

        if (isFirst && BlockBasis.Of(_program, costs) is var (variables, rows))
        {
            HighsModel.Check(HighsApi.SetBasis(_highs.Handle, variables, rows));
        }

        int status = _highs.Run();
        if (status != HighsApi.Optimal)
        {
            _highs.Set(Feasibility, Usual);
            status = _highs.Run();
            _highs.Set(Feasibility, Strict);
        }

        solution = status == HighsApi.Optimal ? Read(goal) : null;
        return status is HighsApi.Optimal or HighsApi.Infeasible;
    }

    public void Dispose() => _highs.Dispose();

    private static void Extend(Bounds bounds, int count)
    {
        while (bounds.Count < count)
        {
            bounds.Add(0, 0);
        }
    }

    private LpSolution Read(Goal goal)
    {
        var (values, duals) = (new double[_variables.Count], new double[_rows.Count]);
        HighsModel.Check(HighsApi.GetSolution(_highs.Handle, values, null, null, duals));
        for (int row = 0; row < duals.Length; row++)
        {
            duals[row] *= -goal.Sign;
        }

        return new(LpSolution.Sum(goal.Objective.Terms, values), values, duals);
    }

    private void Follow(Bounds known, Bounds wanted, Func<nint, int, int[], double[], double[], int> set)
    {
        var (indices, lowers, uppers) = (new List<int>(), new List<double>(), new List<double>());
        known.Follow(wanted, (index, lower, upper) =>
        {
            indices.Add(index);
            lowers.Add(lower);
            uppers.Add(upper);
        });
        if (indices.Count > 0)
        {
            HighsModel.Check(set(_highs.Handle, indices.Count, [.. indices], [.. lowers], [.. uppers]));
        }
    }

    private void CopyMatrix()
    {
        if (_revision == _program.Revision)
        {
            return;
        }

        foreach (var row in _program.Rows[.._rows.Count])
        {
            if (row.Revision > _revision)
            {
                using var empty = new LinearProgram();
                _highs.Pass(empty, _costs = []);
                (_variables, _rows) = (new(), new());
                break;
            }
        }

        double[] zeros = new double[_program.VariableBounds.Count - _variables.Count];
        HighsModel.Check(HighsApi.AddColumns(_highs.Handle, zeros.Length, zeros, zeros));
        _highs.AddRows(HighsModel.SumsOf(_program.Rows[_rows.Count..]), lower: 0, upper: 0);
        Extend(_variables, _program.VariableBounds.Count);
        Extend(_rows, _program.RowBounds.Count);
        _revision = _program.Revision;
    }
}
