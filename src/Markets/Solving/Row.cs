namespace Windfall.Markets.Solving;

/// <summary>A constraint of a <see cref="LinearProgram"/>: lower ≤ terms ≤ upper.</summary>
internal sealed class Row(LinearProgram program, int index)
{
    private LinearExpression _sum = new();

    public int Index => index;

    public double Lower => program.RowBounds.Lower[index];

    public double Upper => program.RowBounds.Upper[index];

    public Linear Sum => _sum;

    public ReadOnlySpan<Term> Terms => _sum.Terms;

    /// <summary>The program's <see cref="LinearProgram.Revision"/> when the terms last changed.</summary>
    public int Revision { get; private set; }

    public void SetBounds(double lower, double upper) => program.RowBounds.Set(index, lower, upper);

    public void Fix(double value) => SetBounds(value, value);

    public void AtMost(double upper) => SetBounds(double.NegativeInfinity, upper);

    public void AtLeast(double lower) => SetBounds(lower, double.PositiveInfinity);

    /// <summary>Lifts both bounds, so that the row constrains nothing.</summary>
    public void Relax() => SetBounds(double.NegativeInfinity, double.PositiveInfinity);

    public void Add(Linear? part, double factor = 1)
    {
        _sum.Add(part, factor);
        Revision = program.Revise();
    }

    /// <summary>Takes over these terms without a copy, so the caller must leave them alone.</summary>
    public void Adopt(LinearExpression terms) => (_sum, Revision) = (terms, program.Revise());

    /// <summary>Replaces the terms with a copy of these. Kept solvers lose nothing if they are the same.</summary>
    public void SetTerms(Linear terms)
    {
        if (!Terms.SequenceEqual(terms.Terms))
        {
            _sum = new();
            Add(terms);
        }
    }
}
