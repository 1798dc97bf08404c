namespace Windfall.Markets.Experiments.Caveats;

/// <summary>Finds input that is valid but was probably meant otherwise. It concerns every command.</summary>
internal static class InputWarnings
{
    private const int MostNamed = 3;

    public static IEnumerable<string> Of(Study study) =>
        [.. study.ReadingWarnings ?? [], .. study.Points.SelectMany(point => Of(point.Case)).Distinct()];

    private static IEnumerable<string> Of(MarketCase source) =>
    [
        .. Spellings("owners", source.Participants.Select(participant => participant.Owner)),
        .. Spellings("buses", source.HasNetwork ? BusesOf(source) : []),
        .. Spellings("zones", [.. source.Buses.Select(bus => bus.Zone), .. BorderEnds(source)]),
        .. Spellings("fuels", source.Fuels.Select(fuel => fuel.Id)),
        .. Spellings("groups", source.Blocks.Select(block => block.Group)),
        .. source.Conventional.Where(unit => unit.Efficiency > 1).Take(1).Select(OfEfficiencyAboveOne),
    ];

    private static string OfEfficiencyAboveOne(ConventionalUnit unit) =>
        FormattableString.Invariant($"The efficiency of {unit.Id} is {unit.Efficiency}, ")
        + "which means so many MWh from each unit of fuel. If per cent are meant, divide by 100.";

    private static IEnumerable<string> BorderEnds(MarketCase source) =>
        source.Borders.SelectMany(border => (string[])[border.From, border.To]);

    private static IEnumerable<string?> BusesOf(MarketCase source) =>
    [
        .. source.Participants.Select(participant => participant.Bus),
        .. source.Lines.SelectMany(line => (string[])[line.From, line.To]),
        .. source.Links.SelectMany(link => (string[])[link.From, link.To]),
        .. source.Lines.Count > 0 ? [] : BorderEnds(source),
        .. source.Lines.Count > 0 ? [] : source.Buses.Select(bus => bus.Zone),
        .. source.Buses.Select(bus => bus.Id),
    ];

    private static IEnumerable<string> Spellings(string things, IEnumerable<string?> names)
    {
        string[] alike =
        [
            .. from name in names.OfType<string>().Distinct().Order(StringComparer.Ordinal)
               group name by Plain(name) into same
               where same.Count() > 1
               select string.Join(" and ", same.Select(name => Suggestion.Quote(name))),
        ];
        if (alike.Length > 0)
        {
            string listed = string.Join("; ", alike.Take(MostNamed)) + (alike.Length > MostNamed ? "; and others" : "");
            yield return $"These differ only in letter case or spacing, and count as different {things}: "
                + $"{listed}. If one is meant, spell it one way.";
        }
    }

    /// <summary>Without marks of formatting too, which a name that was pasted may hide.</summary>
    private static string Plain(string name) => string.Concat(
        name.Where(letter => !char.IsWhiteSpace(letter) && char.GetUnicodeCategory(letter) != System.Globalization.UnicodeCategory.Format))
        .ToUpperInvariant();
}
