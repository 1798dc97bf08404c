namespace Windfall.Markets.Solving;

/// <summary>An optimum. It stays as it is when its program is changed or solved again, unless its <see cref="WarmStart"/> reuses values.</summary>
internal sealed class LpSolution(double objective, double[] values, double[] duals)
{
    public double Objective => objective;

    /// <summary>The remembered basis that it came from, if any.</summary>
    public OptimalBasis? Basis { get; init; }

    /// <summary>By variable.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>By row.</summary>
    public ReadOnlySpan<double> Duals => duals;

    /// <summary>Zero for a variable that the model left out.</summary>
    public double this[Variable? variable] => variable is null ? 0 : values[variable.Index];

    public double this[Linear? sum] => sum is null ? 0 : sum is Variable only ? values[only.Index] : Sum(sum.Terms, values);

    public double this[Row row] => Sum(row.Terms, values);

    /// <summary>The slope of the objective, whether maximised or minimised, in the row's right-hand side.</summary>
    public double Dual(Row row) => duals[row.Index];

    public static double Sum(ReadOnlySpan<Term> terms, ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (var (variable, coefficient) in terms)
        {
            sum += coefficient * values[variable];
        }

        return sum;
    }
}
