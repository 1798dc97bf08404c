namespace Windfall.Inputs.Series;

/// <summary>Places periods that are numbered within their day: how long they are, where they count from, and how they pass a clock change.</summary>
internal sealed class NumberedPeriods(TimeColumns columns, SeriesSource source, Func<int, bool> isMissing, Func<int, FormattableString, StudyException> refuse)
{
    private const int Hour = 60, Day = 24 * Hour, MostHoursInDay = 25;

    private static readonly int[] UsualLengths = [60, 30, 15, 10, 5, 1];

    /// <summary>The rows' starts, and whether their numbers count from 1, so that hour 1 ends at 01:00.</summary>
    /// <param name="dates">Each row's midnight.</param>
    public (List<WallTime> Times, Stamps Stamps) Place(List<WallTime> dates)
    {
        var rows = dates.ConvertAll(date => new Numbered(date, PeriodLabel.Parse(columns.Table.Sheet[date.Row, columns.Period!.Value])
            ?? throw refuse(date.Row, $"does not end in the number of an hour or period: correct it, or name the columns with time: [date column, hour column]")));
        var days = rows.GroupBy(row => row.Date.Local).OrderBy(day => day.Key).Select(day => day.ToList()).ToList();
        var firstLabel = rows[0].Label;
        bool inHours = firstLabel.Quarter is not null || columns.Interval is not null || columns.Minute is not null;
        bool areHours = inHours || ((source.Minutes ?? Hour) == Hour && rows.Max(row => row.Label.Number) <= MostHoursInDay
            && HeaderWords.IsHour(firstLabel.Prefix == "" ? columns.Header : firstLabel.Prefix));

        var stated = columns.Stamps ?? HeaderWords.StampsOf(firstLabel.Prefix);
        int first = FirstNumber(rows, days, areHours, source.Stamps ?? stated);
        int[] lengths = areHours ? [.. days.Select(_ => Hour)] : Lengths(days, first);
        int interval = columns.Interval is { } column ? IntervalLength(rows, column) : 0;
        bool namesClockHours = areHours && (first == 0 || stated is not null);
        return ([.. days.SelectMany((day, index) => PlaceDay(day, first, lengths[index], interval, namesClockHours))], first == 1 && areHours ? Stamps.End : Stamps.Start);
    }

    private static int DayLength(WallTime date) =>
        Day + (date is { Offset: null, Zone: { } zone } ? (int)(zone.GetUtcOffset(date.Local) - zone.GetUtcOffset(date.Local.AddDays(1))).TotalMinutes : 0);

    private static int Highest(List<Numbered> rows) => rows.Max(row => row.Label.Number);

    private int FirstNumber(List<Numbered> rows, List<List<Numbered>> days, bool areHours, Stamps? stamps)
    {
        bool hasZero = rows.Exists(row => row.Label.Number == 0);
        if (!areHours || hasZero)
        {
            return hasZero && !(areHours && stamps == Stamps.End) ? 0 : 1;
        }

        bool endsDay = days.Exists(day => Highest(day) * Hour >= Math.Min(Day, DayLength(day[0].Date)));
        return stamps == Stamps.Start && (source.Stamps is not null || !endsDay) ? 0
            : stamps == Stamps.End || endsDay || rows[0].Label.Quarter is not null || columns.Interval is not null ? 1
            : columns.Minute is not null ? 0
            : throw refuse(rows[0].Date.Row, $"may be the hour that starts or that ends then, as the file has neither an hour 0 nor an hour 24: say which with stamps: start or stamps: end");
    }

    /// <summary>By day, in minutes. A market may shorten its periods from one day to the next, and a day that is cut short follows the one before it.</summary>
    private int[] Lengths(List<List<Numbered>> days, int first)
    {
        if ((source.Minutes ?? HeaderWords.MinutesOf(columns.Header)) is { } given)
        {
            return [.. days.Select(_ => given)];
        }

        int[] counts = [.. days.Select(day => Highest(day) + 1 - first)];
        int[] lengths = Array.ConvertAll(counts, count => UsualLengths.FirstOrDefault(length => count * length is >= Day - Hour and <= Day + Hour));
        bool mayBeHalfDay = HeaderWords.IsSettlementPeriod(columns.Header) && days.Count == 1 && lengths[0] == Hour;
        for (int index = 0; index < days.Count; index++)
        {
            int before = index > 0 ? lengths[index - 1] : lengths.FirstOrDefault(length => length > 0);
            bool isCoarser = lengths[index] > before;
            lengths[index] = lengths[index] > 0 ? lengths[index] : counts[index] * before <= Day ? before : 0;
            if (lengths[index] == 0 || isCoarser || mayBeHalfDay)
            {
                throw refuse(
                    days[index].MaxBy(row => row.Label.Number).Date.Row,
                    $"is the last period of its day, but the day may be cut short, so the length of its periods is unknown: give it with minutes: 60, 30 or 15");
            }
        }

        return lengths;
    }

