namespace Windfall.Inputs.Series;

/// <summary>A row's time as a clock on the wall shows it.</summary>
/// <param name="Offset">Where known, it settles the instant without the zone.</param>
/// <param name="IsRepeat">Whether the file marks it as the second of two equal times.</param>
internal readonly record struct WallTime(int Row, DateTime Local, TimeSpan? Offset, TimeZoneInfo? Zone, bool IsRepeat)
{
    /// <summary>Whether it marks the end of a period.</summary>
    public bool IsEnd { get; init; }

    /// <summary>The time that passes from it to the row's own instant.</summary>
    public TimeSpan Shift { get; init; }
}

/// <summary>Turns wall times into instants, through the hours that clock changes skip and repeat.</summary>
/// <param name="shownIn">The zone whose offsets the instants get, if any.</param>
internal sealed class WallClock(
    TimeZoneInfo? shownIn, Func<int, bool> isMissing, Func<WallTime, bool> isFiller, Func<int, FormattableString, StudyException> refuse)
{
    private static readonly TimeSpan Moment = TimeSpan.FromSeconds(1);

    public List<TimedRow> Place(List<WallTime> times)
    {
        var steps = times.Zip(times.Skip(1), (before, after) => (after.Local + after.Shift).CompareTo(before.Local + before.Shift)).ToList();
        int forward = steps.Count(step => step > 0), backward = steps.Count(step => step < 0);
        if (backward > forward)
        {
            times.Reverse();
        }

        // The hours of an American long day end at 1, 2, 2 on the clock of their starts, or at 1, 1, 2 on that of their ends.
        bool onClockOfEnd = times.Where(time => time is { IsEnd: true, Zone: { } zone } && zone.IsAmbiguousTime(time.Local) && !zone.IsAmbiguousTime(time.Local - Moment))
            .CountBy(time => (time.Local, time.Shift)).Any(same => same.Value > 1);
        List<TimedRow> timed = new(times.Count);
        HashSet<(DateTime, TimeSpan)> doubled = [];
        foreach (var time in times)
        {
            var offset = time.Offset ?? TimeSpan.Zero;
            if (time is { Offset: null, Zone: { } zone })
            {
                // A short day's hours end at 1, 2, 4 or at 1, 3, 4, and may have an empty row for the other.
                DateTime[] readings = !time.IsEnd ? [time.Local] : onClockOfEnd ? [time.Local, time.Local - Moment] : [time.Local - Moment, time.Local];
                bool mayBeSkipped = readings.Any(zone.IsInvalidTime);
                if (mayBeSkipped && (isMissing(time.Row) || (IsSpare(time, readings, times) && isFiller(time))))
                {
                    continue;
                }

                var local = readings.Where(reading => !zone.IsInvalidTime(reading)).Cast<DateTime?>().FirstOrDefault()
                    ?? throw refuse(time.Row, $"does not exist in {zone.Id}, where the clocks go forward, yet it has a value of its own: check the timezone");
                offset = zone.GetUtcOffset(local);
                if (zone.IsAmbiguousTime(local))
                {
                    // Without a mark, only the order of the rows tells the two apart: summer time comes first.
                    bool first = !time.IsRepeat && doubled.Add((local, time.Shift));
                    if (!first && !time.IsRepeat && Math.Min(forward, backward) > 1 + steps.Count / 10)
                    {
                        throw refuse(time.Row, $"comes twice as the clocks go back, and the rows are in no order that tells which is which: sort them, or write their offsets");
                    }

                    offset = first ? zone.GetAmbiguousTimeOffsets(local).Max() : zone.GetAmbiguousTimeOffsets(local).Min();
                }
            }

            var instant = new DateTimeOffset(time.Local, offset) + time.Shift;
            timed.Add(new(time.Row, (shownIn ?? time.Zone) is { } shown ? TimeZoneInfo.ConvertTime(instant, shown) : instant));
        }

        return timed;
    }

    /// <summary>An end on the edge of the skipped hour can be read either way, and is spare only if the file has the other edge too.</summary>
    private static bool IsSpare(WallTime time, DateTime[] readings, List<WallTime> times)
    {
        var zone = time.Zone!;
        bool IsOtherEdge(WallTime other) => other.Local == time.Local.AddHours(-1) && other.Shift == time.Shift;
        return zone.IsInvalidTime(readings[0]) && (readings.All(zone.IsInvalidTime) || times.Exists(IsOtherEdge));
    }
}
