namespace Windfall.Client.Reports;

/// <summary>Views of series with one value a period, against the hours from the start.</summary>
internal static class TimeAxis
{
    private const int Day = 24;
    private const int Fortnight = 14 * Day;

    /// <summary>A heat map of more periods joins them by day, and then by week.</summary>
    private const int MostColumns = 200;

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

    /// <param name="length">The hours of a period.</param>
    /// <param name="join">Makes one value of those of several periods.</param>
    public static View Heat(string unit, Series[] rows, double length, Func<double[], double> join)
    {
        int perDay = (int)Math.Round(Day / length);
        (string Name, int Periods)[] columns = [("hour", 1), ("day", perDay), ("week", 7 * perDay)];
        var (name, periods) = columns.FirstOrDefault(each => rows[0].Y.Length <= MostColumns * each.Periods, columns[^1]);
        Series Joined(Series row)
        {
            double[] values = [.. row.Y.Chunk(periods).Select(some => Math.Round(join(some), 2))];
            return row with { Y = values, X = periods > 1 ? null : [.. values.Select((_, period) => Math.Round(period * length, 4))] };
        }

        return new(Plot.Heat, name, unit, Array.ConvertAll(rows, Joined)) { Categories = Array.ConvertAll(rows, row => row.Name) };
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
