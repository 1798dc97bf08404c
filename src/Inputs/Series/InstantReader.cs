using Windfall.Inputs.Sheets;

namespace Windfall.Inputs.Series;

/// <summary>A row of a sheet, and the first or last instant at which its value holds.</summary>
/// <param name="Repeats">For how many hours the row stands, if for more than one.</param>
internal readonly record struct TimedRow(int Row, DateTimeOffset Time, int Repeats = 1);

/// <summary>Works out the instant of each row: the order of day and month, its zone, and whether it starts or ends its period.</summary>
internal sealed class InstantReader(TimeColumns columns, SeriesSource source, int values, NumberReader numbers)
{
    private readonly Sheet _sheet = columns.Table.Sheet;

    public TableTimes Read(IReadOnlyList<int> rows)
    {
        var texts = WithMidnightsAtEndOfDay(ReadTexts(rows));
        var order = source.DateOrder ?? DetectOrder(texts);
        var zone = new StatedZone(columns, texts, source.Zone);
        var repeats = FlaggedRepeats(texts);
        var times = texts.ConvertAll(text => new WallTime(
            text.Row, text.Time.Local(order) ?? throw Refuse(text.Row, $"is not a date"), text.Time.Offset, zone.Of(text.Row, text.Time), text.Time.IsRepeat || repeats.Contains(text.Row)));

        var twin = columns.Twin is null ? null : new TwinTimes(columns.Twin, order, zone.Clock, source.Zone);
        (times, var stamps) = columns.Period is null
            ? (times, FindStamps(texts, times, twin))
            : new NumberedPeriods(columns, source, IsMissing, Refuse).Place(times);
        bool hasZone = zone.Clock is not null || columns.Zone is not null || texts[0].Time.Offset is not null;
        string description = zone.Description;
        if (!hasZone && twin?.WithOffsets(times, stamps) is { } placed)
        {
            times = placed;
            hasZone = true;
            description = $"as against the column {Suggestion.Quote(columns.Twin!.Header)}";
        }

        bool closesPeriods = columns.Period is null && stamps == Stamps.End;
        times = closesPeriods ? times.ConvertAll(time => time with { IsEnd = true, Shift = TimeSpan.FromTicks(-1) }) : times;
        var fillers = new SkippedHour(times, ValueAt);
        List<TimedRow> timed = [.. new WallClock(zone.Clock, IsMissing, fillers.IsFiller, Refuse).Place(times).OrderBy(row => row.Time.UtcTicks)];
        return timed.Count == 0 ? throw columns.Table.NoRows() : new(columns, timed, zone.Clock, closesPeriods)
        {
            Zone = description,
            HasZone = hasZone,
            Stamps = stamps,
            MayBeCoarse = !closesPeriods && !source.Interpolate && columns.Period is null,
        };
    }

    /// <summary>Some files write the midnight that ends a day as 00:00 of that same day.</summary>
    private static List<(int Row, TimeText Time)> WithMidnightsAtEndOfDay(List<(int Row, TimeText Time)> texts)
    {
        for (int index = 1; index < texts.Count; index++)
        {
            var (before, time) = (texts[index - 1].Time, texts[index].Time);
            if (time is { Clock.Ticks: 0, IsInterval: false } && before.Clock.Hours == 23 && before with { Clock = TimeSpan.Zero } == time)
            {
                texts[index] = (texts[index].Row, time with { Clock = TimeSpan.FromDays(1) });
            }
        }

        return texts;
    }

    /// <summary>A flag that is also set on times that come once marks summer time, and not the repeat.</summary>
    private HashSet<int> FlaggedRepeats(List<(int Row, TimeText Time)> texts)
    {
        if (columns.Repeat is not { } flag)
        {
            return [];
        }

        var byFlag = texts.ToLookup(text => _sheet[text.Row, flag] is ['Y' or 'y' or 'T' or 't' or '1', ..]);
        var unflagged = columns with { Repeat = null, Zone = null };
        var firsts = byFlag[false].Select(text => unflagged.Show(text.Row)).ToHashSet();
        return byFlag[true].All(text => firsts.Contains(unflagged.Show(text.Row))) ? [.. byFlag[true].Select(text => text.Row)] : [];
    }

