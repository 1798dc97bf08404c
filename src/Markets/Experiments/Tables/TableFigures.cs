using System.Text.Json.Serialization;

namespace Windfall.Markets.Experiments.Tables;

/// <summary>What has been measured of a table, or of a piece of it. A row that cannot be cleared holds NaN.</summary>
/// <param name="Numbers">By row, then figure: as many numbers as <see cref="NumbersPerCell"/> says.</param>
/// <param name="Failures">By row: why it cannot be cleared. A table of means keeps only its first.</param>
internal sealed record TableFigures(
    [property: JsonConverter(typeof(PackedNumbersConverter))] double[] Numbers, Dictionary<int, string>? Failures = null)
{
    /// <summary>A mean, and the sum of squares about it.</summary>
    public const int PerMoments = 2;

    /// <summary>By row, if the table asks for them.</summary>
    public SortedDictionary<int, Breakdown>? Breakdowns { get; init; }

    /// <summary>
    /// A sum over scenarios; the moments of the figure and of its difference from the first row; or each scenario's value.
    /// </summary>
    public static int NumbersPerCell(TableDetail detail, int scenarios) => detail switch
    {
        TableDetail.Means => 1,
        TableDetail.Paired => 2 * PerMoments,
        _ => scenarios,
    };

    /// <param name="totals">By row, figure and scenario.</param>
    public static double[] Reduce(double[] totals, int figures, int scenarios, TableDetail detail)
    {
        if (detail == TableDetail.EachScenario || (detail == TableDetail.Means && scenarios == 1))
        {
            return totals;
        }

        int cells = totals.Length / scenarios;
        int width = NumbersPerCell(detail, scenarios);
        double[] numbers = new double[cells * width];
        double[] differences = new double[scenarios];
        for (int cell = 0; cell < cells; cell++)
        {
            var values = totals.AsSpan(cell * scenarios, scenarios);
            if (detail == TableDetail.Means)
            {
                numbers[cell] = ColumnArithmetic.Total(values);
                continue;
            }

            var ofFirstRow = totals.AsSpan(cell % figures * scenarios, scenarios);
            values.CopyTo(differences);
            RowArithmetic.AddMultiple(differences, ofFirstRow, -1);
            Write(numbers, cell * width, Moments.Of(values));
            Write(numbers, cell * width + PerMoments, Moments.Of(differences));
        }

        return numbers;
    }

    /// <summary>Of a paired table, from the mean at this place.</summary>
    public Moments MomentsAt(int place, int scenarios) => new(scenarios, Numbers[place], Numbers[place + 1], 0, 0);

    /// <summary>Takes in the moments of a paired table's further scenarios.</summary>
    public void Merge(int knownScenarios, TableFigures further, int furtherScenarios)
    {
        for (int place = 0; place < Numbers.Length; place += PerMoments)
        {
            Write(Numbers, place, MomentsAt(place, knownScenarios).Merge(further.MomentsAt(place, furtherScenarios)));
        }
    }

    private static void Write(double[] numbers, int place, Moments moments)
    {
        numbers[place] = moments.Mean;
        numbers[place + 1] = moments.Squares;
    }
}