    private int IntervalLength(List<Numbered> rows, int column) =>
        source.Minutes ?? (rows.Max(row => columns.WholeNumber(row.Date.Row, column)) is { } count and (4 or 12) ? Hour / count
            : throw refuse(rows[0].Date.Row, $"numbers an interval of its hour, whose length is unknown: give it with minutes: 15 or 5"));

    private IEnumerable<WallTime> PlaceDay(List<Numbered> day, int first, int length, int interval, bool namesClockHours)
    {
        var date = day[0].Date;
        int dayLength = DayLength(date);
        if (dayLength > Day && length == Hour)
        {
            day = WithExtraHourInPlace(day);
        }

        bool followsClock = dayLength != Day && (FollowsClock(day, first, length, dayLength) ?? namesClockHours);
        foreach (var (midnight, label) in day)
        {
            int start = (label.Number - first) * length, within = label.Quarter is { } quarter ? 15 * (quarter - 1) : MinutesInto(midnight.Row, interval);
            if (followsClock)
            {
                int toEnd = first * length;
                yield return midnight with { Local = midnight.Local.AddMinutes(start + toEnd), IsEnd = toEnd > 0, Shift = TimeSpan.FromMinutes(within - toEnd), IsRepeat = midnight.IsRepeat || label.IsRepeat };
            }
            else if (start < dayLength || !isMissing(midnight.Row))
            {
                yield return start < Day + Hour ? midnight with { Offset = midnight.Offset ?? midnight.Zone?.GetUtcOffset(midnight.Local), Shift = TimeSpan.FromMinutes(start + within) }
                    : throw refuse(midnight.Row, $"lies beyond the end of its day with periods of {length} minutes: check minutes");
            }
        }
    }

    /// <summary>Some operators call the repeated hour 25, and list it after the hour that it repeats.</summary>
    private static List<Numbered> WithExtraHourInPlace(List<Numbered> day)
    {
        int from = day.FindIndex(row => row.Label.Number == MostHoursInDay), to = day.FindLastIndex(row => row.Label.Number == MostHoursInDay);
        if (from <= 0 || to == day.Count - 1 || Math.Abs(day[from - 1].Label.Number - day[to + 1].Label.Number) != 1)
        {
            return day;
        }

        var repeated = new PeriodLabel(Math.Min(day[from - 1].Label.Number, day[to + 1].Label.Number), "", null, true);
        return day.ConvertAll(row => row.Label.Number == MostHoursInDay ? row with { Label = repeated with { Quarter = row.Label.Quarter } } : row);
    }

    /// <summary>Whether the numbers skip or repeat with the clock, or else count the time since midnight; null if they do not show it.</summary>
    private bool? FollowsClock(List<Numbered> day, int first, int length, int dayLength)
    {
        var filled = day.FindAll(row => !isMissing(row.Date.Row));
        var starts = filled.Select(row => (row.Label.Number - first) * length).ToHashSet();
        if (dayLength > Day)
        {
            bool repeats = day.Exists(row => row.Label.IsRepeat || row.Date.IsRepeat)
                || day.CountBy(row => (row.Label, (columns.Interval ?? columns.Minute) is { } column ? columns.WholeNumber(row.Date.Row, column) : 0)).Any(same => same.Value > 1);
            return repeats ? true : starts.Any(start => start >= Day) ? false : null;
        }

        var date = day[0].Date;
        int skipped = Enumerable.Range(0, Day / length).Select(period => period * length).FirstOrDefault(start => date.Zone!.IsInvalidTime(date.Local.AddMinutes(start)));
        return starts.Any(start => start >= dayLength) ? true
            : starts.Contains(skipped) && (first == 0 || starts.Contains(skipped - length)) ? false
            : starts.Any(start => start < skipped) && starts.Any(start => start > skipped) ? true : null;
    }

    private int MinutesInto(int row, int interval)
    {
        int? minutes = columns.Interval is { } number ? (columns.WholeNumber(row, number) - 1) * interval : columns.Minute is { } minute ? columns.WholeNumber(row, minute) : 0;
        return minutes is >= 0 and < Hour ? minutes.Value : throw refuse(row, $"is not a time: its minute or interval does not lie within an hour");
    }

    private readonly record struct Numbered(WallTime Date, PeriodLabel Label);
}
