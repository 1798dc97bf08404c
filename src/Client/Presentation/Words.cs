namespace Windfall.Client.Presentation;

/// <summary>Phrases that the findings share.</summary>
internal static class Words
{
    private const int LongestList = 6;

    public static string Period(IEnumerable<int> hours) => hours.Distinct().ToArray() switch
    {
        [1] => "an hour",
        [24] => "a day",
        [168] => "a week",
        [8760 or 8784] => "a year",
        [int count] => $"over {Count(count, "hour")}",
        _ => "a scenario",
    };

    /// <summary>Nothing where every period is an hour.</summary>
    public static string InPeriods(IEnumerable<PointResult> points) =>
        points.All(point => point.Period is null) ? "" : $" in periods of {Count(points.Select(point => point.Period ?? 60), "minute")}";

    public static string Count(int count, string noun) => $"{Amount.Text(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Count(IEnumerable<int> counts, string noun) =>
        counts.Min() == counts.Max() ? Count(counts.Min(), noun) : $"{Amount.Text(counts.Min())} to {Count(counts.Max(), noun)}";

    /// <summary>The value that all share, or else how many there are.</summary>
    public static string Common(IEnumerable<string> values, string plural) => values.Distinct().ToArray() switch
    {
        [string only] => only,
        var several => $"{several.Length} {plural}",
    };

    /// <summary>"a, b and c", or the first few and a count of the rest.</summary>
    public static string List(IEnumerable<string> items, string separator = ", ") => items.ToArray() switch
    {
        [string only] => only,
        { Length: > LongestList } many => $"{string.Join(separator, many[..(LongestList - 1)])} and {many.Length - LongestList + 1} more",
        var few => $"{string.Join(separator, few[..^1])}{(separator == ", " ? " " : separator)}and {few[^1]}",
    };

    /// <summary>Names of points, which may hold commas themselves.</summary>
    public static string Points(SweepLayout sweep, IEnumerable<int> points) => List(points.Select(sweep.Label), sweep.Keys.Count > (sweep.Axis is null ? 1 : 2) ? "; " : ", ");

    /// <summary>What a difference did, such as "falls by 95 ± 4 a day".</summary>
    public static string Change(Amount difference, string unit) => difference switch
    {
        { IsZero: true } => "does not change",
        { DiffersFromZero: false } => $"moves by no more than noise ({difference} {unit})",
        _ => $"{(difference.Value > 0 ? "rises" : "falls")} by {difference.Size} {unit}",
    };

    /// <summary>An action as it follows "by", such as "declaring 18 MW less downward range".</summary>
    public static string Action(IReadOnlyDictionary<string, double> levers) => List(Used(levers)
        .Select(lever => lever.Least == lever.Most ? Move(lever.Key, lever.Least) : $"setting {lever.Key} from {Amount.Text(lever.Least)} to {Amount.Text(lever.Most)} by period")
        .DefaultIfEmpty("bidding truthfully"));

    /// <summary>An action as a table shows it, such as "shrink_down 18".</summary>
    public static string Setting(IReadOnlyDictionary<string, double> levers) => string.Join(", ", Used(levers)
        .Select(lever => $"{lever.Key} {LeverValue(lever.Least)}{(lever.Least == lever.Most ? "" : $" to {LeverValue(lever.Most)} by period")}").DefaultIfEmpty("truthful"));

    public static bool IsTruthful(IReadOnlyDictionary<string, double> levers) => !Used(levers).Any();

    /// <summary>One value, or one for each period.</summary>
    public static IReadOnlyList<double> ValuesOf(IReadOnlyDictionary<string, double> levers, string key) => (levers as LeversByPeriod)?.Lists[key] ?? [levers[key]];

    /// <summary>The lever itself, of <c>member.lever</c>.</summary>
    public static string LeverKey(string key) => key[(key.LastIndexOf('.') + 1)..];

    /// <summary>A lever with its unit, for an axis.</summary>
    public static string LeverAxis(string key) => LeverOf(key) switch
    {
        Lever.Markup or Lever.ActivationMarkup => $"{key} ({Measure.PerMegawattHour})",
        Lever.ReserveMarkup => $"{key} ({Measure.PerMegawatt})",
        Lever.StartMarkup => $"{key} (currency)",
        _ => $"{key} (MW)",
    };

    public static string Kind(ParticipantKind kind) => kind.ToString().ToLowerInvariant();

    public static string Capitalised(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>A step's own markup counts as a markup.</summary>
    private static Lever LeverOf(string key) => Levers.All.FirstOrDefault(lever => Levers.KeyOf(lever) == LeverKey(key), Lever.Markup);

    private static IEnumerable<(string Key, double Least, double Most)> Used(IReadOnlyDictionary<string, double> levers) =>
        levers.Keys.Select(key => (Key: key, Least: ValuesOf(levers, key).Min(), Most: ValuesOf(levers, key).Max())).Where(lever => lever is not (_, 0, 0));

    /// <summary>With all its digits, since 19.999 may gain where 20 does not.</summary>
    private static string LeverValue(double value) => value.ToString("#,0.######", System.Globalization.CultureInfo.InvariantCulture);

    private static string Move(string key, double value)
    {
        string size = LeverValue(Math.Abs(value));
        (string direction, string opposite) = value > 0 ? ("less", "more") : ("more", "less");
        return LeverOf(key) switch
        {
            Lever.ShrinkDown => $"declaring {size} MW {direction} downward range",
            Lever.ShrinkUp => $"declaring {size} MW {direction} upward range",
            Lever.Withhold => $"bidding {size} MW {direction}",
            Lever.Markup => $"taking a markup of {LeverValue(value)} per MWh",
            Lever.ActivationMarkup => $"asking {size} per MWh {opposite} for activation",
            Lever.StartMarkup => $"asking {size} {opposite} for a start",
            _ => $"asking {size} per MW {opposite} for reserve",
        } + (key == LeverKey(key) ? "" : $" with {key[..key.LastIndexOf('.')]}");
    }
}
