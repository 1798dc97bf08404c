using Google.OrTools.LinearSolver;
using NativeVariable = Google.OrTools.LinearSolver.Variable;

namespace Windfall.Markets.Solving;

/// <summary>Mirrors a <see cref="LinearProgram"/> in OR-Tools. Native calls are dear, so only changes are passed on.</summary>
internal sealed class OrToolsSolver : IDisposable
{
    // Presolve would throw away the basis that the next solve starts from.
    private const string KeptGlop = "use_preprocessing:false use_dual_simplex:true";

    /// <summary>
    /// GLOP can cycle for ever, among cuts that are nearly parallel and in a unit's own degenerate program. So it gets this many steps
    /// for each variable and row, and then another solver has its turn.
    /// </summary>
    private const int StepsAmongCuts = 2, UsualSteps = 20;

    private readonly LinearProgram _program;
    private readonly string? _parameters;
    private readonly Solver _solver;
    private readonly Objective _objective;
    private readonly List<NativeVariable> _variables = [];
    private readonly List<Constraint> _rows = [];
    private readonly Bounds _variableBounds = new();
    private readonly Bounds _rowBounds = new();
    private Term[] _costs = [];
    private int _revision;
    private long _mostSteps;
    private bool _isOptimal;

    public OrToolsSolver(LinearProgram program, LpEngine engine)
        : this(program, engine is LpEngine.Clp or LpEngine.Highs ? "CLP" : "GLOP", engine is LpEngine.Clp or LpEngine.Highs ? null : KeptGlop)
    {
    }

    private OrToolsSolver(LinearProgram program, string name, string? parameters)
    {
        _program = program;
        _solver = Solver.CreateSolver(name) ?? throw new ClearingException($"OR-Tools has no {name} solver on this platform");
        _solver.SuppressOutput();
        _objective = _solver.Objective();
        _parameters = parameters;
    }

    /// <returns>Null if the program is infeasible.</returns>
    public LpSolution? Solve(Linear objective, bool maximize)
    {
        var status = Run(objective, maximize);
        _isOptimal = status == Solver.ResultStatus.OPTIMAL;
        if (_isOptimal)
        {
            return Read();
        }

        // A kept solver can be misled by its old basis, so a failure gets second opinions from fresh ones.
        foreach (var (name, parameters) in new[] { ("GLOP", "use_preprocessing:false"), ("CLP", null) })
        {
            using var fresh = new OrToolsSolver(_program, name, parameters);
            status = fresh.Run(objective, maximize);
            if (status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.INFEASIBLE)
            {
                return status == Solver.ResultStatus.OPTIMAL ? fresh.Read() : null;
            }

            if (status == Solver.ResultStatus.UNBOUNDED)
            {
                throw new ClearingException("the objective has no bound");
            }
        }

        throw new ClearingException($"the solver failed ({status}); look for prices, quantities or reactances of extreme size");
    }

    /// <summary>By variable, then row: its place in the last optimal basis. Null if there is none of the program's size.</summary>
    public BasisStatus[]? Basis() => _isOptimal && _variables.Count == _program.VariableBounds.Count && _rows.Count == _program.RowBounds.Count
        ? [.. _variables.Select(variable => variable.BasisStatus()).Concat(_rows.Select(row => row.BasisStatus())).Select(status => status switch
        {
            Solver.BasisStatus.BASIC => BasisStatus.Basic,
            Solver.BasisStatus.AT_UPPER_BOUND => BasisStatus.AtUpper,
            _ => BasisStatus.AtLower,
        })]
        : null;

    public void Dispose() => _solver.Dispose();

    private Solver.ResultStatus Run(Linear objective, bool maximize)
    {
        CopyMatrix();
        _variableBounds.Follow(_program.VariableBounds, (index, lower, upper) => _variables[index].SetBounds(lower, upper));
        _rowBounds.Follow(_program.RowBounds, (index, lower, upper) => _rows[index].SetBounds(lower, upper));
        if (!objective.Terms.SequenceEqual(_costs))
        {
            _costs = objective.Terms.ToArray();
            _objective.Clear();
            foreach (var (variable, coefficient) in _costs)
            {
                _objective.SetCoefficient(_variables[variable], coefficient);
            }
        }

        _objective.SetOptimizationDirection(maximize);
        LimitSteps();
        using var interruption = SolverInterruption.Token.Register(static solver => ((Solver)solver!).InterruptSolve(), _solver);
        var status = _solver.Solve();
        SolverInterruption.Token.ThrowIfCancellationRequested();
        return status;
    }

    /// <summary>A program that grows by cuts keeps its first limit.</summary>
    private void LimitSteps()
    {
        bool hasCuts = _program.FillBrokenRows is not null;
        long most = (long)(hasCuts ? StepsAmongCuts : UsualSteps) * (_variables.Count + _rows.Count);
        if (_parameters is not null && most != _mostSteps && !(hasCuts && _mostSteps > 0))
        {
            _mostSteps = most;
            _solver.SetSolverSpecificParametersAsString(FormattableString.Invariant($"{_parameters} max_number_of_iterations:{most}"));
        }
    }

    private void CopyMatrix()
    {
        while (_variables.Count < _program.VariableBounds.Count)
        {
            _variables.Add(_solver.MakeNumVar(0, 0, ""));
            _variableBounds.Add(0, 0);
        }

        foreach (var row in _program.Rows)
        {
            if (row.Revision <= _revision)
            {
                continue;
            }

            if (row.Index < _rows.Count)
            {
                _rows[row.Index].Clear();
            }
            else
            {
                _rows.Add(_solver.MakeConstraint(0, 0));
                _rowBounds.Add(0, 0);
            }

            foreach (var (variable, coefficient) in row.Terms)
            {
                _rows[row.Index].SetCoefficient(_variables[variable], coefficient);
            }
        }

        _revision = _program.Revision;
    }

    private LpSolution Read() =>
        new(_objective.Value(), [.. _variables.Select(variable => variable.SolutionValue())], [.. _rows.Select(row => row.DualValue())]);
}
