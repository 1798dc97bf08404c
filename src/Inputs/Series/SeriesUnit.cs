using System.Text.RegularExpressions;
using Windfall.Inputs.Sheets;

namespace Windfall.Inputs.Series;

/// <summary>The unit that a file gives a series, and what turns it into MW or money per MWh.</summary>
/// <param name="IsEnergy">Whether each value is the energy of its period, so that it depends on the period's length.</param>
internal sealed partial record SeriesUnit(string Name, double Factor, bool IsEnergy)
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;
    private const string Watts = @"(?<size>[kMGT]) ?W(?<energy>[ ·]?h)?(?<rate> ?/ ?h(our|r)?)?";

    /// <summary>Looks in the header, in a row of units under it, in a column of units, and last in the notes above it.</summary>
    /// <returns>Null if the file names none.</returns>
    public static SeriesUnit? Find(Table table, IReadOnlyList<int> rows, int column, bool isPrice)
    {
        string header = table.Names[column];
        var unit = Parse(header, isPrice) ?? Parse($"{header} [{table.Sheet[table.HeaderRow + 1, column]}]", isPrice);
        foreach (int units in Enumerable.Range(0, table.Names.Count).Where(other => unit is null && table.SimpleNames[other] is "unit" or "units" or "einheit" or "uom"))
        {
            var named = rows.DistinctBy(row => table.Sheet[row, units].ToString()).Select(row => (Row: row, Unit: Parse($"{header} [{table.Sheet[row, units]}]", isPrice)))
                .Where(each => each.Unit is not null).DistinctBy(each => (each.Unit!.Factor, each.Unit.IsEnergy)).ToList();
            unit = named.Count < 2 ? named.FirstOrDefault().Unit
                : throw table.Sheet.OriginOf(named[1].Row).Refuse($"the unit changes from {named[0].Unit!.Name} to {named[1].Unit!.Name}: keep the rows of one with where: {{COLUMN: VALUE}}");
        }

        return unit ?? InNotes(table, header, isPrice);
    }

    /// <summary>That of a clause about the column, else the one that the notes give for all columns of its kind, prices or quantities.</summary>
    public static SeriesUnit? InNotes(Table table, string header, bool isPrice)
    {
        SeriesUnit? Of(Match stated) => Parse($"{header} [{stated.Groups["unit"].Value}]", isPrice);

        if (table.Notes.About(header).SelectMany(clause => Stated().Matches(clause)).FirstOrDefault() is { } own)
        {
            return Of(own);
        }

        bool wantsPrice = isPrice || Money().IsMatch(HeaderWords.Of(header));
        var general = table.Notes.General.SelectMany(clause => Stated().Matches(clause))
            .Where(stated => stated.Groups["per"].Success == wantsPrice)
            .Select(Of).OfType<SeriesUnit>().DistinctBy(unit => (unit.Factor, unit.IsEnergy)).ToList();
        return general.Count < 2 ? general.FirstOrDefault() : throw table.Origin.Refuse(
            $"the notes above this header name both {general[0].Name} and {general[1].Name}: write the unit of {Suggestion.Quote(header)} in its header, or give the series a scale");
    }

    private static SeriesUnit? Parse(string header, bool isPrice)
    {
        if (header.Length > Limits.NameLength || (Bracketed().Match(header) is { Success: true } inBrackets ? inBrackets : Trailing().Match(header)) is not { Success: true } match)
        {
            return null;
        }

        double megawatts = match.Groups["size"].Value.ToUpperInvariant() switch { "" => 1e-6, "K" => 1e-3, "M" => 1, "G" => 1e3, _ => 1e6 };
        string name = match.Value.Trim('(', ')', '[', ']', ' ', '_');
        if (isPrice || match.Groups["per"].Success || Money().IsMatch(HeaderWords.Of(header)))
        {
            return new(name, megawatts == 1 ? 1 : (Cents().IsMatch(header) ? 0.01 : 1) / megawatts, false);
        }

        return new(name, megawatts, match.Groups["energy"].Success && !match.Groups["rate"].Success && !match.Groups["mean"].Success);
    }

    // As in "all values in kW", "Unit: EUR/MWh" and "Output (GW)". A number after it makes it the unit of that number alone.
    [GeneratedRegex(
        @"(\b(in|en|units?|einheit|unité|unidad|uom|are|is)\b\s*[:=]?\s*|[:=]\s*|[(\[])(?<unit>(?<per>[^\s/()\[\]0-9]+(/| per ))?([kMGT]W|(?-i:W))h?)"
        + @"(?![\p{L}0-9/]|[)\]]?\s*[:=]?\s*[0-9])",
        AnyCase)]
    private static partial Regex Stated();

    // A number before the unit makes it a plant's size, as in "Turbine (500 kW)".
    [GeneratedRegex(@"[(\[]((?<per>[^()\[\]/]*(/|\bper ))|(?<mean>average |mean |avg )|[^()\[\]0-9]*[ ,])? ?" + Watts + @"(?![a-z])[^()\[\]]*[)\]]|[(\[](?-i:W(?<energy>h)?)[)\]]", AnyCase)]
    private static partial Regex Bracketed();

    [GeneratedRegex(@"((?<per>[^\s/]*/ ?|per[ _]?)|(?<![\p{L}0-9]|[0-9] )|(?-i:(?<=\p{Ll})(?=[KMGT]W)))" + Watts + "$", AnyCase)]
    private static partial Regex Trailing();

    [GeneratedRegex(@"\b(price|prices|preis|prix|precio|prezzo|pris|cost|lmp|lbmp|eur|usd|gbp|aud|nok|sek|dkk|chf)\b", AnyCase)]
    private static partial Regex Money();

    [GeneratedRegex(@"(¢|(?<!\p{L})(c|ct|cts|c€|cents?|p|pence|rp|øre|öre|ore))[ _]?(/|per|_)[ _]?kW", AnyCase)]
    private static partial Regex Cents();
}
