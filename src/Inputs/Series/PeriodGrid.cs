namespace Windfall.Inputs.Series;

/// <summary>A series' hours, cut into the study's periods: finer rows are averaged to them, and coarser ones repeated.</summary>
internal sealed class PeriodGrid
{
    private readonly HourGrid _hours;

    /// <summary>The periods of the first hour that lie before the first row.</summary>
    private readonly int _skipped;

    public PeriodGrid(HourGrid hours, PeriodLength period)
    {
        (_hours, Period, Length) = (hours, period, hours.Length * period.PerHour);
        if (period != PeriodLength.Hour)
        {
            _skipped = (int)(hours.Stretches(0).First(stretch => stretch.Row is not null).From / Ticks);
            Length -= _skipped + (int)((TimeSpan.TicksPerHour - hours.Stretches(hours.Length - 1).Last(stretch => stretch.Row is not null).To) / Ticks);
        }
    }

    public PeriodLength Period { get; }

    public long Ticks => Period.Minutes * TimeSpan.TicksPerMinute;

    public int Length { get; }

    public DateTimeOffset Start => _hours.Start.AddTicks(_skipped * Ticks);

    public DateTimeOffset End => Start.AddTicks(Length * Ticks);

    /// <summary>How many periods lie between its start and a time.</summary>
    public int CountTo(DateTimeOffset time) => (int)((time - Start).Ticks / Ticks);

    /// <summary>A period's start on the series' own clock.</summary>
    public DateTimeOffset TimeOf(int period) => _hours.TimeOf(HourOf(period)).AddTicks(Within(period));

    /// <summary>The period's first row without a value, else its first row, else one beside the gap.</summary>
    public int RowOf(int period, Func<int, bool> isMissing)
    {
        int[] rows = Period == PeriodLength.Hour ? [] : [.. Overlapping(_hours.Stretches(HourOf(period)), period).Select(stretch => stretch.Row).OfType<int>().Select(row => _hours.Rows[row].Row)];
        return rows.Length == 0 ? _hours.RowOf(HourOf(period), isMissing) : rows.FirstOrDefault(isMissing, rows[0]);
    }

    /// <summary>The mean of each period, weighted by time, or NaN if any part of it is missing.</summary>
    /// <param name="values">One for each row of the hours.</param>
    public double[] Average(double[] values, bool interpolate)
    {
        if (Period == PeriodLength.Hour)
        {
            return _hours.Average(values, interpolate);
        }

        var line = interpolate ? _hours.LineThrough(values) : null;
        double ValueOf(Stretch stretch) => stretch.Row is { } row && !double.IsNaN(values[row]) ? values[row] : line?.At(stretch.Stamp) ?? double.NaN;

        double[] means = new double[Length];
        Stretch[] stretches = [];
        for (int period = 0; period < Length; period++)
        {
            stretches = period == 0 || Within(period) == 0 ? _hours.Stretches(HourOf(period)) : stretches;
            long from = Within(period);
            means[period] = Mean(Overlapping(stretches, period).Select(stretch => (ValueOf(stretch), Math.Min(stretch.To, from + Ticks) - Math.Max(stretch.From, from))));
        }

        return means;
    }

    /// <summary>The same for rows without times, each of which lasts some minutes. A period that the rows end in is missing.</summary>
    public static double[] Average(double[] values, int minutes, PeriodLength period)
    {
        if (period.Minutes % minutes == 0)
        {
            int parts = period.Minutes / minutes;
            return parts == 1 ? values : [.. values.Chunk(parts).Select(rows => rows.Length == parts ? HourGrid.Mean(rows) : double.NaN)];
        }

        return [.. Enumerable.Range(0, (values.Length * minutes + period.Minutes - 1) / period.Minutes).Select(each => Mean(
            Enumerable.Range(each * period.Minutes, period.Minutes).Select(minute => (minute / minutes < values.Length ? values[minute / minutes] : double.NaN, 1L))))];
    }

    /// <summary>Summing differences keeps a repeated value exact.</summary>
    private static double Mean(IEnumerable<(double Value, long Weight)> parts)
    {
        double first = 0, excess = 0, total = 0;
        foreach (var (value, weight) in parts)
        {
            first = total == 0 ? value : first;
            (excess, total) = (excess + (value - first) * weight, total + weight);
        }

        return first + excess / total;
    }

    private int HourOf(int period) => (period + _skipped) / Period.PerHour;

    private long Within(int period) => (period + _skipped) % Period.PerHour * Ticks;

    private IEnumerable<Stretch> Overlapping(Stretch[] stretches, int period) => stretches.Where(stretch => stretch.To > Within(period) && stretch.From < Within(period) + Ticks);
}
