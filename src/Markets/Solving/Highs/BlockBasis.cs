namespace Windfall.Markets.Solving.Highs;

/// <summary>Variables and rows of a program that would be a program of their own, but for a few rows that join them to others.</summary>
internal readonly record struct ProgramBlock(Interval Variables, Interval Rows);

/// <summary>
/// A basis to start a large program from: the optimum of each block on its own. A step costs in proportion to a program's size, so
/// that is far cheaper than finding the same steps in the whole, and each block starts from the one before.
/// </summary>
internal static class BlockBasis
{
    /// <param name="costs">By variable, to be minimised.</param>
    /// <returns>The status of each variable and row. Null if there are no blocks, or one has no optimum alone.</returns>
    public static (int[] Variables, int[] Rows)? Of(LinearProgram program, double[] costs)
    {
        if (program.Blocks.Count == 0)
        {
            return null;
        }

        int[] variables = [.. costs.Select((_, variable) => AtBound(program.VariableBounds, variable))];
        int[] rows = [.. Enumerable.Repeat(HighsApi.Basic, program.RowBounds.Count)];
        using var highs = new HighsModel();
        (int[] Variables, int[] Rows) last = ([], []);
        foreach (var block in program.Blocks)
        {
            using var alone = Alone(program, block);
            highs.Pass(alone, costs[block.Variables.First..block.Variables.End]);
            if (last.Variables.Length == block.Variables.Count && last.Rows.Length == block.Rows.Count)
            {
                HighsModel.Check(HighsApi.SetBasis(highs.Handle, last.Variables, last.Rows));
            }

            if (highs.Run() != HighsApi.Optimal)
            {
                return null;
            }

            last = (new int[block.Variables.Count], new int[block.Rows.Count]);
            HighsModel.Check(HighsApi.GetBasis(highs.Handle, last.Variables, last.Rows));
            last.Variables.CopyTo(variables, block.Variables.First);
            last.Rows.CopyTo(rows, block.Rows.First);
        }

        return (variables, rows);
    }

    private static int AtBound(Bounds bounds, int variable) =>
        double.IsFinite(bounds.Lower[variable]) ? HighsApi.AtLower : double.IsFinite(bounds.Upper[variable]) ? HighsApi.AtUpper : HighsApi.AtZero;

    private static LinearProgram Alone(LinearProgram program, ProgramBlock block)
    {
        var alone = new LinearProgram();
        var bounds = program.VariableBounds;
        Variable[] copies = [.. Enumerable.Range(block.Variables.First, block.Variables.Count)
            .Select(variable => alone.AddVariable(bounds.Lower[variable], bounds.Upper[variable]))];
        foreach (var row in program.Rows[block.Rows.First..block.Rows.End])
        {
            var terms = new LinearExpression();
            foreach (var (variable, coefficient) in row.Terms)
            {
                if (variable >= block.Variables.First && variable < block.Variables.End)
                {
                    terms.Add(copies[variable - block.Variables.First], coefficient);
                }
            }

            alone.AddRow(terms, row.Lower, row.Upper);
        }

        return alone;
    }
}
