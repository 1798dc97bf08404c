namespace Windfall.Markets.Solving;

/// <summary>A program whose feasible points are all the duals that prove one optimum of another, which is maximised.</summary>
internal sealed class OptimalDuals : IDisposable
{
    private readonly Variable[] _ofRow;
    private readonly double _touching;

    /// <param name="touching">How near to a bound a variable or row counts as lying at it.</param>
    public OptimalDuals(LinearProgram primal, Linear objective, LpSolution optimum, double touching)
    {
        _touching = touching;
        Program = new(primal.Engine);
        _ofRow = new Variable[primal.Rows.Length];
        LinearExpression[] charged = [.. Enumerable.Range(0, primal.VariableBounds.Count).Select(_ => new LinearExpression())];
        foreach (var row in primal.Rows)
        {
            var (least, most) = SlopesAt(optimum[row], row.Lower, row.Upper);
            _ofRow[row.Index] = Program.AddVariable(least, most);
            foreach (var (variable, coefficient) in row.Terms)
            {
                charged[variable].Add(_ofRow[row.Index], coefficient);
            }
        }

        double[] worth = new double[charged.Length];
        foreach (var (variable, coefficient) in objective.Terms)
        {
            worth[variable] = coefficient;
        }

        // A variable's reduced cost is its worth less what the rows charge for it.
        var bounds = primal.VariableBounds;
        for (int variable = 0; variable < charged.Length; variable++)
        {
            var (least, most) = SlopesAt(optimum.Values[variable], bounds.Lower[variable], bounds.Upper[variable]);
            if (double.IsFinite(least) || double.IsFinite(most))
            {
                Program.AddRow(charged[variable], worth[variable] - most, worth[variable] - least);
            }
        }
    }

    public LinearProgram Program { get; }

    public Variable this[Row row] => _ofRow[row.Index];

    public void Dispose() => Program.Dispose();

    /// <summary>Only a bound that is reached may have a price: a positive one above, a negative one below.</summary>
    private (double Least, double Most) SlopesAt(double value, double lower, double upper) =>
        (value <= lower + _touching ? double.NegativeInfinity : 0, value >= upper - _touching ? double.PositiveInfinity : 0);
}
