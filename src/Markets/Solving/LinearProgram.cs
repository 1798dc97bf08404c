using System.Runtime.InteropServices;

namespace Windfall.Markets.Solving;

/// <summary>
/// A linear program that is kept between solves. Bounds, objectives and rows may be changed and added at any time, and
/// only the changes reach the solver. One thread at a time may use it.
/// </summary>
internal sealed class LinearProgram(LpEngine engine = LpEngine.Glop) : IDisposable
{
    /// <summary>A dual or reduced cost below this is rounding error.</summary>
    public const double LeastPrice = 1e-7;

    private readonly List<Row> _rows = [];
    private readonly WarmStart _start = new();
    private OrToolsSolver? _solver;
    private HighsSimplex? _highs;
    private WarmSimplex? _latest;
    private OptimalBasis? _lastBasis;
    private long _solvesOfMatrix;

    public LpEngine Engine => engine;

    public Bounds VariableBounds { get; } = new();

    public Bounds RowBounds { get; } = new();

    public ReadOnlySpan<Row> Rows => CollectionsMarshal.AsSpan(_rows);

    /// <summary>How many solves went to a native solver.</summary>
    public int NativeSolves { get; private set; }

    /// <summary>How many solves a remembered basis answered.</summary>
    public int RecalledSolves { get; private set; }

    /// <summary>How many solves found no feasible point.</summary>
    public int FailedSolves { get; private set; }

    /// <summary>Rises whenever the matrix changes.</summary>
    public int Revision { get; private set; }

    /// <summary>
    /// For a program with too many rows to list. It is shown each optimum, gives waiting rows the terms of any that it breaks, and says
    /// whether it did. Such a program is solved many times over, so it keeps its basis however it grows.
    /// </summary>
    public Func<LpSolution, bool>? FillBrokenRows { get; set; }

    /// <summary>If it has any, HiGHS first solves each on its own.</summary>
    public IReadOnlyList<ProgramBlock> Blocks { get; set; } = [];

    public Variable AddVariable(double lower = 0, double upper = double.PositiveInfinity)
    {
        Revise();
        return new(VariableBounds, VariableBounds.Add(lower, upper));
    }

    public Variable AddFreeVariable() => AddVariable(double.NegativeInfinity);

    /// <summary>Adds a row with a copy of the terms. Without bounds it constrains nothing until it is given some.</summary>
    public Row AddRow(Linear terms, double lower = double.NegativeInfinity, double upper = double.PositiveInfinity)
    {
        var row = new Row(this, RowBounds.Add(lower, upper));
        row.Add(terms);
        _rows.Add(row);
        return row;
    }

    public Row AddAtMost(Linear terms, double upper) => AddRow(terms, upper: upper);

    public Row AddAtLeast(Linear terms, double lower) => AddRow(terms, lower);

    public Row AddEqual(Linear terms, double value) => AddRow(terms, value, value);

    /// <param name="start">Where several problems take turns on one program, each keeps its own basis here.</param>
    /// <returns>Null if the program is infeasible.</returns>
    /// <exception cref="ClearingException">It is unbounded, or the solver failed.</exception>
    public LpSolution? TryMaximize(Linear objective, WarmStart? start = null) => Solve(new(objective, Maximize: true), start);

    /// <inheritdoc cref="TryMaximize"/>
    public LpSolution? TryMinimize(Linear objective, WarmStart? start = null) => Solve(new(objective, Maximize: false), start);

    /// <summary>For a program that is known to be feasible.</summary>
    public LpSolution Maximize(Linear objective, WarmStart? start = null) => TryMaximize(objective, start) ?? throw Infeasible();

    /// <inheritdoc cref="Maximize"/>
    public LpSolution Minimize(Linear objective, WarmStart? start = null) => TryMinimize(objective, start) ?? throw Infeasible();

    /// <summary>Every bound that is changed from now on comes back when the scope ends.</summary>
    public BoundsScope Temporarily() => new(this);

    /// <summary>
    /// Leaves only the optima of the objective feasible, by fixing every variable and row that has a price in one of
    /// them. Unlike a bound on the objective, this needs no slack for rounding.
    /// </summary>
    public void KeepOptimal(Linear objective, LpSolution optimum)
    {
        var priced = optimum.Basis?.Priced is { } known && known.For == (objective, objective.Version, Revision) ? known : FindPriced(objective, optimum);
        optimum.Basis?.Priced = priced;
        foreach (int variable in priced.Variables)
        {
            VariableBounds.FixAtNearest(variable, optimum.Values[variable]);
        }

        foreach (var row in priced.Rows)
        {
            RowBounds.FixAtNearest(row.Index, optimum[row]);
        }
    }

