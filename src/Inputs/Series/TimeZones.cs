using System.Globalization;
using System.Text.RegularExpressions;

namespace Windfall.Inputs.Series;

/// <summary>Time zones and offsets by the names that people and platforms give them.</summary>
internal static partial class TimeZones
{
    public const string RegionPattern = "(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific|US|Canada)/[A-Za-z_]+(?:/[A-Za-z_]+)?";

    private const string OffsetPattern = "(?:UTC|GMT) ?[+-][0-9]{1,2}(?::?[0-5][0-9])?";
    private const string ShortNames = "CET ?/ ?CEST|EET ?/ ?EEST|WET ?/ ?WEST|MEZ ?/ ?MESZ|GMT ?/ ?BST|[ECMP][SD]T ?/ ?[ECMP][SD]T|UTC|GMT|BST|CES?T|EES?T|WET|MES?Z|[ECMP][SDP]T|A[ECW]ST|AEDT|NZ[SD]T|JST|AK[SD]T|HST";

    public static TimeZoneInfo? Find(string name)
    {
        // Many systems no longer ship the short names, which exports use for the zone with its summer time.
        string id = name.ToUpperInvariant().Replace(" ", "", StringComparison.Ordinal) switch
        {
            "CET" or "CET/CEST" or "MEZ/MESZ" or "CENTRALEUROPEANTIME" => "Europe/Brussels",
            "EET" or "EET/EEST" => "Europe/Athens",
            "WET" or "WET/WEST" => "Europe/Lisbon",
            "GMT/BST" or "UKTIME" => "Europe/London",
            "ET" or "EPT" or "EST/EDT" or "EDT/EST" or "EASTERNTIME" or "EASTERNPREVAILINGTIME" => "America/New_York",
            "CT" or "CPT" or "CST/CDT" or "CDT/CST" or "CENTRALTIME" or "CENTRALPREVAILINGTIME" => "America/Chicago",
            "MT" or "MPT" or "MST/MDT" or "MDT/MST" or "MOUNTAINTIME" or "MOUNTAINPREVAILINGTIME" => "America/Denver",
            "PT" or "PPT" or "PST/PDT" or "PDT/PST" or "PACIFICTIME" or "PACIFICPREVAILINGTIME" => "America/Los_Angeles",
            _ => name,
        };
        if (id == name && OffsetOf(name) is { } offset)
        {
            return Fixed(name, offset);
        }

        return ZoneId().IsMatch(id) && TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone) ? zone : null;
    }

    public static TimeZoneInfo Fixed(string name, TimeSpan offset) => TimeZoneInfo.CreateCustomTimeZone(name, offset, name, name);

    /// <summary>The zone that a header or title names, as in "MTU (CET/CEST)", "HourUTC" or "datetime_beginning_ept".</summary>
    public static string? NamedIn(string text)
    {
        if (text.Length > Limits.NameLength || Mention().Match(HeaderWords.WithUtcApart(text)) is not { Success: true } match)
        {
            return null;
        }

        string name = match.Groups["zone"].Value;
        return name.Length <= 4 ? name.ToUpperInvariant() : name;
    }

    /// <summary>The zone or offset that closes an interval, as in "00:00 - 01:00 (UTC)".</summary>
    public static string? AfterInterval(string end) => end is [.., not (>= '0' and <= '9')] || end.Contains('+') ? NamedIn(end) ?? (ClosingOffset().Match(end) is { Success: true } offset ? offset.Value : null) : null;

    /// <summary>Whether a name is UTC or a figure, which unlike CET or EST can mean only one thing.</summary>
    public static bool IsOffset(string name) => name.ToUpperInvariant() is "UTC" or "GMT" or "Z" || Offset().IsMatch(name);

    /// <summary>The offset that text like Z, +01:00, UTC+1 or CEST stands for.</summary>
    public static TimeSpan? OffsetOf(string text)
    {
        double? hours = text.ToUpperInvariant() switch
        {
            "Z" or "UTC" or "GMT" or "WET" => 0,
            "CET" or "MEZ" or "WEST" or "BST" => 1,
            "CEST" or "MESZ" or "EET" => 2,
            "EEST" => 3,
            "AWST" => 8,
            "JST" => 9,
            "ACST" => 9.5,
            "AEST" => 10,
            "AEDT" => 11,
            "NZST" => 12,
            "NZDT" => 13,
            "EDT" => -4,
            "EST" or "CDT" => -5,
            "CST" or "MDT" => -6,
            "MST" or "PDT" => -7,
            "PST" or "AKDT" => -8,
            "AKST" => -9,
            "HST" => -10,
            _ => null,
        };
        if (hours is not null || Offset().Match(text) is not { Success: true } match)
        {
            return hours * TimeSpan.FromHours(1);
        }

        var size = new TimeSpan(int.Parse(match.Groups[2].ValueSpan, CultureInfo.InvariantCulture), int.Parse("0" + match.Groups[3].Value, CultureInfo.InvariantCulture), 0);
        return size > TimeSpan.FromHours(14) ? null : match.Groups[1].Value == "-" ? -size : size;
    }

    [GeneratedRegex("^(?:UTC|GMT)? ?([+-])([0-9]{1,2})(?::?([0-5][0-9]))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Offset();

    // Two capitals name a zone only in brackets, and "est" is also French, and short for estimate.
    [GeneratedRegex(
        @"(?:(?<!\p{L})|(?<=\p{Ll})(?=\p{Lu}))(?<zone>" + RegionPattern + "|(?i:" + OffsetPattern + "|(?:Eastern|Central|Mountain|Pacific)(?: Prevailing)? Time|Central European Time|UK time)|"
        + ShortNames + @"|(?<=[(\[])[ECMP]T(?=[)\]])|(?i:utc|gmt|ces?t|eet|[ecmp]pt|aest)|(?<=_)[ecmp][sd]t$)(?!\p{L})",
        RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Mention();

    [GeneratedRegex(@"(?<=:[0-9]{2} ?)(?:Z|\+[0-9]{2}:?[0-9]{2})$")]
    private static partial Regex ClosingOffset();

    [GeneratedRegex(@"^[A-Za-z][A-Za-z0-9_+./ -]{0,60}$")]
    private static partial Regex ZoneId();
}
