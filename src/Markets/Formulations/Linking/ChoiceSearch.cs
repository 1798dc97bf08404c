namespace Windfall.Markets.Formulations.Linking;

/// <summary>
/// One search from a relaxation that is not whole. A large program first dives, then searches among the choices that the dives
/// moved, and only then among all. It stops after any of these that is within the gap of the relaxation.
/// </summary>
/// <param name="series">The whole numbers that settle all the others, in runs of neighbours.</param>
internal sealed class ChoiceSearch(LinearProgram program, Horizon horizon, Aim aim, LpSolution relaxed, Variable[] whole, Variable[][] series)
{
    private const int StepsUp = 1000, StepsDown = 100;

    /// <summary>Keeps rounding from leaving a proven gap just above the one that was asked for.</summary>
    private const double Margin = 0.999;

    /// <summary>The share of its range below which a variable counts as pinned.</summary>
    private const double Pinned = 1e-3;

    private double _scale = Margin * aim.ScaleOf(relaxed), _bound = relaxed.Objective;
    private LpSolution? _best;

    /// <inheritdoc cref="WholeSearch.Hint"/>
    public double[]? Hint { get; init; }

    public double MostWork { get; init; }

    /// <summary>Read anew for each search.</summary>
    public IEnumerable<ImpliedRow> Implied { get; init; } = [];

    /// <returns>The best solution and a bound on the optimum, or null if there is no solution.</returns>
    public (LpSolution Best, double Bound)? Run()
    {
        _best = program.Engine == LpEngine.Highs ? Nearby() : null;
        while (!aim.IsMetBy(_best, _bound))
        {
            // The gap is a share of costs that are not known yet. If those that it is reckoned on prove too high, the search goes on.
            double scale = _scale = _best is null ? _scale : Margin * aim.ScaleOf(_best);
            var found = _best is null || aim.Gap == 0
                ? (Search() with { Hint = _best?.Values.ToArray() ?? Hint }).Run()
                : SearchBeyond(_best.Objective + aim.Goal.Sign * aim.Gap * scale);
            _bound = Tighter(found.Bound);
            if (found.Values is not null && Dispatch(found.Values) is var better && !(aim.Goal.Sign * (better.Objective - _best?.Objective) <= 0))
            {
                _best = better;
            }

            if (_best is null)
            {
                return found.IsFinished ? null : throw new ClearingException("the search over on/off choices ran out of work without any schedule; try a shorter market.horizon");
            }

            if (!found.IsFinished || aim.Gap == 0 || aim.ScaleOf(_best) >= scale)
            {
                break;
            }
        }

        return (_best!, _bound);
    }

    private double Tighter(double bound) => aim.Goal.Maximize ? Math.Min(bound, _bound) : Math.Max(bound, _bound);

    private WholeSolution SearchBeyond(double cutoff)
    {
        using var scope = program.Temporarily();
        Narrow(cutoff, negligible: 0);
        return (Search() with { Cutoff = cutoff }).Run();
    }

    /// <summary>
    /// Leaves each variable only as far from the relaxation as its reduced cost allows in a solution that beats an objective. Above
    /// all that pins inelastic demand, whose freedom to go unserved would blunt every cut.
    /// </summary>
    /// <param name="negligible">A variable is fixed if no more than this share of its range is left. Above 0 that may lose the optimum.</param>
    private void Narrow(double objective, double negligible)
    {
        var (bounds, isWhole) = (program.VariableBounds, whole.Select(choice => choice.Index).ToHashSet());
        foreach (var (variable, cost) in program.ReducedCosts(aim.Goal.Objective, relaxed).Index().Where(entry => Math.Abs(entry.Item) > 1))
        {
            var (lower, upper, value) = (bounds.Lower[variable], bounds.Upper[variable], relaxed.Values[variable]);
            double reach = (Math.Abs(relaxed.Objective - objective) + Aim.Rounding) / Math.Abs(cost);
            if (isWhole.Contains(variable) ? reach < 1 : double.IsFinite(upper - lower) && reach < negligible * (upper - lower))
            {
                bounds.FixAtNearest(variable, value);
            }
            else if (!isWhole.Contains(variable) && reach < Pinned * (upper - lower))
            {
                bounds.Set(variable, Math.Max(lower, value - reach), Math.Min(upper, value + reach));
            }
        }
    }

    private LpSolution? Nearby()
    {
        var dive = new Dive(program, aim.Goal, series, relaxed, () =>
        {
            horizon.Cancellation.ThrowIfCancellationRequested();
            horizon.Progress?.Invoke(double.PositiveInfinity);
        });
        dive.Towards(1, StepsUp);
        if (!aim.IsMetBy(dive.Best, relaxed.Objective))
        {
            dive.Towards(0, StepsDown);
        }

        return dive.Best is not { } best ? null : Dispatch(aim.IsMetBy(best, relaxed.Objective) ? [.. best.Values] : Improve(dive, best));
    }

    private double[] Improve(Dive dive, LpSolution best)
    {
        using var scope = program.Temporarily();
        Narrow(best.Objective, Pinned);
        dive.FixTheRest();

        // Branching here would only prove a bound that holds for no other choices.
        var nearby = Search() with
        {
            Hint = [.. best.Values],
            MostNodes = 1,
            Restarts = false,
            Enough = relaxed.Objective - aim.Goal.Sign * aim.Gap * _scale,
            Progress = (_, _) => horizon.Progress?.Invoke(aim.GapOf(best, relaxed.Objective)),
        };
        return nearby.Run().Values is { } values && aim.Goal.Sign * (LpSolution.Sum(aim.Goal.Objective.Terms, values) - best.Objective) > 0 ? values : nearby.Hint;
    }

    /// <summary>The best solution with the same choices.</summary>
    private LpSolution Dispatch(double[] values)
    {
        using var scope = program.Temporarily();
        Array.ForEach(whole, choice => choice.Fix(Math.Round(values[choice.Index]) + 0.0));

        // A row that the search met only within its tolerance leaves no prices.
        return program.Solve(aim.Goal) ?? new(LpSolution.Sum(aim.Goal.Objective.Terms, values), values, new double[program.RowBounds.Count]);
    }

    private WholeSearch Search() => new(program, aim.Goal, whole)
    {
        Tolerance = Math.Max(aim.Gap * _scale, Aim.Rounding / 10),
        Baseline = relaxed.Objective + aim.Goal.Sign * _scale,
        MostWork = MostWork,
        Implied = Implied,
        Cancellation = horizon.Cancellation,
        Progress = Report,
    };

    // The solver's own best may be just the cutoff.
    private void Report(double best, double bound) => horizon.Progress?.Invoke(Math.Max(aim.Goal.Sign * (Tighter(bound) - (_best?.Objective ?? best)), 0) / _scale);
}
