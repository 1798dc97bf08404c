using System.Globalization;

namespace Windfall.Markets.Solving.Highs;

/// <summary>One silent HiGHS on one thread. It always minimises.</summary>
internal sealed class HighsModel : IDisposable
{
    public HighsModel()
    {
        Set("output_flag", "false");
        Set("threads", 1);
    }

    public nint Handle { get; private set; } = HighsApi.Create();

    public static void Check(int status)
    {
        if (status == HighsApi.Error)
        {
            throw new ClearingException("the solver refused the model; look for prices, quantities or reactances of extreme size");
        }
    }

    /// <summary>By variable.</summary>
    public static double[] CostsOf(LinearProgram program, Goal goal)
    {
        double[] costs = new double[program.VariableBounds.Count];
        foreach (var (variable, coefficient) in goal.Objective.Terms)
        {
            costs[variable] = -goal.Sign * coefficient;
        }

        return costs;
    }

    public void Set(string option, string value) => Check(HighsApi.SetOption(Handle, HighsApi.Text(option), HighsApi.Text(value)));

    public void Set(string option, double value) => Set(option, value.ToString(CultureInfo.InvariantCulture));

    /// <param name="integrality">By variable: 1 for a whole number.</param>
    public void Pass(LinearProgram program, double[] costs, double offset = 0, int[]? integrality = null)
    {
        var (variables, rows, (starts, indices, values)) = (program.VariableBounds, program.RowBounds, Matrix(program.Rows));
        Check(HighsApi.Pass(
            Handle, variables.Count, rows.Count, values.Length, HighsApi.RowWise, HighsApi.Minimize, offset, costs,
            [.. variables.Lower], [.. variables.Upper], [.. rows.Lower], [.. rows.Upper], starts, indices, values, integrality));
    }

    /// <summary>With both bounds at zero.</summary>
    public void AddRows(ReadOnlySpan<Row> rows)
    {
        var (starts, indices, values) = Matrix(rows);
        Check(HighsApi.AddRows(Handle, rows.Length, new double[rows.Length], new double[rows.Length], values.Length, starts, indices, values));
    }

    public void AddRow(ImpliedRow row)
    {
        var terms = Array.FindAll(row.Sum.Terms.ToArray(), term => term.Coefficient != 0);
        Check(HighsApi.AddRows(
            Handle, 1, [row.Lower], [double.PositiveInfinity], terms.Length, [0], Array.ConvertAll(terms, term => term.Variable), Array.ConvertAll(terms, term => term.Coefficient)));
    }

    /// <returns>The model's status.</returns>
    public int Run()
    {
        _ = HighsApi.Run(Handle);
        return HighsApi.Status(Handle);
    }

    public void Dispose()
    {
        HighsApi.Destroy(Handle);
        Handle = 0;
    }

    private static (int[] Starts, int[] Indices, double[] Values) Matrix(ReadOnlySpan<Row> rows)
    {
        var (starts, indices, values) = (new int[rows.Length + 1], new List<int>(), new List<double>());
        for (int row = 0; row < rows.Length; row++)
        {
            foreach (var (variable, coefficient) in rows[row].Terms)
            {
                if (coefficient != 0)
                {
                    indices.Add(variable);
                    values.Add(coefficient);
                }
            }

            starts[row + 1] = values.Count;
        }

        return (starts, [.. indices], [.. values]);
    }
}
