using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;

namespace Windfall.Markets.Solving.Highs;

/// <summary>The best solution that a search found.</summary>
/// <param name="Bound">No solution has a better objective.</param>
/// <param name="IsFinished">False if the search ran out of work before it came within its tolerance.</param>
internal sealed record WholeSolution(double[] Values, double Bound, bool IsFinished);

/// <summary>Branch and cut over whole numbers. It is bounded by work and never by the clock, so it ends alike on every run.</summary>
internal sealed class WholeSearch(LinearProgram program, Goal goal, IEnumerable<Variable> whole)
{
    /// <summary>Simplex steps times the size of the program: about a quarter of an hour for a day of a hundred units.</summary>
    public const double UsualWork = 1e11;

    private const int MostNodes = 500_000;

    private static readonly byte[] Steps = HighsApi.Text("mip_total_lp_iterations"), Best = HighsApi.Text("mip_primal_bound"), Bound = HighsApi.Text("mip_dual_bound");

    private ExceptionDispatchInfo? _failure;
    private double _reported = double.NaN;

    /// <summary>How far from the best objective it may stop.</summary>
    public double Tolerance { get; init; }

    /// <summary>A constant that is taken off the objective, to keep the figures that the solver compares small.</summary>
    public double Baseline { get; init; }

    /// <summary>By variable: a solution to start from. It is ignored if it is not feasible.</summary>
    public double[]? Hint { get; init; }

    public double MostWork { get; init; } = UsualWork;

    public CancellationToken Cancellation { get; init; }

    /// <summary>Hears how far the best solution may be from the optimum, whenever that changes.</summary>
    public Action<double>? Progress { get; init; }

    /// <returns>Null if the program is infeasible.</returns>
    public WholeSolution? Run()
    {
        int[] integrality = new int[program.VariableBounds.Count];
        foreach (var variable in whole)
        {
            integrality[variable.Index] = 1;
        }

        using var highs = new HighsModel();
        highs.Set("mip_rel_gap", 0);
        highs.Set("mip_abs_gap", Tolerance);
        highs.Set("mip_max_nodes", MostNodes);
        foreach (string option in (Environment.GetEnvironmentVariable("HX") ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries)) { highs.Set(option.Split('=')[0], option.Split('=')[1]); } // TUNING
        highs.Pass(program, HighsModel.CostsOf(program, goal), goal.Sign * Baseline, integrality);
        if (Hint?.Length == integrality.Length)
        {
            HighsModel.Check(HighsApi.SetSolution(highs.Handle, Hint, null, null, null));
        }

        HighsApi.Callback callback = (_, _, state, answer, _) => Marshal.WriteInt32(answer, ShouldStop(state) ? 1 : 0);
        HighsModel.Check(HighsApi.SetCallback(highs.Handle, callback, 0));
        HighsModel.Check(HighsApi.StartCallback(highs.Handle, HighsApi.MipInterrupt));
        int status = highs.Run();
        GC.KeepAlive(callback);
        _failure?.Throw();
        Cancellation.ThrowIfCancellationRequested();
        return status is HighsApi.Infeasible or HighsApi.UnboundedOrInfeasible ? null : Read(highs, status);
    }

    private static long Item(nint state, byte[] name) => Marshal.ReadInt64(HighsApi.ItemOf(state, name));

    private WholeSolution Read(HighsModel highs, int status)
    {
        if (HighsApi.GetInfo(highs.Handle, HighsApi.Text("primal_solution_status"), out int found) != 0 || found != HighsApi.FeasibleSolution)
        {
            throw new ClearingException("the search over on/off choices ended without any schedule; try a shorter market.horizon");
        }

        double[] values = new double[program.VariableBounds.Count];
        HighsModel.Check(HighsApi.GetSolution(highs.Handle, values, null, null, null));
        HighsModel.Check(HighsApi.GetInfo(highs.Handle, Bound, out double bound));
        return new(values, Baseline - goal.Sign * bound, status == HighsApi.Optimal);
    }

    private bool ShouldStop(nint state)
    {
        try
        {
            double distance = BitConverter.Int64BitsToDouble(Item(state, Best)) - BitConverter.Int64BitsToDouble(Item(state, Bound));
            if (distance != _reported)
            {
                Progress?.Invoke(_reported = distance);
            }
        }
        catch (Exception exception)
        {
            // It must not unwind through native code.
            _failure = ExceptionDispatchInfo.Capture(exception);
        }

        return _failure is not null || Cancellation.IsCancellationRequested
            || Item(state, Steps) * (double)(program.VariableBounds.Count + program.RowBounds.Count) > MostWork;
    }
}
