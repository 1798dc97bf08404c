using System.Runtime.CompilerServices;

namespace Windfall.Markets.Settlement;

/// <summary>Turns a list of figures for each scenario into columns. Most are as in the first scenario, and only the others are written.</summary>
/// <param name="wanted">The figures to keep. The others are left zero.</param>
internal sealed class MostlySameColumns(int count, int[] wanted, ColumnPool pool)
{
    private readonly double[] _first = new double[count];

    public Column[] Columns { get; } = new Column[count];

    /// <summary>Scenarios must come in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int scenario, double[] values)
    {
        var (first, columns) = (_first, Columns);
        foreach (int index in wanted)
        {
            if (scenario == 0)
            {
                columns[index] = first[index] = values[index];
            }
            else if (values[index] != first[index])
            {
                if (columns[index].IsConstant)
                {
                    (columns[index] = pool.Rent()).Values[..pool.Count].Fill(first[index]);
                }

                columns[index].Values[scenario] = values[index];
            }
        }
    }
}
