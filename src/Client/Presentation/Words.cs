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

    public static string Kind(ParticipantKind kind) => kind.ToString().ToLowerInvariant();

    public static string Capitalised(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];
}
