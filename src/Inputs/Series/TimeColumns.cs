using System.Globalization;
using Windfall.Inputs.Sheets;

namespace Windfall.Inputs.Series;

/// <summary>The columns that give a table's times: a date, in one column or three, and perhaps a clock or a period beside it.</summary>
internal sealed record TimeColumns(Table Table, int[] Date)
{
    /// <summary>Whether the date's own cells hold the time of day.</summary>
    public bool HasClockInDate { get; init; }

    /// <summary>Times of day, such as 13:15 or 1315.</summary>
    public int? Clock { get; init; }

    /// <summary>The number of each row's hour, or shorter period, in its day.</summary>
    public int? Period { get; init; }

    /// <summary>The number of each row's interval in its hour.</summary>
    public int? Interval { get; init; }

    public int? Minute { get; init; }

    /// <summary>Each row's time zone or offset.</summary>
    public int? Zone { get; init; }

    /// <summary>Flags the second of two equal times.</summary>
    public int? Repeat { get; init; }

    /// <summary>Other columns that state the same periods, and so may tell what these do not.</summary>
    public TimeColumns? Twin { get; init; }

    public bool HasTimeOfDay => HasClockInDate || Clock is not null || Period is not null;

    public IEnumerable<int> All => Date.Concat(new[] { Clock, Period, Interval, Minute, Zone, Repeat }.OfType<int>());

    /// <summary>The header of the column that gives the time of day.</summary>
    public string Header => Table.Names[Clock ?? Period ?? Date[0]];

    /// <summary>Which end of their periods the header says that the times mark.</summary>
    public Stamps? Stamps => HasClockInDate && HeaderWords.IsAustralianEnd(Header, Table.Names) ? Series.Stamps.End : HeaderWords.StampsOf(Header);

    /// <summary>The zone that the headers name, such as CET/CEST, or that a note gives for these columns.</summary>
    public string? ZoneName => TimeZones.NamedIn(Header) ?? TimeZones.NamedIn(Table.Names[Date[0]])
        ?? Table.Notes.About(Header).Concat(Table.Notes.About(Table.Names[Date[0]])).Select(TimeZones.NamedIn).FirstOrDefault(name => name is not null);

    /// <summary>The row's date and time of day, without its period; null if a cell cannot be read.</summary>
    public TimeText? Read(int row)
    {
        var date = DateOf(row, true);
        if (date is not { } day || Clock is not { } column)
        {
            return date;
        }

        var clock = TimeText.ParseClock(WholeNumber(row, column) is { } compact ? compact.ToString("00:00", CultureInfo.InvariantCulture) : Table.Sheet[row, column]);
        return clock is not { } time ? null
            : day with { Clock = time.Clock, Offset = time.Offset ?? day.Offset, ZoneName = time.ZoneName ?? day.ZoneName, IsInterval = time.IsInterval, IsRepeat = time.IsRepeat };
    }

    public int? WholeNumber(int row, int column) =>
        double.TryParse(Table.Sheet[row, column], NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double number) && double.IsInteger(number) && number < 10_000
            ? (int)number : null;

    public string Show(int row) => Suggestion.Quote(string.Join(' ', All.Select(column => Table.Sheet[row, column].ToString())));

    /// <param name="isTime">Whether the column is known to hold times. Otherwise the only bare number taken for one is a date like 20250301.</param>
    public TimeText? DateOf(int row, bool isTime)
    {
        if (Date is [var years, var months, var days])
        {
            return (WholeNumber(row, years), WholeNumber(row, months), WholeNumber(row, days)) is ({ } year, { } month, { } day)
                ? new(year, month, day, DateOrder.YearFirst, false, TimeSpan.Zero, null) : null;
        }

        var cell = Table.Sheet[row, Date[0]];
        if (!NumberReader.LooksLikeNumber(cell) || !double.TryParse(cell.ToString().Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            return TimeText.Parse(cell);
        }

        // Plain numbers are spreadsheet days, dates without marks, or Unix seconds or milliseconds.
        return !isTime && cell.Length != "20250301".Length ? null : number switch
        {
            >= 25_569 and < 80_000 when isTime => TimeText.Of(DateTime.UnixEpoch.AddSeconds(Math.Round((number - 25_569) * 86_400))),
            _ when TimeText.Parse(cell) is { } compact && compact.Local(DateOrder.YearFirst) is not null => compact,
            >= 1e8 and < 5e9 when isTime => TimeText.Of(DateTime.UnixEpoch.AddSeconds(Math.Round(number)), TimeSpan.Zero),
            >= 1e11 and < 5e12 when isTime => TimeText.Of(DateTime.UnixEpoch.AddSeconds(Math.Round(number / 1000)), TimeSpan.Zero),
            _ => null,
        };
    }
}
