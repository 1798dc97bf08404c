using System.Globalization;
using System.Text.RegularExpressions;

namespace Windfall.Inputs.Series;

/// <summary>The number of an hour or shorter period in its day, as a cell writes it: 7, HE07, 02X, 3B or H7Q2.</summary>
/// <param name="Prefix">The word before the number, such as HE; empty if there is none.</param>
/// <param name="Quarter">The quarter of that hour, from 1.</param>
/// <param name="IsRepeat">Whether it is marked as the second of two, as the clocks go back.</param>
internal readonly partial record struct PeriodLabel(int Number, string Prefix, int? Quarter, bool IsRepeat)
{
    private const int Longest = 24;

    public static PeriodLabel? Parse(ReadOnlySpan<char> cell)
    {
        if (int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out int plain))
        {
            return plain < 10_000 ? new(plain, "", null, false) : null;
        }

        if (cell.Length > Longest || Label().Match(cell.ToString()) is not { Success: true } match)
        {
            return null;
        }

        string prefix = match.Groups["prefix"].Value;
        int? quarter = match.Groups["quarter"].Success ? match.Groups["quarter"].Value[0] - '0' : null;
        return prefix == "" || HeaderWords.IsHour(prefix) || HeaderWords.IsPeriod(prefix)
            ? new(int.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture), prefix, quarter, match.Groups["repeat"].Success) : null;
    }

    [GeneratedRegex(
        @"^(?:(?<prefix>\p{L}+(?:[ _]\p{L}+)?)[ _.]?)?(?<number>[0-9]{1,4})(?:[.,]0+)?(?:[ _-]?Q(?<quarter>[1-4]))?\s?(?:[AH]|\(?(?<repeat>[BXRD*]|DST)\)?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Label();
}
