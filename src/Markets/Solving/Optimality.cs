namespace Windfall.Markets.Solving;

/// <summary>Optima that no single solve gave, and how to check them.</summary>
internal static class Optimality
{
    /// <summary>Where the objective is maximised: the largest violation of feasibility, stationarity or complementary slackness.</summary>
    public static double Residual(LinearProgram program, Linear objective, LpSolution point)
    {
        double[] gains = program.ReducedCosts(objective, point);
        double largest = 0;
        for (int variable = 0; variable < gains.Length; variable++)
        {
            largest = Math.Max(largest, Violation(point.Values[variable], gains[variable], program.VariableBounds, variable));
        }

        foreach (var row in program.Rows)
        {
            largest = Math.Max(largest, Violation(point[row], point.Dual(row), program.RowBounds, row.Index));
        }

        return largest;
    }

    /// <summary>Values and duals that lie <paramref name="way"/> of the way from one point to another.</summary>
    public static LpSolution Blend(LpSolution from, LpSolution to, double way) =>
        new(from.Objective + way * (to.Objective - from.Objective), Blend(from.Values, to.Values, way), Blend(from.Duals, to.Duals, way));

    /// <summary>The values of one optimum with the duals of another, which always go together. What was added since counts as zero.</summary>
    public static LpSolution Pair(LinearProgram program, LpSolution values, LpSolution duals) =>
        new(duals.Objective, Padded(values.Values[..duals.Values.Length], program.VariableBounds), Padded(duals.Duals, program.RowBounds));

    /// <summary>Moves each bound that a point misses by rounding to the point, so that a program stays feasible around it.</summary>
    public static void Admit(LinearProgram program, LpSolution point)
    {
        for (int variable = 0; variable < point.Values.Length; variable++)
        {
            Admit(point.Values[variable], program.VariableBounds, variable);
        }

        foreach (var row in program.Rows)
        {
            Admit(point[row], program.RowBounds, row.Index);
        }
    }

    private static void Admit(double value, Bounds bounds, int index)
    {
        var (lower, upper) = (bounds.Lower[index], bounds.Upper[index]);
        bounds.Set(index, lower == upper ? value : Math.Min(lower, value), lower == upper ? value : Math.Max(upper, value));
    }

    private static double[] Padded(ReadOnlySpan<double> figures, Bounds bounds) => [.. figures, .. new double[bounds.Count - figures.Length]];

    private static double[] Blend(ReadOnlySpan<double> from, ReadOnlySpan<double> to, double way)
    {
        double[] blend = new double[from.Length];
        for (int index = 0; index < blend.Length; index++)
        {
            blend[index] = from[index] + way * (to[index] - from[index]);
        }

        return blend;
    }

    // Zero exactly when the value is within its bounds, and at the bound that its gain pushes it against.
    private static double Violation(double value, double gain, Bounds bounds, int index) =>
        Math.Abs(value - Math.Min(Math.Max(value + gain, bounds.Lower[index]), bounds.Upper[index]));
}
