using Windfall.Inputs.Sheets;

namespace Windfall.Inputs.Series;

/// <summary>Picks, among a table's columns, those that say when each value holds.</summary>
/// <param name="values">The column of values, which is never taken for a time.</param>
internal sealed class TimeColumnFinder(ColumnTraits traits, int? values)
{
    private const int MostIntervalsInHour = 12;

    private readonly Table _table = traits.Table;
    private readonly int[] _others = [.. Enumerable.Range(0, traits.Table.Names.Count).Where(column => column != values)];

    /// <param name="named">The columns that the study names, if it does.</param>
    /// <returns>Null if the table has no dates.</returns>
    public TimeColumns? Find(IReadOnlyList<string> named)
    {
        var found = named.Count > 1 ? Named([.. named.Select(_table.Column)])
            : named is [var name] ? Dated([_table.Column(name)], isNamed: true).FirstOrDefault() ?? Calendar()
            : Choose([.. Dated(_others, isNamed: false)]);
        return found is null ? null : found with
        {
            Zone = Called("timezone", "tz", "zeitzone", "utcoffset", "offsetutc", "gmtoffset", "tzoffset", "fuseauhoraire", "zonahoraria") ?? ZoneByCells(),
            Repeat = Called("dstflag", "repeatedhourflag", "repeathourflag", "repeatedhour"),
            Twin = TwinOf(found),
        };
    }

    /// <summary>The column of times of day that best marks the start.</summary>
    public int? FindClock(IEnumerable<int> columns) => Best(columns.Where(traits.HoldsClocks));

    private TimeColumns Named(int[] columns)
    {
        var (date, rest) = columns.Length >= 3 && new TimeColumns(_table, columns[..3]) is var calendar && IsDate(calendar) ? (calendar, columns[3..]) : (new(_table, columns[..1]), columns[1..]);
        return rest switch
        {
            [] => WithTimeOfDay(date),
            [var clock] when FindClock(rest) is not null || IsCompactClock(clock) => date with { Clock = clock },
            [var period] => date with { Period = period },
            [var hour, var minute] when minute == Called("minute", "min") || Highest(minute) > MostIntervalsInHour => date with { Period = hour, Minute = minute },
            [var hour, var interval] => date with { Period = hour, Interval = interval },
            _ => throw _table.Origin.Refuse($"time: name a date and an hour column, or year, month, day and hour, and at most a minute or interval column after them"),
        };
    }

    private IEnumerable<TimeColumns> Dated(int[] columns, bool isNamed) =>
        from column in columns
        where isNamed ? traits.HoldsDates(column, isTime: true) : traits.HoldsDates(column)
        select WithTimeOfDay(new(_table, [column]));

    private TimeColumns? Calendar()
    {
        int[]? date = (Called("year", "ano", "año", "jahr", "année", "anno"), Called("month", "mes", "monat", "mois", "mese"), Called("day", "dia", "día", "tag", "jour", "giorno"))
            is ({ } year, { } month, { } day) ? [year, month, day] : !_table.HasHeader && _others is [0, 1, 2, ..] && IsDate(new(_table, [0, 1, 2])) ? [0, 1, 2] : null;
        return date is null ? null : WithTimeOfDay(new(_table, date));
    }

    private TimeColumns? Choose(List<TimeColumns> dated)
    {
        var usable = dated.FindAll(times => !traits.IsPublication(times.Date[0]));
        if (usable.Count == 0)
        {
            return Calendar() ?? (dated.Count == 0 ? null
                : throw _table.Origin.Refuse($"the column {Quoted(dated[0])} seems to say when the values were published, not when they hold: name the column of times with time: COLUMN"));
        }

        var best = usable.GroupBy(Rank).MaxBy(group => group.Key)!.ToList();
        var rival = best.Find(other => other.HasClockInDate == best[0].HasClockInDate && other.ZoneName == best[0].ZoneName
            && traits.Sample.Any(row => Differ(best[0].Read(row), other.Read(row))));
        return rival is null ? best[0]
            : throw _table.Origin.Refuse($"the columns {Quoted(best[0])} and {Quoted(rival)} hold different times, and their names do not tell which is the start: choose one with time: COLUMN");
    }

    private static bool Differ(TimeText? one, TimeText? other) => one is { } first && other is { } second && first.Offset == second.Offset
        && first.Local(DateOrder.DayFirst) != second.Local(DateOrder.DayFirst) && first.Local(DateOrder.MonthFirst) != second.Local(DateOrder.MonthFirst);

    private (bool HasTimeOfDay, bool Varies, bool IsStart, bool HasZone, bool IsNotEnd, bool IsNotLocal) Rank(TimeColumns times)
    {
        var stamps = HeaderWords.StampsOf(_table.Names[times.Date[0]]);
        bool varies = !times.HasClockInDate || traits.Sample.Select(times.Read).Distinct().Skip(1).Any();
        return (times.HasTimeOfDay, varies, stamps == Stamps.Start, HasZone(times), stamps != Stamps.End, !IsLocal(times));
    }

