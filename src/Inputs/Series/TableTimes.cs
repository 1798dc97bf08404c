using Windfall.Inputs.Sheets;

namespace Windfall.Inputs.Series;

/// <summary>The times of a table's rows, and how they were read. Which of the rows count may depend on the column of values.</summary>
/// <param name="rows">In time order, with any that come twice.</param>
/// <param name="closesPeriods">Whether each time is the last instant of its period.</param>
internal sealed class TableTimes(TimeColumns columns, List<TimedRow> rows, TimeZoneInfo? clock, bool closesPeriods)
{
    /// <summary>Fewer values in a day could as well be finer ones with gaps.</summary>
    private const int FewestCoarserValues = 3;

    private static readonly int[] CoarserMinutes = [60, 30, 15, 10];

    private readonly Sheet _sheet = columns.Table.Sheet;
    private readonly List<(TimedRow Earlier, TimedRow Row)> _repeats =
        [.. rows.Zip(rows.Skip(1)).Where(pair => pair.First.Time == pair.Second.Time)];

    private readonly bool _isFinerThanHours =
        rows.Zip(rows.Skip(1)).Any(pair => (pair.Second.Time - pair.First.Time).TotalHours is > 0 and < 1);

    private HourGrid? _whole;

    public required string Zone { get; init; }

    public required bool HasZone { get; init; }

    public required Stamps Stamps { get; init; }

    /// <summary>Whether a row may stand for several hours.</summary>
    public required bool MayBeCoarse { get; init; }

    public HourGrid GridOf(int column, NumberReader numbers)
    {
        var kept = _repeats.Count > 0 ? WithoutRepeats(column, numbers) : rows;
        kept = _isFinerThanHours && kept.Exists(row => IsMissing(row, column)) ? WithoutPadding(kept, column) : kept;
        HourGrid Lay() => new(MayBeCoarse ? CoarseRows.Repeat(kept, clock) : kept, closesPeriods, _sheet);
        return kept.Count == rows.Count ? _whole ??= Lay() : Lay();
    }

    /// <summary>Clocks go back in the small hours of a Sunday, in the autumn of either hemisphere.</summary>
    private static bool MayBeRepeatedHour(DateTimeOffset time) =>
        time is { DayOfWeek: DayOfWeek.Sunday, Hour: <= 3, Month: 3 or 4 or 10 or 11 };

    private bool IsMissing(TimedRow row, int column) => NumberReader.IsMissing(_sheet[row.Row, column]);

    /// <summary>Downloads that overlap repeat their rows.</summary>
    private List<TimedRow> WithoutRepeats(int column, NumberReader numbers)
    {
        bool mayBeClockChange = !HasZone && _repeats.TrueForAll(pair => MayBeRepeatedHour(pair.Earlier.Time));
        bool mayLackHours = !columns.HasTimeOfDay && rows.Count >= 2 * (rows.Count - _repeats.Count);
        foreach (var (earlier, row) in _repeats)
        {
            double[] values = numbers.ReadAll([earlier.Row, row.Row], column);
            if (mayBeClockChange || mayLackHours || !values[0].Equals(values[1]))
            {
                int earlierLine = _sheet.OriginOf(earlier.Row).Line;
                throw _sheet.OriginOf(row.Row).Refuse(
                    $"{columns.Show(row.Row)} comes twice, also on line {earlierLine}. {AdviceOnRepeats()}");
            }
        }

        return [.. rows.DistinctBy(row => row.Time)];
    }

    private string AdviceOnRepeats()
    {
        bool lacksSummerTime = clock is not { SupportsDaylightSavingTime: true };
        string likeliest = !columns.HasTimeOfDay ? "If another column has the hour, name both with time: [date column, hour column]. "
            : lacksSummerTime ? "If the clocks went back, give the series a timezone, such as timezone: Europe/Berlin. "
            : "";
        return likeliest + "If the file holds several series, pick one with where: {COLUMN: VALUE}";
    }

    /// <summary>A column may have half-hourly values in a file of quarter hours. A file may change that from one day to the next.</summary>
    private List<TimedRow> WithoutPadding(List<TimedRow> all, int column)
    {
        List<TimedRow> kept = new(all.Count);
        int? before = null;
        foreach (var day in all.GroupBy(row => row.Time.Date))
        {
            var filled = day.Where(row => !IsMissing(row, column)).ToList();
            int[] candidates = filled.Count >= FewestCoarserValues ? CoarserMinutes : before is { } last ? [last] : [];
            int? minutes = candidates.Where(length => Fits(filled, length)).Cast<int?>().FirstOrDefault();
            kept.AddRange(minutes is { } step ? day.Where(row => IsAtEdge(row, step)) : day);
            before = minutes;
        }

        return kept.Count > 0 ? kept : all;
    }

    private bool Fits(List<TimedRow> filled, int minutes) => filled.TrueForAll(row => IsAtEdge(row, minutes));

    private bool IsAtEdge(TimedRow row, int minutes) => (row.Time.Ticks + (closesPeriods ? 1 : 0)) % (minutes * TimeSpan.TicksPerMinute) == 0;
}
