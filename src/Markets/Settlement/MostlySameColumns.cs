using System.Runtime.CompilerServices;

namespace Windfall.Markets.Settlement;

/// <summary>Turns a list of figures for each scenario into columns. Most are as in the first scenario, and only the others are written.</summary>
internal sealed class MostlySameColumns(int count, ColumnPool pool)
{
    private readonly double[] _first = new double[count];

    public Column[] Columns { get; } = new Column[count];

    /// <summary>Scenarios must come in order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int scenario, double[] values)
    {
        var (first, columns) = (_first, Columns);
        for (int index = 0; scenario == 0 && index < first.Length; index++)
        {
            columns[index] = first[index] = values[index];
        }

        for (int index = 0; index < first.Length; index++)
        {
            if (values[index] != first[index])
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
