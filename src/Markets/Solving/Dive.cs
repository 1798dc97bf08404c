namespace Windfall.Markets.Solving;

/// <summary>
/// Rounds a tight relaxation a few variables at a time, solving again after each. That takes seconds where branch and cut
/// takes minutes to find as good a solution, and it shows which choices are in doubt.
/// </summary>
/// <param name="series">Variables from 0 to 1 that must be whole, in runs of neighbours.</param>
/// <param name="onStep">May throw, to stop.</param>
internal sealed class Dive(LinearProgram program, Goal goal, Variable[][] series, LpSolution relaxed, Action onStep)
{
    private const double Fraction = 1e-6;
    private const int Neighbours = 2;

    private readonly bool[][] _moved = Array.ConvertAll(series, run => Array.ConvertAll(run, variable => IsFractional(relaxed[variable])));

    public LpSolution? Best { get; private set; }

    /// <summary>Rounds to 0 or to 1 whatever is nearest to that, and the other way only where that fails.</summary>
    public void Towards(int target, int mostSteps)
    {
        using var scope = program.Temporarily();
        var solution = relaxed;
        for (int step = 0; solution is not null && step < mostSteps; step++)
        {
            onStep();
            if (Nearest(solution, target) is not [_, ..] next)
            {
                Best = solution;
                return;
            }

            solution = With(next, target) ?? With(next, 1 - target);
        }
    }

    /// <summary>Fixes all that neither was in doubt nor lies next to something that was.</summary>
    public void FixTheRest()
    {
        foreach (var (run, moved) in series.Zip(_moved))
        {
            for (int place = 0; place < run.Length; place++)
            {
                if (!moved.AsSpan(Math.Max(place - Neighbours, 0)..Math.Min(place + Neighbours + 1, run.Length)).Contains(true))
                {
                    run[place].Fix(Math.Round(relaxed[run[place]]) + 0.0);
                }
            }
        }
    }

    private static bool IsFractional(double value) => value is > Fraction and < 1 - Fraction;

    /// <summary>Those of one run that are equally near go together.</summary>
    private Variable[] Nearest(LpSolution solution, int target)
    {
        double Distance(Variable variable) => IsFractional(solution[variable]) ? Math.Abs(solution[variable] - target) : double.PositiveInfinity;
        var run = series.MinBy(run => run.Min(Distance))!;
        double least = run.Min(Distance);
        return double.IsFinite(least) ? Array.FindAll(run, variable => Distance(variable) <= least + Fraction) : [];
    }

    /// <returns>Null unless it can still beat the best.</returns>
    private LpSolution? With(Variable[] variables, int value)
    {
        Array.ForEach(variables, variable => variable.Fix(value));
        if (program.Solve(goal) is not { } solution || goal.Sign * (solution.Objective - Best?.Objective) <= 0)
        {
            return null;
        }

        foreach (var (run, moved) in series.Zip(_moved))
        {
            for (int place = 0; place < run.Length; place++)
            {
                moved[place] |= Math.Abs(solution[run[place]] - relaxed[run[place]]) > Fraction;
            }
        }

        return solution;
    }
}
