namespace Windfall.Markets.Solving;

/// <summary>The small program that is left when all but a few variables of a large one stay as they are in a solution.</summary>
internal sealed class Subprogram : IDisposable
{
    private readonly LpSolution _solution;
    private readonly Variable?[] _copies;

    /// <param name="lower">As <see cref="LinearProgram.CopyBounds"/> gave them.</param>
    public Subprogram(LinearProgram whole, double[] lower, double[] upper, LpSolution solution, IEnumerable<Variable> free, LpEngine engine)
    {
        Program = new(engine);
        (_solution, _copies) = (solution, new Variable?[whole.VariableBounds.Count]);
        foreach (var variable in free)
        {
            // Bounds give way to the solution's rounding errors, so that it stays feasible.
            _copies[variable.Index] ??= Program.AddVariable(Math.Min(lower[variable.Index], solution[variable]), Math.Max(upper[variable.Index], solution[variable]));
        }

        foreach (var row in whole.Rows)
        {
            LinearExpression? terms = null;
            double moving = 0;
            foreach (var (variable, coefficient) in row.Terms)
            {
                if (_copies[variable] is { } copy && coefficient != 0)
                {
                    (terms ??= new()).Add(copy, coefficient);
                    moving += coefficient * solution.Values[variable];
                }
            }

            var (least, most) = (lower[_copies.Length + row.Index], upper[_copies.Length + row.Index]);
            if (terms is not null && solution[row] is var now)
            {
                Program.AddRow(terms, least == most ? moving : moving + Math.Min(least - now, 0), least == most ? moving : moving + Math.Max(most - now, 0));
            }
        }
    }

    public LinearProgram Program { get; }

    /// <summary>What stands here for a free variable of the large program.</summary>
    public Variable this[Variable original] => _copies[original.Index] ?? throw new ArgumentException("The variable is not free.", nameof(original));

    /// <summary>Holds a sum of the large program's free variables at its value.</summary>
    public void KeepTotal(Linear sum) => Program.AddEqual(Linear.Sum(sum.Terms.ToArray().Select(term => term.Coefficient * _copies[term.Variable])), _solution[sum]);

    /// <summary>The large program's solution, with the free variables as in one of this program.</summary>
    public LpSolution Lift(LpSolution part) =>
        new(_solution.Objective, [.. _copies.Select((copy, index) => copy is null ? _solution.Values[index] : part[copy])], [.. _solution.Duals]);

    public void Dispose() => Program.Dispose();
}