    /// <summary>By variable: its coefficient in the objective, less the rows weighted by their duals.</summary>
    public double[] ReducedCosts(Linear objective, LpSolution optimum)
    {
        double[] byVariable = new double[VariableBounds.Count];
        foreach (var (variable, coefficient) in objective.Terms)
        {
            byVariable[variable] = coefficient;
        }

        SubtractRows(optimum.Duals, byVariable);
        return byVariable;
    }

    /// <summary>Takes a weighted sum of the rows from a figure for each variable.</summary>
    public void SubtractRows(ReadOnlySpan<double> weights, Span<double> byVariable)
    {
        for (int row = 0; row < _rows.Count; row++)
        {
            if (weights[row] != 0)
            {
                foreach (var (variable, coefficient) in _rows[row].Terms)
                {
                    byVariable[variable] -= weights[row] * coefficient;
                }
            }
        }
    }

    /// <summary>Copies the bounds of the variables, and after them those of the rows.</summary>
    public void CopyBounds(Span<double> lower, Span<double> upper)
    {
        VariableBounds.Lower.CopyTo(lower);
        VariableBounds.Upper.CopyTo(upper);
        RowBounds.Lower.CopyTo(lower[VariableBounds.Count..]);
        RowBounds.Upper.CopyTo(upper[VariableBounds.Count..]);
    }

    public int Revise()
    {
        _solvesOfMatrix = 0;
        return ++Revision;
    }

    public void Dispose()
    {
        _latest?.Release();
        _solver?.Dispose();
        _highs?.Dispose();
    }

    private static ClearingException Infeasible() => new("the solver found no schedule that meets every constraint");

    private Priced FindPriced(Linear objective, LpSolution optimum)
    {
        double[] reducedCosts = ReducedCosts(objective, optimum);
        List<int> variables = new(reducedCosts.Length);
        for (int variable = 0; variable < reducedCosts.Length; variable++)
        {
            if (Math.Abs(reducedCosts[variable]) > LeastPrice)
            {
                variables.Add(variable);
            }
        }

        return new((objective, objective.Version, Revision), variables, _rows.FindAll(row => Math.Abs(optimum.Dual(row)) > LeastPrice));
    }

    /// <inheritdoc cref="TryMaximize"/>
    public LpSolution? Solve(Goal goal, WarmStart? start = null)
    {
        var solution = SolveListed(goal, start);
        while (solution is not null && FillBrokenRows?.Invoke(solution) == true)
        {
            solution = SolveListed(goal, start);
        }

        FailedSolves += solution is null ? 1 : 0;
        return solution;
    }

    private LpSolution? SolveListed(Goal goal, WarmStart? start)
    {
        // OR-Tools would also log a warning to the terminal.
        if (VariableBounds.AnyCrossed() || RowBounds.AnyCrossed())
        {
            return null;
        }

        start ??= _start;
        if (engine == LpEngine.Glop && WarmSimplex.Pays(this, _solvesOfMatrix++))
        {
            var memory = start.MemoryFor(this, goal);
            if (memory?.Recall(_lastBasis?.Follower) is { } known)
            {
                RecalledSolves++;
                Follow(known);
                return memory.Read(known);
            }

            if (start.Simplex?.Fits != true)
            {
                var basis = _latest?.Fits == true ? _latest.Basis : _solver?.Basis();
                basis ??= WarmSimplex.StartsAlone(this) ? WarmSimplex.GrownBasis(this, _latest) : null;
                start.Simplex = basis is null ? null : new(this, basis);
            }

            if (start.Simplex is { } simplex && simplex.TrySolve(goal, out var solution))
            {
                _latest = simplex;
                Follow(solution is null ? null : memory?.Remember(simplex, goal, solution));
                return solution;
            }
        }

        (start.Simplex, _latest) = (null, null);
        NativeSolves++;
        SolverInterruption.Token.ThrowIfCancellationRequested();
        if (engine == LpEngine.Highs && (_highs ??= new(this)).TrySolve(goal, out var optimum))
        {
            return optimum;
        }

        return (_solver ??= new(this, engine)).Solve(goal.Objective, goal.Maximize);
    }

    private void Follow(OptimalBasis? basis)
    {
        _lastBasis?.Follower = basis;
        _lastBasis = basis;
    }
}

/// <summary>The variables and rows that have a price in an optimum.</summary>
internal sealed record Priced((Linear Objective, int Version, int Revision) For, List<int> Variables, List<Row> Rows);

/// <summary>What one solve asks for.</summary>
internal readonly record struct Goal(Linear Objective, bool Maximize)
{
    /// <summary>1 if more is better, else −1.</summary>
    public int Sign => Maximize ? 1 : -1;
}
