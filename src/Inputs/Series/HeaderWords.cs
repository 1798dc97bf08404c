using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Windfall.Inputs.Series;

/// <summary>Which end of its period a time marks.</summary>
internal enum Stamps
{
    Start,
    End,
}

/// <summary>What the header of a time column says about it, in the languages of the markets.</summary>
internal static partial class HeaderWords
{
    private const RegexOptions Plain = RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    // Headers in capitals run their words together, as in INTERVALENDTIME.
    private const string Before = @"\b(hour|hr|interval|period|time|date|datetime|delivery|settlement|trading|trade|opr|oper|liefer|stunden)?";
    private const string After = @"(hour|hr|time|date|datetime|zeit|datum|tid|id|no|nr|num|number|utc|gmt)?\b";

    private const string TimeWords = "date|time|stamp|hour|hr|interval|period|start|begin|end|ending|beginning|from|to|mtu|dt|ts|zeit|datum|valid";

    /// <summary>With spaces around a UTC or GMT that is joined to a word of time, as in GMTIntervalEnd. Dutch and mgmt stay whole.</summary>
    public static string WithUtcApart(string header) => JoinedUtc().Replace(header, " ${zone} ");

    /// <summary>Lower-case words without accents, digits or punctuation.</summary>
    public static string Of(string header)
    {
        string letters = string.Concat(header.Take(Limits.NameLength).Where(letter => !char.IsSurrogate(letter) && letter < '\uFFF0'));
        letters = WithUtcApart(letters).Normalize(NormalizationForm.FormD);
        return WordBreak().Replace(string.Concat(letters.Where(letter => char.GetUnicodeCategory(letter) != UnicodeCategory.NonSpacingMark)), " ").Trim().ToLowerInvariant();
    }

    /// <returns>Null if the header does not say.</returns>
    public static Stamps? StampsOf(string header) => Of(header) is var words && Start().IsMatch(words) ? Stamps.Start : End().IsMatch(words) ? Stamps.End : null;

    /// <summary>AEMO's names for the end of a dispatch or trading interval. DATETIME is one only among AEMO's other columns.</summary>
    public static bool IsAustralianEnd(string header, IEnumerable<string> all) => header is "SETTLEMENTDATE" or "INTERVAL_DATETIME"
        || (header is "DATETIME" && all.Any(other => other is "REGIONID" or "DUID" or "INTERCONNECTORID" or "RRP" or "TOTALDEMAND"
            or "PREDISPATCHSEQNO" or "PERIODID" or "LASTCHANGED"));

    public static bool IsLocal(string header) => Local().IsMatch(Of(header));

    /// <summary>Whether it is the time at which a value was made known, and not the time that it holds for.</summary>
    public static bool IsPublication(string header) => Publication().IsMatch(Of(header));

    /// <summary>Whether a header promises times, so that reading its rows one by one would be a guess.</summary>
    public static bool IsTime(string header) => Time().IsMatch(Of(header));

    public static bool IsHour(string header) => MinutesOf(header) is null && Hour().IsMatch(Of(header));

    public static bool IsPeriod(string header) => MinutesOf(header) is not null || Period().IsMatch(Of(header));

    /// <summary>Whether it is named like Britain's periods, of which 24 are only half a day.</summary>
    public static bool IsSettlementPeriod(string header) =>
        Of(header).Replace(" ", "", StringComparison.Ordinal) is "settlementperiod" or "settperiod" or "sp" or "tradingperiod";

    /// <summary>Britain's settlement periods count from its own midnight.</summary>
    public static bool IsBritishPeriod(string header) => IsSettlementPeriod(header) && !Of(header).StartsWith("trading", StringComparison.Ordinal);

    /// <summary>The length of the periods, if their name gives it.</summary>
    public static int? MinutesOf(string header) => Of(header) is var words && Quarter().IsMatch(words) ? 15 : Half().IsMatch(words) ? 30 : null;

    [GeneratedRegex(
        @"(?<=" + TimeWords + @")(?<zone>utc|gmt)(?=$|[^\p{L}+-]|" + TimeWords + @"|(?-i:\p{Lu}\p{Ll}))"
        + @"|(?<!\p{L})(?<zone>utc|gmt)(?=" + TimeWords + @"|(?-i:\p{Lu}\p{Ll}))",
        Plain | RegexOptions.IgnoreCase)]
    private static partial Regex JoinedUtc();

    [GeneratedRegex(@"\b(local|locale|lokal|ortszeit)(time|date|datetime|timestamp|zeit)?\b", Plain)]
    private static partial Regex Local();

    [GeneratedRegex(@"[^\p{L}]+|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})")]
    private static partial Regex WordBreak();

    [GeneratedRegex(Before + "(start|starting|begin|beginning|beg|hb|from|von|ab|beginn|anfang|debut|inicio|inicial|desde|inizio|van|fra|fran|alku|od)" + After, Plain)]
    private static partial Regex Start();

    [GeneratedRegex(Before + "(end|ending|ended|ends|he|until|bis|ende|fin|final|hasta|fim|fine|eind|einde|tot|til|till|slut|slutt|loppu)" + After + @"|(^|(time|date|hour|valid|period|delivery) )to\b", Plain)]
    private static partial Regex End();

    [GeneratedRegex(
        @"\b(publi|issue|creat|updat|modifi|posted|postdate|revis|version|retriev|download|export|insert|generated|execut|vintage|last ?changed|run ?(date|time)|as ?of\b"
        + "|veroffentl|erstell|aktualis|actualiz|mise a jour|pubblic)", Plain)]
    private static partial Regex Publication();

    [GeneratedRegex(@"\b(time|date|datetime|timestamp|datum|zeit|zeitstempel|fecha|mtu|utc)\b", Plain)]
    private static partial Regex Time();

    [GeneratedRegex(Before + "(hour|hours|hr|hrs|he|hb|stunde|stunden|std|heure|heures|hora|horas|ora|ore|uur|timme|timer|tunti|godzina|godz|hodina|saat)(end|ending|beginning|start)?" + After + "|^h$", Plain)]
    private static partial Regex Hour();

    [GeneratedRegex(Before + "(period|periodo|periode|perioda|interval|intervall|intervalo|sp|isp|ptu|pte|mtu|okres)" + After + "|^(time|zeit|uhrzeit|tid)$", Plain)]
    private static partial Regex Period();

    [GeneratedRegex(@"\b(quarter ?hour|qh|viertelstunde|quart d heure|cuarto de hora|quarto d ora|kwartier|kvarter)\b", Plain)]
    private static partial Regex Quarter();

    [GeneratedRegex(@"\b(half ?hour|halbstunde|demi heure|media hora)\b", Plain)]
    private static partial Regex Half();
}
