namespace Windfall.Inputs.Importers;

/// <summary>Turns a row of <c>mpc.gencost</c> into a cost curve.</summary>
internal static class MatpowerCosts
{
    private const int Model = 1, Count = 4, Piecewise = 1, Polynomial = 2;

    /// <param name="steps">How many chords stand for a curved cost between the unit's least and most output.</param>
    public static CostCurve Curve(MatrixRow row, double least, double most, int steps)
    {
        int count = (int)row[Count];
        if (row[Model] is not (Piecewise or Polynomial) || count != row[Count] || count < 0 || count > Limits.Steps)
        {
            throw row.Origin.Refuse($"mpc.gencost: a row starts with its model, 1 (piecewise linear) or 2 (polynomial), and has in column 4 the number of points or coefficients that follow, at most {Limits.Steps:N0}");
        }

        if (row[Model] == Piecewise)
        {
            List<(double Output, double Cost)> points = [.. Enumerable.Range(0, count).Select(point => (row[Count + 1 + 2 * point], row[Count + 2 + 2 * point]))];
            return count > 0 && points.Zip(points.Skip(1)).All(pair => pair.Second.Output > pair.First.Output || pair.Second == pair.First) ? new(points)
                : throw row.Origin.Refuse($"mpc.gencost: a piecewise linear cost needs points whose outputs rise");
        }

        double[] coefficients = [.. Enumerable.Range(Count + 1, count).Select(column => row[column]).SkipWhile(coefficient => coefficient == 0)];
        IEnumerable<double> outputs = coefficients.Length <= 2 ? [0, 1] : Enumerable.Range(0, steps).Select(step => least + (most - least) * step / steps).Concat([0, most]).Order();
        return new([.. outputs.Select(output => (output, coefficients.Aggregate(0.0, (cost, coefficient) => cost * output + coefficient)))]);
    }
}
