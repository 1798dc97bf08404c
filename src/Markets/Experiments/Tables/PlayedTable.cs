namespace Windfall.Markets.Experiments.Tables;

/// <summary>A table with what was measured of it.</summary>
internal sealed class PlayedTable(PayoffTable table, TableFigures measured)
{
    private readonly int _width = TableFigures.NumbersPerCell(table.Detail, table.Scenarios.Count);

    public int Scenarios => table.Scenarios.Count;

    /// <inheritdoc cref="TablePart.BrokenDown"/>
    public int[] BrokenDown => table.Parts[0].BrokenDown ?? [];

    public Breakdown BreakdownOf(int row) => measured.Breakdowns![row];

    /// <summary>NaN if the row cannot be cleared.</summary>
    public double Mean(int row, int figure = 0)
    {
        double first = measured.Numbers[PlaceOf(row, figure)];
        return table.Detail == TableDetail.Means ? first / Scenarios : first;
    }

    /// <summary>Only a paired table knows the error.</summary>
    public Estimate Level(int row, int figure = 0) => table.Detail == TableDetail.Means
        ? new(Mean(row, figure) + 0.0, 0)
        : measured.MomentsAt(PlaceOf(row, figure), Scenarios).ToEstimate();

    /// <summary>From the first row, in a paired table.</summary>
    public Estimate Change(int row, int figure = 0) =>
        measured.MomentsAt(PlaceOf(row, figure) + TableFigures.PerMoments, Scenarios).ToEstimate();

    /// <summary>Of a figure that is never negative. The extremes are not kept, so they say only whether it varies.</summary>
    public Moments Spread(int row, int figure)
    {
        var moments = measured.MomentsAt(PlaceOf(row, figure), Scenarios);
        return moments with { Min = moments.Squares == 0 ? moments.Mean : 0, Max = moments.Mean + Math.Sqrt(moments.Squares) };
    }

    public double[] EachScenario(int row, int figure) => measured.Numbers.AsSpan(PlaceOf(row, figure), Scenarios).ToArray();

    /// <summary>Null if the row was cleared.</summary>
    public string? Failure(int row)
    {
        if (measured.Failures is not { } failures || !double.IsNaN(measured.Numbers[PlaceOf(row, 0)]))
        {
            return null;
        }

        return failures.GetValueOrDefault(row) ?? failures.Values.First();
    }

    /// <exception cref="ClearingException">The row cannot be cleared.</exception>
    public PlayedTable Require(int row) => Failure(row) is { } why ? throw new ClearingException(why) : this;

    private int PlaceOf(int row, int figure) => (row * table.Figures + figure) * _width;
}
