using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace Windfall.Markets.Solving.Highs;

/// <summary>The best solution that a search found.</summary>
/// <param name="Values">By variable. Null if it found none.</param>
/// <param name="Bound">No solution has a better objective.</param>
/// <param name="IsFinished">False if the search ran out of work before it came within its tolerance.</param>
internal sealed record WholeSolution(double[]? Values, double Bound, bool IsFinished);

/// <summary>A lower limit that the program's rows imply. Only a search sees it, so it takes no share of any price.</summary>
internal sealed record ImpliedRow(Linear Sum, double Lower);

/// <summary>Branch and cut over whole numbers. It is bounded by work and never by the clock, so it ends alike on every run.</summary>
internal sealed record WholeSearch(LinearProgram Program, Goal Goal, IEnumerable<Variable> Whole)
{
    /// <summary>Simplex steps times the size of the program: about a quarter of an hour for a day of a hundred units.</summary>
    public const double UsualWork = 1e11;

    private static readonly byte[] Steps = HighsApi.Text("mip_total_lp_iterations"), Best = HighsApi.Text("mip_primal_bound"), Bound = HighsApi.Text("mip_dual_bound");

    private ExceptionDispatchInfo? _failure;
    private (double Best, double Bound) _reported;

    /// <summary>How far from the best objective it may stop.</summary>
    public double Tolerance { get; init; }

    /// <summary>A constant that is taken off the objective, to keep the figures that the solver compares small.</summary>
    public double Baseline { get; init; }

    /// <summary>By variable: a solution to start from. It is ignored if it is not feasible.</summary>
    public double[]? Hint { get; init; }

    public IEnumerable<ImpliedRow> Implied { get; init; } = [];

    public double MostWork { get; init; } = UsualWork;

    public int MostNodes { get; init; } = 500_000;

    /// <summary>An objective that is good enough to stop at.</summary>
    public double? Enough { get; init; }

    /// <summary>Only solutions better than this are sought. That rules out far more choices at the root than a hint does.</summary>
    public double? Cutoff { get; init; }

    /// <summary>Whether it begins again on the smaller program once many choices are settled.</summary>
    public bool Restarts { get; init; } = true;

    public CancellationToken Cancellation { get; init; }

    /// <summary>Hears the best objective and the bound, whenever they change.</summary>
    public Action<double, double>? Progress { get; init; }

    public WholeSolution Run()
    {
        int[] integrality = new int[Program.VariableBounds.Count];
        foreach (var variable in Whole)
        {
            integrality[variable.Index] = 1;
        }

        using var highs = new HighsModel();
        Configure(highs);
        highs.Pass(Program, HighsModel.CostsOf(Program, Goal), Goal.Sign * Baseline, integrality);
        foreach (var row in Implied)
        {
            highs.AddRows([row.Sum], row.Lower, double.PositiveInfinity);
        }

        if (Hint?.Length == integrality.Length)
        {
            HighsModel.Check(HighsApi.SetSolution(highs.Handle, Hint, null, null, null));
        }

        highs.StopWhen(HighsApi.MipInterrupt, ShouldStop);
        int status = highs.Run();
        _failure?.Throw();
        Cancellation.ThrowIfCancellationRequested();
        return status is HighsApi.Infeasible or HighsApi.UnboundedOrInfeasible ? new(null, Cutoff ?? -Goal.Sign * double.PositiveInfinity, IsFinished: true) : Read(highs, status);
    }

    private static long Item(nint state, byte[] name) => Marshal.ReadInt64(HighsApi.ItemOf(state, name));

    private void Configure(HighsModel highs)
    {
        highs.Set("mip_rel_gap", 0);
        highs.Set("mip_abs_gap", Tolerance);
        highs.Set("mip_max_nodes", MostNodes);
        highs.Set("mip_allow_restart", Restarts ? "true" : "false");
        if (Enough is { } enough)
        {
            highs.Set("objective_target", Goal.Sign * (Baseline - enough));
        }

        if (Cutoff is { } cutoff)
        {
            highs.Set("objective_bound", Goal.Sign * (Baseline - cutoff));
        }

        // These cost more than they bring, on small markets and on large ones.
        highs.Set("mip_heuristic_run_feasibility_jump", "false");
        highs.Set("mip_heuristic_run_root_reduced_cost", "false");
    }

    private WholeSolution Read(HighsModel highs, int status)
    {
        HighsModel.Check(HighsApi.GetInfo(highs.Handle, HighsApi.Text("primal_solution_status"), out int found));
        double[] values = new double[Program.VariableBounds.Count];
        HighsModel.Check(HighsApi.GetSolution(highs.Handle, values, null, null, null));
        HighsModel.Check(HighsApi.GetInfo(highs.Handle, Bound, out double bound));

        // What was cut off is not ruled out.
        bound = Math.Min(bound, Goal.Sign * (Baseline - Cutoff) ?? bound);
        return new(found == HighsApi.FeasibleSolution ? values : null, Baseline - Goal.Sign * bound, status == HighsApi.Optimal);
    }

    private bool ShouldStop(nint state)
    {
        try
        {
            double ObjectiveIn(byte[] item) => Baseline - Goal.Sign * BitConverter.Int64BitsToDouble(Item(state, item));
            if ((ObjectiveIn(Best), ObjectiveIn(Bound)) is var now && now != _reported)
            {
                _reported = now;
                Progress?.Invoke(_reported.Best, _reported.Bound);
            }
        }
        catch (Exception exception)
        {
            // It must not unwind through native code.
            _failure = ExceptionDispatchInfo.Capture(exception);
        }

        return _failure is not null || Cancellation.IsCancellationRequested
            || Item(state, Steps) * (double)(Program.VariableBounds.Count + Program.RowBounds.Count) > MostWork;
    }
}
