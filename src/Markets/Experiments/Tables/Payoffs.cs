using System.Text.Json.Serialization;

namespace Windfall.Markets.Experiments.Tables;

/// <summary>What has been measured of a table, or of a piece of it. A row that cannot be cleared holds NaN.</summary>
/// <param name="Numbers">By row, then figure: a sum over scenarios, <see cref="PerPair"/> numbers, or a value for each scenario.</param>
/// <param name="Failures">By row: why it cannot be cleared. A table of means keeps only its first.</param>
internal sealed record Payoffs([property: JsonConverter(typeof(PackedNumbersConverter))] double[] Numbers, Dictionary<int, string>? Failures = null)
{
    /// <summary>The mean and the sum of squares about it, of the figure and of its difference from the first row.</summary>
    public const int PerPair = 4;

    /// <param name="totals">By row, figure and scenario.</param>
    public static double[] Reduce(double[] totals, int figures, int scenarios, TableDetail detail)
    {
        if (detail == TableDetail.Each || (detail == TableDetail.Means && scenarios == 1))
        {
            return totals;
        }

        int cells = totals.Length / scenarios;
        double[] numbers = new double[detail == TableDetail.Means ? cells : cells * PerPair], differences = new double[scenarios];
        for (int cell = 0; cell < cells; cell++)
        {
            var values = totals.AsSpan(cell * scenarios, scenarios);
            if (detail == TableDetail.Means)
            {
                numbers[cell] = ColumnArithmetic.Total(values);
                continue;
            }

            values.CopyTo(differences);
            RowArithmetic.AddMultiple(differences, totals.AsSpan(cell % figures * scenarios, scenarios), -1);
            var (own, paired) = (Moments.Of(values), Moments.Of(differences));
            ((ReadOnlySpan<double>)[own.Mean, own.Squares, paired.Mean, paired.Squares]).CopyTo(numbers.AsSpan(cell * PerPair));
        }

        return numbers;
    }

    /// <summary>Of a paired table, from the mean at this place.</summary>
    public Moments MomentsAt(int place, int scenarios) => new(scenarios, Numbers[place], Numbers[place + 1], 0, 0);
}

/// <summary>A table with its answer.</summary>
internal sealed class Answer(PayoffTable table, Payoffs payoffs)
{
    public int Scenarios => table.Scenarios.Count;

    /// <summary>NaN if the row cannot be cleared.</summary>
    public double Mean(int row, int figure = 0) =>
        table.Detail == TableDetail.Means ? payoffs.Numbers[Cell(row, figure)] / Scenarios : payoffs.Numbers[Cell(row, figure) * Payoffs.PerPair];

    public Estimate Level(int row, int figure = 0) =>
        table.Detail == TableDetail.Means ? new(Mean(row, figure) + 0.0, 0) : payoffs.MomentsAt(Cell(row, figure) * Payoffs.PerPair, Scenarios).ToEstimate();

    /// <summary>From the first row.</summary>
    public Estimate Change(int row, int figure = 0) => payoffs.MomentsAt(Cell(row, figure) * Payoffs.PerPair + 2, Scenarios).ToEstimate();

    /// <summary>Of a figure that is never negative. Its least is taken as zero, and its greatest as zero only if it never varies from that.</summary>
    public Moments Spread(int row, int figure) => payoffs.MomentsAt(Cell(row, figure) * Payoffs.PerPair, Scenarios) switch
    {
        { Squares: 0 } constant => constant with { Min = constant.Mean, Max = constant.Mean },
        var varying => varying with { Max = varying.Mean + Math.Sqrt(varying.Squares) },
    };

    public ReadOnlySpan<double> Each(int row, int figure) => payoffs.Numbers.AsSpan(Cell(row, figure) * Scenarios, Scenarios);

    /// <summary>Null if the row was cleared.</summary>
    public string? Failure(int row) => payoffs.Failures is { } failures && (table.Detail == TableDetail.Each ? failures.ContainsKey(row) : double.IsNaN(Mean(row)))
        ? failures.GetValueOrDefault(row) ?? failures.Values.First()
        : null;

    /// <exception cref="ClearingException">The row cannot be cleared.</exception>
    public Answer Require(int row) => Failure(row) is { } why ? throw new ClearingException(why) : this;

    private int Cell(int row, int figure) => row * table.Figures + figure;
}
