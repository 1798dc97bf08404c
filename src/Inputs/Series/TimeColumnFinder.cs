using Windfall.Inputs.Sheets;

namespace Windfall.Inputs.Series;

/// <summary>Picks, among a table's columns, those that say when each value holds.</summary>
/// <param name="values">The column of values, which is never taken for a time.</param>
internal sealed class TimeColumnFinder(Table table, IReadOnlyList<int> rows, int? values)
{
    private const int RowsSampled = 20, MostIntervalsInHour = 12;

    private readonly int[] _sample = [.. rows.Take(RowsSampled)];
    private readonly int[] _others = [.. Enumerable.Range(0, table.Names.Count).Where(column => column != values)];

    /// <param name="named">The columns that the study names, if it does.</param>
    /// <returns>Null if the table has no dates.</returns>
    public TimeColumns? Find(IReadOnlyList<string> named)
    {
        var found = named.Count > 1 ? Named([.. named.Select(table.Column)])
            : named is [var name] ? Dated([table.Column(name)], isNamed: true).FirstOrDefault() ?? Calendar()
            : Choose([.. Dated(_others, isNamed: false)]);
        return found is null ? null : found with
        {
            Zone = Called("timezone", "tz", "zeitzone", "utcoffset", "offsetutc", "gmtoffset", "tzoffset", "fuseauhoraire", "zonahoraria") ?? ZoneByCells(),
            Repeat = Called("dstflag", "repeatedhourflag", "repeathourflag", "repeatedhour"),
        };
    }

    /// <summary>The column of times of day that best marks the start.</summary>
    public int? FindClock(IEnumerable<int> columns) => Best(columns.Where(column => Mostly(row => TimeText.ParseClock(table.Sheet[row, column]) is not null)));

    private TimeColumns Named(int[] columns)
    {
        var (date, rest) = columns.Length >= 3 && new TimeColumns(table, columns[..3]) is var calendar && IsDate(calendar) ? (calendar, columns[3..]) : (new(table, columns[..1]), columns[1..]);
        return rest switch
        {
            [] => WithTimeOfDay(date),
            [var clock] when FindClock(rest) is not null || IsCompactClock(clock) => date with { Clock = clock },
            [var period] => date with { Period = period },
            [var hour, var minute] when minute == Called("minute", "min") || Highest(minute) > MostIntervalsInHour => date with { Period = hour, Minute = minute },
            [var hour, var interval] => date with { Period = hour, Interval = interval },
            _ => throw table.Origin.Refuse($"time: name a date and an hour column, or year, month, day and hour, and at most a minute or interval column after them"),
        };
    }

    private IEnumerable<TimeColumns> Dated(int[] columns, bool isNamed) =>
        from column in columns
        let found = new TimeColumns(table, [column])
        let isTime = isNamed || HeaderWords.IsTime(table.Names[column]) || (!table.HasHeader && column == 0 && IsUnixTime(table.Sheet[rows[0], 0]))
        where Mostly(row => found.DateOf(row, isTime) is not null)
        select WithTimeOfDay(found);

    private TimeColumns? Calendar()
    {
        int[]? date = (Called("year", "ano", "año", "jahr", "année", "anno"), Called("month", "mes", "monat", "mois", "mese"), Called("day", "dia", "día", "tag", "jour", "giorno"))
            is ({ } year, { } month, { } day) ? [year, month, day] : !table.HasHeader && _others is [0, 1, 2, ..] && IsDate(new(table, [0, 1, 2])) ? [0, 1, 2] : null;
        return date is null ? null : WithTimeOfDay(new(table, date));
    }

    private TimeColumns? Choose(List<TimeColumns> dated)
    {
        var usable = dated.FindAll(times => !HeaderWords.IsPublication(table.Names[times.Date[0]]));
        if (usable.Count == 0)
        {
            return Calendar() ?? (dated.Count == 0 ? null
                : throw table.Origin.Refuse($"the column {Quoted(dated[0])} seems to say when the values were published, not when they hold: name the column of times with time: COLUMN"));
        }

        var best = usable.GroupBy(Rank).MaxBy(group => group.Key)!.ToList();
        var rival = best.Find(other => other.HasClockInDate == best[0].HasClockInDate && other.ZoneName == best[0].ZoneName && _sample.Any(row => Differ(best[0].Read(row), other.Read(row))));
        return rival is null ? best[0]
            : throw table.Origin.Refuse($"the columns {Quoted(best[0])} and {Quoted(rival)} hold different times, and their names do not tell which is the start: choose one with time: COLUMN");
    }

