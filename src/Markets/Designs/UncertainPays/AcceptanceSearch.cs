using System.Diagnostics;
using Google.OrTools.LinearSolver;

namespace Windfall.Markets.Designs.UncertainPays;

/// <param name="Best">The best acceptance found; null if there is none.</param>
/// <param name="Finished">False if the time limit stopped the search.</param>
/// <param name="Gap">The most welfare that a better acceptance could add; infinite if unknown.</param>
internal sealed record SearchResult(Acceptance? Best, bool Finished = true, double Gap = 0);

/// <summary>
/// Finds the acceptance with the most welfare, and among those the lowest sum of prices. The solver's tolerances admit
/// patterns that are not quite feasible, or not quite as good as it says. So each is solved exactly and checked, and the
/// search goes on without it until nothing better is claimed.
/// </summary>
/// <param name="timeLimit">In seconds.</param>
internal sealed class AcceptanceSearch(OrderBooks books, double? timeLimit)
{
    // SCIP, since HiGHS can write to standard output. Its cuts and restarts cost far more time here than they save.
    private const string ScipSettings = """
        separating/maxrounds = 0
        separating/maxroundsroot = 0
        presolving/maxrestarts = 0
        misc/catchctrlc = FALSE
        """;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private Acceptance? _best;
    private bool _stopped;

    public static double Rounding(double amount) => 1e-6 + 1e-12 * Math.Abs(amount);

    /// <summary>Most books have one best acceptance, which needs no solver. Ties and long searches go to the integer program.</summary>
    public SearchResult Run() =>
        books.Packages.Count > 0 && new PackageSearch(books, () => _clock.Elapsed.TotalSeconds > timeLimit).TryFindOnlyBest() is { } only ? new(only) : RunIntegerProgram();

    public SearchResult RunIntegerProgram()
    {
        double[] prices = [.. OrderBooks.All.Select(books.OrdinaryPrice).OfType<double>()];
        _best = prices.Length < OrderBooks.All.Count ? null : Acceptance.At(books, prices, new bool[books.Packages.Count]);
        if (books.Packages.Count == 0)
        {
            return new(_best);
        }

        double bound = RaiseWelfare();
        if (_best is null || _stopped)
        {
            return new(_best, !_stopped, Math.Max(bound - _best?.Welfare ?? double.PositiveInfinity, 0));
        }

        return new(LowerPrices(_best), !_stopped);
    }

    /// <returns>A bound on the welfare of what was not examined.</returns>
    private double RaiseWelfare()
    {
        using var model = NewModel();
        model.Solver.Maximize(model.Welfare);
        double bound = double.PositiveInfinity;
        while (!_stopped && (_best is null || _best.Welfare < bound - Rounding(_best.Welfare)) && Solve(model))
        {
            bound = model.Solver.Objective().BestBound();
            var found = SolveExactly(model.Pattern);
            _best = found?.Welfare > (_best?.Welfare ?? double.NegativeInfinity) ? found : _best;
            model.ExcludeLast(wholeLiveSet: found is not null);
        }

        return bound;
    }

    private Acceptance LowerPrices(Acceptance best)
    {
        // The row is looser than the test below: within SCIP's tolerance of the optimum, its presolve cuts off solutions.
        double enough = best.Welfare - Rounding(best.Welfare);
        using var model = NewModel();
        model.Solver.Add(model.Welfare >= enough - 0.01 - 1e-7 * Math.Abs(enough));
        model.Solver.Minimize(model.PriceSum);
        for (double bound = double.NegativeInfinity; !_stopped && best.Prices.Sum() > bound + Rounding(best.Prices.Sum()) && Solve(model);)
        {
            bound = model.Solver.Objective().BestBound();
            var found = SolveExactly(model.Pattern);
            best = found?.Welfare >= enough && found.Prices.Sum() < best.Prices.Sum() ? found : best;
            model.ExcludeLast(wholeLiveSet: found?.Welfare < enough);
        }

        return best;
    }

    private AcceptanceModel NewModel()
    {
        var model = new AcceptanceModel(books, "SCIP");
        model.Solver.SetSolverSpecificParametersAsString(ScipSettings);
        return model;
    }

    /// <returns>Whether there is a solution to read.</returns>
    private bool Solve(AcceptanceModel model)
    {
        if (timeLimit is { } limit)
        {
            model.Solver.SetTimeLimit((long)Math.Clamp(1000 * (limit - _clock.Elapsed.TotalSeconds), 1, int.MaxValue));
        }

        using var parameters = new MPSolverParameters();
        parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        var status = model.Solver.Solve(parameters);
        _stopped = status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.INFEASIBLE);
        if (_stopped && (timeLimit is null || status is not (Solver.ResultStatus.FEASIBLE or Solver.ResultStatus.NOT_SOLVED)))
        {
            throw new ClearingException($"the solver failed ({status}); look for prices or quantities of extreme size");
        }

        return status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
    }

    // The binaries settle the welfare, so what is left to choose is the lowest prices.
    private Acceptance? SolveExactly(bool[] pattern)
    {
        using var exact = new AcceptanceModel(books, "GLOP");
        exact.Fix(pattern);
        exact.Solver.Minimize(exact.PriceSum);
        return exact.Solver.Solve() == Solver.ResultStatus.OPTIMAL ? Acceptance.At(books, exact.Prices, exact.Live) : null;
    }
}
