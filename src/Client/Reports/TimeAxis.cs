namespace Windfall.Client.Reports;

/// <summary>Views of series with one value a period, against the hours from the start.</summary>
internal static class TimeAxis
{
    private const int Day = 24;
    private const int Fortnight = 14 * Day;

    /// <summary>A long run opens on its daily means, and its periods can be scrolled through.</summary>
    /// <param name="length">The hours of a period.</param>
    public static IEnumerable<View> Views(Plot plot, string unit, Series[] series, double length)
    {
        View each = Periods(plot, unit, series, length).Under(length == 1 ? "every hour" : "every period");
        Series Daily(Series one) => one with { Y = [.. one.Y.Chunk((int)Math.Round(Day / length)).Select(day => day.Average())] };
        return series[0].Y.Length * length <= 2 * Fortnight
            ? [each]
            : [Periods(plot, unit, Array.ConvertAll(series, Daily), 1).Under("daily means") with { XLabel = "day" }, each with { Window = Fortnight }];
    }

    public static View Periods(Plot plot, string unit, Series[] series, double length)
    {
        Series Placed(Series one)
        {
            // A step needs a value at its far end too.
            double[] values = [.. (plot == Plot.Lines ? one.Y : one.Y.Append(one.Y[^1])).Select(value => Math.Round(value, 3))];
            return one with { Y = values, X = length == 1 ? null : [.. values.Select((_, period) => Math.Round(period * length, 4))] };
        }

        return new(plot, "hour", unit, Array.ConvertAll(series, Placed));
    }
}
