using System.Globalization;

namespace Windfall.Inputs.Series;

/// <summary>The periods that all the timed series of a case share, and those among them that the run takes.</summary>
/// <param name="Clock">The series whose local time the study goes by.</param>
internal sealed record Timeline(DateTimeOffset Start, int Length, PeriodGrid Clock)
{
    public int FirstPeriod { get; private init; }

    /// <summary>0 if the run takes all that follow.</summary>
    public int RunPeriods { get; private init; }

    /// <returns>Null if no series has times.</returns>
    public static Timeline? SharedBy(IEnumerable<HourlySeries> all)
    {
        var timed = all.Where(series => series.Grid is not null).Select(series => (Series: series, Grid: series.Grid!)).ToList();
        if (timed.Count == 0)
        {
            return null;
        }

        var (last, first) = (timed.MaxBy(each => each.Grid.Start), timed.MinBy(each => each.Grid.End));
        var (start, end) = (last.Grid.Start, first.Grid.End);
        if (end <= start)
        {
            throw last.Series.OriginOf(0, null).Refuse(
                $"the series share no hour: this one starts at {Show(start)}, but that in {first.Series.OriginOf(0, null).Source.Name} ends at {Show(end)}. Check their dates and timezone");
        }

        foreach (var (series, grid) in timed.Where(each => (start - each.Grid.Start).Ticks % each.Grid.Ticks != 0))
        {
            throw series.OriginOf(0, null).Refuse($"the hours of this series, from {Show(grid.Start)}, do not line up with those from {Show(start)}: give all series the same timezone");
        }

        // Files in UTC often lie beside files in local time, and it is the local day that markets go by.
        var shared = timed.Select(each => new Timeline(start, (int)((end - start).Ticks / each.Grid.Ticks), each.Grid));
        return shared.MaxBy(timeline => (timeline.TimeOf(0).Offset.Duration(), timeline.TimeOf(0).Offset, timeline.TimeOf(timeline.Length / 2).Offset, timeline.TimeOf(timeline.Length - 1).Offset));
    }

    public static string Show(DateTimeOffset time) => time.ToString(time.Offset == TimeSpan.Zero ? "yyyy-MM-dd HH:mm 'UTC'" : "yyyy-MM-dd HH:mmzzz", CultureInfo.InvariantCulture);

    public Timeline WithRun(int firstPeriod, int? hours) => this with { FirstPeriod = firstPeriod, RunPeriods = Math.Min(hours ?? 0, Limits.Hours) * Clock.Period.PerHour };

    public DateTimeOffset TimeOf(int period) => Clock.TimeOf(Clock.CountTo(Start) + Math.Clamp(period, 0, Length - 1));

    /// <returns>Null if there are none.</returns>
    public List<ClockChange>? ClockChanges()
    {
        List<ClockChange> changes = [];
        var before = TimeOf(0).Offset;
        for (int period = 1; period < Length; period++)
        {
            var offset = TimeOf(period).Offset;
            if (offset != before)
            {
                changes.Add(new(period, (int)(offset - before).TotalMinutes));
            }

            before = offset;
        }

        return changes.Count > 0 ? changes : null;
    }

    /// <summary>Values without times that are as many as the run's periods belong to those periods. Others are returned as they are.</summary>
    public double[] Place(double[] values)
    {
        if (values.Length == Length || values.Length != RunPeriods || FirstPeriod < 0 || FirstPeriod + values.Length > Length)
        {
            return values;
        }

        double[] placed = [.. Enumerable.Repeat(double.NaN, Length)];
        values.CopyTo(placed, FirstPeriod);
        return placed;
    }

    /// <summary>The period that begins at a time. Without an offset, that is on the series' own clock.</summary>
    public int? FindPeriod(string text, out string cause)
    {
        if (TimeText.Parse(text) is not { } time || (time.Order is null && !time.IsDotted) || time.Local(DateOrder.DayFirst) is not { } local)
        {
            cause = $"must be a time such as 2025-03-01 13:00, or the number of hours to skip, but is {Suggestion.Quote(text)}";
            return null;
        }

        cause = $"no {Clock.Period.Noun} of the series begins at {Suggestion.Quote(text)}: they share the {Clock.Period.Noun}s from {Show(TimeOf(0))} to {Show(TimeOf(Length - 1))}";
        return Enumerable.Range(0, Length).Cast<int?>()
            .FirstOrDefault(hour => TimeOf(hour!.Value) is var begins && (time.Offset is { } offset ? begins.ToOffset(offset) : begins).DateTime == local);
    }
}