    private Stamps FindStamps(List<(int Row, TimeText Time)> texts, List<WallTime> times, TwinTimes? twin)
    {
        if (texts[0].Time.IsInterval)
        {
            return Stamps.Start;
        }

        if ((source.Stamps ?? columns.Stamps ?? twin?.StampsOf(times)) is { } stated)
        {
            return stated;
        }

        if (texts.Exists(text => text.Time.Clock.Days == 1) && !texts.Exists(text => text.Time.Clock == TimeSpan.Zero))
        {
            return Stamps.End;
        }

        // Ends begin one period after midnight. So do the starts of a UTC day that is written at +01:00.
        var (first, last) = (times.MinBy(time => time.Local), times.Max(time => time.Local));
        var step = times.Where(time => time.Local > first.Local).Min(time => (TimeSpan?)(time.Local - first.Local));
        if (step != first.Local.TimeOfDay || step > TimeSpan.FromHours(1) || step == first.Offset)
        {
            return Stamps.Start;
        }

        return (IsHourly: step == TimeSpan.FromHours(1), EndsAtMidnight: last.TimeOfDay == TimeSpan.Zero) switch
        {
            (false, true) => Stamps.End,
            (true, false) => Stamps.Start,
            _ => throw Refuse(first.Row, $"is the first time and lies one period after midnight, so the times may mark the ends of their periods: say which with stamps: end or stamps: start"),
        };
    }

    private bool IsMissing(int row) => NumberReader.IsMissing(_sheet[row, values]);

    private double ValueAt(int row) => IsMissing(row) ? double.NaN : numbers.Read(row, values);

    private List<(int Row, TimeText Time)> ReadTexts(IReadOnlyList<int> rows)
    {
        List<(int, TimeText)> texts = new(rows.Count);
        int? unread = null;
        foreach (int row in rows)
        {
            if (columns.Read(row) is { } time)
            {
                columns.Table.CheckWidth(row);
                texts.Add((unread is { } inside ? throw NotATime(inside) : row, time));
            }
            else if (IsNote(row, isBelowData: texts.Count > 0))
            {
                unread ??= texts.Count > 0 && !_sheet[row, values].IsEmpty ? row : null;
            }
            else
            {
                throw NotATime(row);
            }
        }

        return texts.Count > 0 ? texts : throw NotATime(rows[0]);
    }

    /// <summary>A row of units under the header, or a source or a total at the foot, has words where the time would be.</summary>
    private bool IsNote(int row, bool isBelowData)
    {
        var time = _sheet[row, columns.Date[0]];
        return NumberReader.LooksLikeNumber(_sheet[row, values])
            ? isBelowData && !NumberReader.IsMissing(time) && time[0] != '#' && !time.ContainsAnyInRange('0', '9')
            : time is not [>= '0' and <= '9', ..];
    }

    private DateOrder DetectOrder(List<(int Row, TimeText Time)> texts)
    {
        var open = texts.FindAll(text => text.Time.Order is null);
        if (open.TrueForAll(text => text.Time.IsDotted || text.Time.First == text.Time.Second) || open.Exists(text => text.Time.First > 12))
        {
            return DateOrder.DayFirst;
        }

        if (open.Exists(text => text.Time.Second > 12))
        {
            return DateOrder.MonthFirst;
        }

        // Only one reading can make several days follow each other.
        bool dayFirst = IsUnbroken(texts, DateOrder.DayFirst), monthFirst = IsUnbroken(texts, DateOrder.MonthFirst);
        return dayFirst != monthFirst ? dayFirst ? DateOrder.DayFirst : DateOrder.MonthFirst
            : throw Refuse(open.First(text => text.Time.First != text.Time.Second).Row, $"is ambiguous: say whether the day or the month comes first, with date_order: day-first or month-first");
    }

    private static bool IsUnbroken(List<(int Row, TimeText Time)> texts, DateOrder order)
    {
        var days = texts.Select(text => (text.Time with { Clock = TimeSpan.Zero }).Local(order)).ToHashSet();
        return (days.Max() - days.Min())?.Days + 1 == days.Count;
    }

    private StudyException NotATime(int row) => Refuse(row, $"is not a time such as 2025-03-01 13:00");

    private StudyException Refuse(int row, FormattableString cause) => _sheet.OriginOf(row).Refuse($"{columns.Show(row)} {cause}");
}
