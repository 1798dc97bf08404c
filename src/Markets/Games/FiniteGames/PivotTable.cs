namespace Windfall.Markets.Games.FiniteGames;

/// <summary>
/// A dense tableau: each row says that its basic variable, plus the row times the nonbasic variables, is its last entry.
/// Variables are numbered by where they start: the rows, then the columns.
/// </summary>
internal sealed class PivotTable(double[][] rows, WorkMeter work)
{
    /// <summary>A method gives up after this many pivots for each row and column.</summary>
    public const int PivotsPerVariable = 60;

    private const double LeastPivot = 1e-10;
    private const double MicrosecondsPerCell = 3e-4;

    private readonly int[] _basic = [.. Enumerable.Range(0, rows.Length)];
    private readonly int[] _nonbasic = [.. Enumerable.Range(rows.Length, rows[0].Length - 1)];

    /// <summary>Null if the variable is basic.</summary>
    public int? ColumnOf(int variable) => Array.IndexOf(_nonbasic, variable) is >= 0 and int column ? column : null;

    public double ValueOf(int variable) => Array.IndexOf(_basic, variable) is >= 0 and int row ? rows[row][^1] : 0;

    /// <summary>
    /// The row whose variable first reaches zero as a column's rises. Among equals, the largest entry is the safest pivot.
    /// </summary>
    public int? BlockingRow(int column, Func<int, bool> isBounded)
    {
        int? found = null;
        double leastRatio = double.PositiveInfinity;
        double itsRate = 0;
        for (int row = 0; row < rows.Length; row++)
        {
            double rate = rows[row][column];
            double ratio = Math.Max(rows[row][^1], 0) / rate;
            bool comesFirst = ratio < leastRatio || (ratio == leastRatio && rate > itsRate);
            if (rate > LeastPivot && comesFirst && isBounded(_basic[row]))
            {
                found = row;
                leastRatio = ratio;
                itsRate = rate;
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
            double factor = other[column];
            if (other != pivot && factor != 0)
            {
                other[column] = 0;
                RowArithmetic.AddMultiple(other, pivot, -factor);
            }
        }

        work.Charge(1 + MicrosecondsPerCell * rows.Length * pivot.Length);
        int leaving = _basic[row];
        _basic[row] = _nonbasic[column];
        _nonbasic[column] = leaving;
        return leaving;
    }
}
