using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Series;

/// <summary>A column of a file as one value for each of the study's periods, over all that the file spans.</summary>
/// <param name="grid">Its times; null if it was read row by row.</param>
/// <param name="originOf">The line that an hour's value came from, or should have.</param>
internal sealed class HourlySeries(SeriesReading reading, double[] values, PeriodGrid? grid, Func<int, Origin> originOf, bool isFilled)
{
    private readonly Dictionary<(int, int), Hourly> _cuts = [];

    public SeriesReading Reading => reading;

    public string Column => reading.Column;

    /// <summary>Whether it has times that were taken for UTC because nothing names their zone.</summary>
    public bool LacksZone { get; init; }

    public int Length => values.Length;

    public PeriodGrid? Grid => grid;

    /// <summary>Clocks go forward on Sundays, and the hour that they skip is no gap to fill.</summary>
    public string GapAdvice(DateTimeOffset? time) =>
        (LacksZone && time?.DayOfWeek == DayOfWeek.Sunday ? "If the clocks went forward, give the series a timezone, such as timezone: America/Chicago. " : "") + FillAdvice;

    private string FillAdvice => isFilled
        ? "fill: interpolate needs a value on both sides of a gap; leave this hour out with simulation.start or simulation.hours"
        : "Add fill: interpolate to the series, or leave this hour out with simulation.start or simulation.hours";

    /// <summary>The hours that the study's series share. Sweep points with the same hours get the same instance.</summary>
    /// <returns>Null if it has times but shares none with the others.</returns>
    public Hourly? On(Timeline? timeline)
    {
        if (grid is null && timeline?.Place(values) is { } placed && placed != values)
        {
            return Hourly.Series(placed);
        }

        if (grid is not null && timeline is null)
        {
            return null;
        }

        var (first, length) = grid is null ? (0, values.Length) : (IndexOf(0, timeline), timeline!.Length);
        if (!_cuts.TryGetValue((first, length), out var cut))
        {
            _cuts[(first, length)] = cut = Hourly.Series(values.AsSpan(first, length));
        }

        return cut;
    }

    public Origin OriginOf(int hour, Timeline? timeline) => originOf(Math.Clamp(IndexOf(hour, timeline), 0, values.Length - 1));

    private int IndexOf(int hour, Timeline? timeline) => timeline is null ? hour
        : grid is not null ? hour + grid.CountTo(timeline.Start)
        : values.Length == timeline.Length ? hour : hour - timeline.FirstPeriod;
}