    private bool HasZone(TimeColumns times) => times.ZoneName is not null || traits.Sample.Any(row => times.Read(row)?.Offset is not null);

    private bool IsLocal(TimeColumns times) => HeaderWords.IsLocal(_table.Names[times.Date[0]]);

    /// <summary>A column of whole times on another clock, which keeps step with these.</summary>
    private TimeColumns? TwinOf(TimeColumns times)
    {
        if (times.Period is not null || !times.HasTimeOfDay)
        {
            return null;
        }

        var others = _others.Except(times.All).Where(column => traits.HoldsDates(column) && !traits.IsPublication(column));
        return others.Select(column => WithTimeOfDay(new(_table, [column])))
            .Where(other => other.HasClockInDate && (other.ZoneName != times.ZoneName || HasZone(other) != HasZone(times) || IsLocal(other) != IsLocal(times)))
            .Where(other => Enum.GetValues<DateOrder>().Any(order => KeepsStep(times, other, order)))
            .OrderByDescending(HasZone).ThenByDescending(other => other.Stamps == times.Stamps)
            .FirstOrDefault();
    }

    /// <summary>A change of the clock may lie among the first rows.</summary>
    private bool KeepsStep(TimeColumns times, TimeColumns other, DateOrder order)
    {
        var leads = traits.Sample.Select(row => times.Read(row)?.Local(order) - other.Read(row)?.Local(order)).OfType<TimeSpan>().ToList();
        return 2 * leads.Count > traits.Sample.Length && leads.Max() - leads.Min() <= TimeSpan.FromHours(1) && leads.Distinct().Count() <= 2
            && leads.TrueForAll(lead => lead.Duration() <= TwinTimes.LongestLead);
    }

    private TimeColumns WithTimeOfDay(TimeColumns date)
    {
        if (traits.Sample.Any(row => date.DateOf(row, true)?.Clock > TimeSpan.Zero))
        {
            return date with { HasClockInDate = true };
        }

        int[] beside = [.. _others.Except(date.Date).Where(column => !traits.IsPublication(column))];
        if ((FindClock(beside) ?? Best(beside.Where(column => IsCalledHour(column) && IsCompactClock(column)))) is { } clock)
        {
            return date with { Clock = clock };
        }

        int[] numbered = [.. beside.Where(traits.HoldsPeriods)];
        int? hour = Best(numbered.Where(column => HeaderWords.IsHour(_table.Names[column]) || traits.Mostly(row => PeriodLabel.Parse(_table.Sheet[row, column])?.Prefix.Length > 0)));
        int? period = Best(numbered.Where(column => column != hour && (HeaderWords.IsPeriod(_table.Names[column]) || _table.SimpleNames[column] is "quarter" or "cuarto")));
        int? minute = Called("minute", "minuto");
        if (hour is not null && period is { } finer && minute is null)
        {
            int highest = Highest(finer);
            return highest > 25 ? date with { Period = finer } : date with { Period = hour, Interval = highest is > 1 and <= MostIntervalsInHour ? finer : null };
        }

        // Without a header, a number between the date and the values is the period.
        int? unnamed = !_table.HasHeader && date.Date[^1] + 1 is var next && numbered.Contains(next) && next < _table.Names.Count - 1 ? next : null;
        return date with { Period = hour ?? period ?? unnamed, Minute = minute };
    }

    /// <summary>A column that is just called Zone more often holds price zones, and one of New York's is called WEST.</summary>
    private int? ZoneByCells() => Called("zone") is { } column && traits.Mostly(row => _table.Sheet[row, column] is "UTC" or "GMT" or "CET" or "CEST" or ['E' or 'C' or 'M' or 'P', 'S' or 'D', 'T'])
        ? column : null;

    private bool IsCalledHour(int column) => HeaderWords.IsHour(_table.Names[column]) || HeaderWords.IsTime(_table.Names[column]);

    private bool IsCompactClock(int column) =>
        Highest(column) >= 100 && traits.Mostly(row => PeriodLabel.Parse(_table.Sheet[row, column]) is { Number: <= 2400 and var number } && number % 5 == 0 && number % 100 < 60);

    private bool IsDate(TimeColumns calendar) => traits.Mostly(row => calendar.DateOf(row, true) is { First: > 31 } date && date.Local(DateOrder.YearFirst) is not null);

    private int Highest(int column) => traits.Rows.Max(row => PeriodLabel.Parse(_table.Sheet[row, column])?.Number ?? 0);

    private int? Best(IEnumerable<int> columns) =>
        columns.OrderBy(column => HeaderWords.StampsOf(_table.Names[column]) switch { Stamps.Start => 0, null => 1, _ => 2 }).Cast<int?>().FirstOrDefault();

    private int? Called(params string[] names) => _others.Cast<int?>().FirstOrDefault(column => names.Contains(_table.SimpleNames[column!.Value]));

    private string Quoted(TimeColumns times) => Suggestion.Quote(_table.Names[times.Date[0]]);
}