    private static bool IsUnixTime(ReadOnlySpan<char> cell) => cell.Length >= 10 && !cell.ContainsAnyExceptInRange('0', '9');

    private static bool Differ(TimeText? one, TimeText? other) => one is { } first && other is { } second && first.Offset == second.Offset
        && first.Local(DateOrder.DayFirst) != second.Local(DateOrder.DayFirst) && first.Local(DateOrder.MonthFirst) != second.Local(DateOrder.MonthFirst);

    private (bool HasTimeOfDay, bool Varies, bool IsStart, bool HasZone, bool IsNotEnd) Rank(TimeColumns times)
    {
        var stamps = HeaderWords.StampsOf(table.Names[times.Date[0]]);
        bool varies = !times.HasClockInDate || _sample.Select(times.Read).Distinct().Skip(1).Any();
        return (times.HasTimeOfDay, varies, stamps == Stamps.Start, times.ZoneName is not null || _sample.Any(row => times.Read(row)?.Offset is not null), stamps != Stamps.End);
    }

    private TimeColumns WithTimeOfDay(TimeColumns date)
    {
        if (_sample.Any(row => date.DateOf(row, true)?.Clock > TimeSpan.Zero))
        {
            return date with { HasClockInDate = true };
        }

        int[] beside = [.. _others.Except(date.Date).Where(column => !HeaderWords.IsPublication(table.Names[column]))];
        if ((FindClock(beside) ?? Best(beside.Where(column => IsCalledHour(column) && IsCompactClock(column)))) is { } clock)
        {
            return date with { Clock = clock };
        }

        int[] numbered = [.. beside.Where(column => Mostly(row => PeriodLabel.Parse(table.Sheet[row, column]) is not null))];
        int? hour = Best(numbered.Where(column => HeaderWords.IsHour(table.Names[column]) || Mostly(row => PeriodLabel.Parse(table.Sheet[row, column])?.Prefix.Length > 0)));
        int? period = Best(numbered.Where(column => column != hour && (HeaderWords.IsPeriod(table.Names[column]) || Table.Simplify(table.Names[column]) is "quarter" or "cuarto")));
        int? minute = Called("minute", "minuto");
        if (hour is not null && period is { } finer && minute is null)
        {
            int highest = Highest(finer);
            return highest > 25 ? date with { Period = finer } : date with { Period = hour, Interval = highest is > 1 and <= MostIntervalsInHour ? finer : null };
        }

        // Without a header, a number between the date and the values is the period.
        int? unnamed = !table.HasHeader && date.Date[^1] + 1 is var next && numbered.Contains(next) && next < table.Names.Count - 1 ? next : null;
        return date with { Period = hour ?? period ?? unnamed, Minute = minute };
    }

    /// <summary>A column that is just called Zone more often holds price zones, and one of New York's is called WEST.</summary>
    private int? ZoneByCells() => Called("zone") is { } column && Mostly(row => table.Sheet[row, column] is "UTC" or "GMT" or "CET" or "CEST" or ['E' or 'C' or 'M' or 'P', 'S' or 'D', 'T'])
        ? column : null;

    private bool IsCalledHour(int column) => HeaderWords.IsHour(table.Names[column]) || HeaderWords.IsTime(table.Names[column]);

    private bool IsCompactClock(int column) =>
        Highest(column) >= 100 && Mostly(row => PeriodLabel.Parse(table.Sheet[row, column]) is { Number: <= 2400 and var number } && number % 5 == 0 && number % 100 < 60);

    private bool IsDate(TimeColumns calendar) => Mostly(row => calendar.DateOf(row, true) is { First: > 31 } date && date.Local(DateOrder.YearFirst) is not null);

    private int Highest(int column) => rows.Max(row => PeriodLabel.Parse(table.Sheet[row, column])?.Number ?? 0);

    private int? Best(IEnumerable<int> columns) =>
        columns.OrderBy(column => HeaderWords.StampsOf(table.Names[column]) switch { Stamps.Start => 0, null => 1, _ => 2 }).Cast<int?>().FirstOrDefault();

    private int? Called(params string[] names) => _others.Cast<int?>().FirstOrDefault(column => names.Contains(Table.Simplify(table.Names[column!.Value])));

    private bool Mostly(Func<int, bool> test) => _sample.Count(test) is var count && count > 0 && 2 * count >= _sample.Length;

    private string Quoted(TimeColumns times) => Suggestion.Quote(table.Names[times.Date[0]]);
}
