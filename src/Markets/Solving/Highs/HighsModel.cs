using System.Globalization;
using System.Runtime.InteropServices;

namespace Windfall.Markets.Solving.Highs;

/// <summary>One silent HiGHS on one thread. It always minimises.</summary>
internal sealed class HighsModel : IDisposable
{
    /// <summary>Native code holds only a pointer to it.</summary>
    private HighsApi.Callback? _callback;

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

    public static Linear[] SumsOf(ReadOnlySpan<Row> rows) => Array.ConvertAll(rows.ToArray(), row => row.Sum);

    public void Set(string option, string value) => Check(HighsApi.SetOption(Handle, HighsApi.Text(option), HighsApi.Text(value)));

    public void Set(string option, double value) => Set(option, value.ToString(CultureInfo.InvariantCulture));

    /// <param name="integrality">By variable: 1 for a whole number.</param>
    public void Pass(LinearProgram program, double[] costs, double offset = 0, int[]? integrality = null)
    {
        var variables = program.VariableBounds;
        var rows = program.RowBounds;
        var (starts, indices, values) = Matrix(SumsOf(program.Rows));
        Check(HighsApi.Pass(
            Handle, variables.Count, rows.Count, values.Length, HighsApi.RowWise, HighsApi.Minimize, offset, costs,
            [.. variables.Lower], [.. variables.Upper], [.. rows.Lower], [.. rows.Upper], starts, indices, values, integrality));
    }

    /// <summary>Each lies between the same two bounds.</summary>
    public void AddRows(ReadOnlySpan<Linear> rows, double lower, double upper)
    {
        var (starts, indices, values) = Matrix(rows);
        double[] lowers = [.. Enumerable.Repeat(lower, rows.Length)];
        double[] uppers = [.. Enumerable.Repeat(upper, rows.Length)];
        Check(HighsApi.AddRows(Handle, rows.Length, lowers, uppers, values.Length, starts, indices, values));
    }

    /// <param name="kind">When HiGHS asks.</param>
    /// <param name="shouldStop">Gets the solver's state, and must not throw.</param>
    public void StopWhen(int kind, Func<nint, bool> shouldStop)
    {
        _callback = (_, _, state, answer, _) => Marshal.WriteInt32(answer, shouldStop(state) ? 1 : 0);
        Check(HighsApi.SetCallback(Handle, _callback, 0));
        Check(HighsApi.StartCallback(Handle, kind));
    }

    /// <returns>The model's status.</returns>
    public int Run()
    {
        _ = HighsApi.Run(Handle);
        GC.KeepAlive(_callback);
        SolverInterruption.Token.ThrowIfCancellationRequested();
        int status = HighsApi.Status(Handle);
        return status != HighsApi.OutOfMemory ? status : throw new InsufficientMemoryException();
    }

    public void Dispose()
    {
        HighsApi.Destroy(Handle);
        Handle = 0;
    }

    private static (int[] Starts, int[] Indices, double[] Values) Matrix(ReadOnlySpan<Linear> rows)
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
