using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Windfall.Inputs.Series;

internal enum DateOrder
{
    DayFirst,
    MonthFirst,
    YearFirst,
}

/// <summary>A date and time as a cell writes it, before the order of its day and month is known.</summary>
/// <param name="Order">The order, where the text leaves no doubt.</param>
/// <param name="IsDotted">Dates like 01.02.2025 put the day first wherever they are used.</param>
internal readonly partial record struct TimeText(int First, int Second, int Third, DateOrder? Order, bool IsDotted, TimeSpan Clock, TimeSpan? Offset)
{
    private const int LongestTime = 100;
    private const string ClockPattern = @"(?<h>[0-9]{1,2})(?:[:.h](?<m>[0-9]{2})(?:[:.](?<s>[0-9]{2})(?<f>[.,][0-9]+)?)?|(?<=[T ][0-9]{2})(?<m>[0-9]{2})(?<s>[0-9]{2})?|(?<=T[0-9]{2})|(?<= [0-9]{2})(?=$| ?[-–] ?[0-9]{2}$)|(?=\s*[ap](?:\.\s?)?m))(?:\s*(?<half>[ap])(?:\.\s?)?m\.?)?(?:\s*Uhr)?";
    private const string ZonePattern = @"(?:\s*[(\[]?(?<zone>(?:UTC|GMT) ?[+-][0-9:]{1,5}|\+[0-9:]{2,5}|-[0-9:]{2,5}|" + TimeZones.RegionPattern + @"|(?!to\b|bis\b)[A-Z]{1,4}(?:/[A-Z]{3,4})?)[)\]]?)?(?:\[[A-Z_/]+\])?";
    private const string IntervalEnd = @"(?:\s*(?:[-–—/]|to|bis)\s*(?<end>[0-9A-Z].*))?$";

    private static readonly SearchValues<char> MarkLetters = SearchValues.Create("ABXDabxd*");
    private static readonly SearchValues<char> RangeMarks = SearchValues.Create("-–—_tb");
    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;

    /// <summary>A zone that the cell names without fixing the offset, such as CET/CEST, or one that follows the end of an interval.</summary>
    public string? ZoneName { get; init; }

    public bool IsInterval { get; init; }

    /// <summary>Whether it is marked as the second of two equal times, as in 02:00 DST or 2B:00.</summary>
    public bool IsRepeat { get; init; }

    public static TimeText Of(DateTime time, TimeSpan? offset = null) => new(time.Year, time.Month, time.Day, DateOrder.YearFirst, false, time.TimeOfDay, offset);

    /// <summary>Reads a date with or without a time, or the start of an interval of them.</summary>
    public static TimeText? Parse(ReadOnlySpan<char> text)
    {
        if (text.Length is < 6 or > LongestTime)
        {
            return null;
        }

        if (ParsePlain(text) is { } plain)
        {
            return plain;
        }

        string written = text.ToString();
        var mark = text.ContainsAny(MarkLetters) ? RepeatMark().Match(written) : Match.Empty;
        if (Stamp().Match(mark.Success ? RepeatMark().Replace(written, "") : written) is not { Success: true } match
            || (match.Groups["h"].Success ? ClockOf(match) : TimeSpan.Zero) is not { } clock)
        {
            return null;
        }

        string zone = match.Groups["zone"].Value;
        var offset = zone == "" ? null : TimeZones.OffsetOf(zone);

        // In 00:00-01:00 the second time ends an interval. No market lies one step west of its own clock.
        offset = zone.StartsWith('-') && EndsInterval(clock, -offset) && !match.Groups["s"].Success && !match.Groups["t"].Success ? null : offset;
        bool isInterval = match.Groups["end"].Success || (offset is null && zone.StartsWith('-'));
        string? zoneName = offset is not null ? null : zone is "" or ['-', ..] ? TimeZones.AfterInterval(match.Groups["end"].Value) : zone;
        if (zoneName is not null && !zoneName.Contains('/') && TimeZones.Find(zoneName) is null)
        {
            return null;
        }

        int first = Number(match, "a"), second = Number(match, "b");
        DateOrder? order = match.Groups["a"].Length == 4 ? DateOrder.YearFirst : null;
        if (match.Groups["month"].Success)
        {
            second = Array.FindIndex(Months, name => name.StartsWith(match.Groups["month"].Value, StringComparison.OrdinalIgnoreCase)) + 1;
            order = first > 31 ? DateOrder.YearFirst : DateOrder.DayFirst;
        }

        return new(first, second, Number(match, "c"), order, match.Groups["mark"].Value == ".", clock, offset)
        {
            ZoneName = zoneName,
            IsInterval = isInterval,
            IsRepeat = mark.Success && mark.Groups["mark"].Value is not ("A" or "a"),
        };
    }

    /// <summary>Reads a time of day, or the start of an interval of them such as 13:00 - 13:15 or 13-14. Its date means nothing.</summary>
    public static TimeText? ParseClock(ReadOnlySpan<char> text)
    {
        if (text.Length > LongestTime || text is not [>= '0' and <= '9', ..])
        {
            return null;
        }

        if (text.ContainsAny(RangeMarks) && HourRange().Match(text.ToString()) is { Success: true } range)
        {
            return Number(range, "from") < 24 && (Number(range, "from") + 1) % 24 == Number(range, "to") % 24
                ? Parse($"2000-01-01 {range.Groups["from"].Value}{range.Groups["mark"].Value}:00 - {range.Groups["to"].Value}:00") : null;
        }

        // 13.00 alone is a number, and 13.01.2025 a date.
        bool isClock = text.ContainsAny(":hHmM") || (text.Count('.') == 2 && text.ContainsAny('-', '–'));
        return isClock ? Parse($"2000-01-01 {text}") : null;
    }

    /// <returns>Null if there is no such date.</returns>
    public DateTime? Local(DateOrder assumed)
    {
        var (year, month, day) = (Order ?? assumed) switch
        {
            DateOrder.YearFirst => (First, Second, Third),
            DateOrder.MonthFirst => (Third, First, Second),
            _ => (Third, Second, First),
        };
        year += year >= 100 ? 0 : year < 70 ? 2000 : 1900;
        return year is >= 1900 and <= 2200 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month) ? new DateTime(year, month, day) + Clock : null;
    }

    /// <summary>The commonest form, 2025-03-01 13:00 with or without seconds, in a tenth of the pattern's time.</summary>
    private static TimeText? ParsePlain(ReadOnlySpan<char> text) =>
        text is [_, _, _, _, '-', _, _, '-', _, _, ' ' or 'T', _, _, ':', _, _, .. [] or ":00"]
        && (Digits(text[..4]), Digits(text[5..7]), Digits(text[8..10]), Digits(text[11..13]), Digits(text[14..16])) is ({ } year, { } month, { } day, < 24 and int hour, < 60 and int minute)
            ? new(year, month, day, DateOrder.YearFirst, false, new(hour, minute, 0), null)
            : null;

    private static int? Digits(ReadOnlySpan<char> text) => text.ContainsAnyExceptInRange('0', '9') ? null : int.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);

    private static bool EndsInterval(TimeSpan start, TimeSpan? end) => end is null || ((end.Value - start).TotalMinutes + 1440) % 1440 is > 0 and <= 60;

    private static TimeSpan? ClockOf(Match match)
    {
        int hour = Number(match, "h"), minute = Number(match, "m"), second = Number(match, "s");
        if (match.Groups["half"].Success)
        {
            hour = hour is < 1 or > 12 ? 99 : hour % 12 + (match.Groups["half"].Value is "p" or "P" ? 12 : 0);
        }

        // A full hour that went through a spreadsheet may come back as 59:59.999.
        var clock = new TimeSpan(hour, minute, second + (match.Groups["f"].ValueSpan is [_, >= '5', ..] ? 1 : 0));
        return minute < 60 && second < 60 && clock <= TimeSpan.FromDays(1) ? clock : null;
    }

    private static int Number(Match match, string group) => match.Groups[group] is { Success: true } found ? int.Parse(found.ValueSpan, CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex(
        @"^(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? )?(?:(?<a>[0-9]{4}|[0-9]{1,2})(?<mark>[-/.]) ?(?<b>[0-9]{1,2})\k<mark> ?(?<c>[0-9]{4}|[0-9]{1,2})\.?"
        + @"|(?<a>[0-9]{4}|[0-9]{1,2})(?:st|nd|rd|th|\.)?[ -](?<month>[a-z]{3,9})\.?,?[ -](?<c>[0-9]{4}|[0-9]{2})|(?<month>[a-z]{3,9})\.? (?<a>[0-9]{1,2})(?:st|nd|rd|th)?,? (?<c>[0-9]{4})"
        + @"|(?<a>(?:19|20)[0-9]{2})(?<b>[01][0-9])(?<c>[0-3][0-9])(?:(?<h>[0-2][0-9])(?:(?<m>[0-5][0-9])(?<s>[0-5][0-9])?)?)?)"
        + @"(?:(?:(?<t>T)|,?\s+|_)" + ClockPattern + ZonePattern + ")?" + IntervalEnd,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Stamp();

    [GeneratedRegex(@"^(?<from>[0-9]{1,2})(?<mark>[ABX*])?\s*h?\s*(?:[-–—_]|to|bis)\s*(?<to>[0-9]{1,2})(?<mark>[ABX*])?\s*(?:h|Uhr)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex HourRange();

    [GeneratedRegex(@"(?<=[ T][0-9]{1,2})(?<mark>[ABX*])(?=:)|(?<=:[0-9]{2})\s?\(?(?<mark>[ABX*]|DST)\)?(?=\s*(?:$|[-–]))", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex RepeatMark();
}
