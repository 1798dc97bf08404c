namespace Windfall.Markets.Solving;

/// <summary>A column of a <see cref="LinearProgram"/>.</summary>
internal sealed class Variable(Bounds bounds, int index) : Linear
{
    private readonly Term _term = new(index, 1);

    public int Index => _term.Variable;

    public double Lower => bounds.Lower[Index];

    public double Upper => bounds.Upper[Index];

    public override ReadOnlySpan<Term> Terms => new(in _term);

    public void SetBounds(double lower, double upper) => bounds.Set(Index, lower, upper);

    public void Fix(double value) => SetBounds(value, value);

    /// <summary>Fixes it at its value in a solution, less any rounding error beyond its bounds.</summary>
    public void Freeze(LpSolution solution) => bounds.FixWithin(Index, solution[this]);
}
