namespace Windfall.Inputs.Series;

/// <summary>Rows that each stand for several hours, such as a fuel price by the day.</summary>
internal static class CoarseRows
{
    /// <summary>Fewer could as well be hours with a gap between them.</summary>
    private const int FewestRows = 4;

    /// <summary>Repeats each row for its hours, if the rows start parts of a day that are all equally long on the clock. Any other spacing is a gap.</summary>
    /// <param name="rows">In time order.</param>
    public static List<TimedRow> Repeat(List<TimedRow> rows, TimeZoneInfo? clock)
    {
        var step = rows.Count < FewestRows ? TimeSpan.Zero : rows[1].Time.DateTime - rows[0].Time.DateTime;
        if (step.TotalHours is not (2 or 3 or 4 or 6 or 8 or 12 or 24) || rows[0].Time.Ticks % TimeSpan.TicksPerHour != 0 || rows.Count * step.TotalHours > Limits.Hours
            || rows[^1].Time.Year == DateTime.MaxValue.Year
            || rows.Zip(rows.Skip(1)).Any(pair => pair.Second.Time.DateTime - pair.First.Time.DateTime != step || (clock is null && pair.Second.Time.Offset != pair.First.Time.Offset)))
        {
            return rows;
        }

        var last = rows[^1].Time;
        var end = clock is null || clock.GetUtcOffset(last) != last.Offset ? last + step : new(last.DateTime + step, clock.GetUtcOffset(last.DateTime + step));
        return
        [
            .. from pair in rows.Zip(rows.Skip(1).Select(row => row.Time).Append(end))
               let hours = (int)(pair.Second - pair.First.Time).TotalHours
               from hour in Enumerable.Range(0, hours)
               let time = pair.First.Time.AddHours(hour)
               select new TimedRow(pair.First.Row, clock is null ? time : TimeZoneInfo.ConvertTime(time, clock), hours),
        ];
    }
}
