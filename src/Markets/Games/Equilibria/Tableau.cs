namespace Windfall.Markets.Games.Equilibria;

/// <summary>
/// A dense tableau: each row says that its basic variable, plus the row times the nonbasic variables, is its last entry.
/// Variables are numbered by where they start: the rows, then the columns.
/// </summary>
internal sealed class Tableau(double[][] rows)
{
    private const double Tiny = 1e-10;

    private readonly int[] _basic = [.. Enumerable.Range(0, rows.Length)];
    private readonly int[] _nonbasic = [.. Enumerable.Range(rows.Length, rows[0].Length - 1)];

    /// <summary>The estimated microseconds of its pivots.</summary>
    public double Work { get; private set; }

    public double[] this[int row] => rows[row];

    public int ColumnOf(int variable) => Array.IndexOf(_nonbasic, variable);

    public double ValueOf(int variable) => Array.IndexOf(_basic, variable) is >= 0 and int row ? rows[row][^1] : 0;

    /// <summary>The row whose variable first reaches zero as a column's rises, or −1. Among equals, the largest entry is the safest pivot.</summary>
    public int Blocking(int column, Func<int, bool> isBounded)
    {
        var (found, least) = (-1, double.PositiveInfinity);
        for (int row = 0; row < rows.Length; row++)
        {
            double rate = rows[row][column], ratio = Math.Max(rows[row][^1], 0) / rate;
            if (rate > Tiny && isBounded(_basic[row]) && (ratio < least || (ratio == least && rate > rows[found][column])))
            {
                (found, least) = (row, ratio);
            }
        }

        return found;
    }

    /// <returns>The variable that leaves the basis.</returns>
    public int Pivot(int row, int column)
    {
        double[] pivot = rows[row];
        double scale = 1 / pivot[column];
        pivot[column] = 1;
        foreach (ref double entry in pivot.AsSpan())
        {
            entry *= scale;
        }

        foreach (double[] other in rows)
        {
            if (other != pivot && other[column] is not 0 and var factor)
            {
                other[column] = 0;
                RowArithmetic.AddMultiple(other, pivot, -factor);
            }
        }

        Work += 3e-4 * rows.Length * pivot.Length;
        (_basic[row], _nonbasic[column]) = (_nonbasic[column], _basic[row]);
        return _nonbasic[column];
    }
}
