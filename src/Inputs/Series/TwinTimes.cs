namespace Windfall.Inputs.Series;

/// <summary>What a second column of times tells of the first: which end of their periods they mark, and their offset from UTC.</summary>
/// <param name="zone">That of the first column, if it is known.</param>
internal sealed class TwinTimes(TimeColumns twin, DateOrder order, TimeZoneInfo? zone, TimeZoneInfo? given)
{
    /// <summary>The widest offset, and one period.</summary>
    public static readonly TimeSpan LongestLead = TimeSpan.FromHours(15);

    private static readonly TimeSpan OffsetStep = TimeSpan.FromMinutes(15);

    /// <summary>A twin that names no zone is the local time, which is what <c>timezone</c> names.</summary>
    private readonly TimeZoneInfo? _twinsZone = twin.ZoneName is { } name ? TimeZones.Find(name) : zone == given ? null : given;

    /// <summary>For times whose own header does not say. They are the twin's instants, unless both zones show them a period apart.</summary>
    public Stamps? StampsOf(List<WallTime> times)
    {
        var first = times[0];
        var own = first.Offset ?? first.Zone?.GetUtcOffset(first.Local);
        var lead = first.Local - own - InstantOf(first.Row);
        return twin.Stamps is null || lead is null || lead == TimeSpan.Zero ? twin.Stamps
            : lead.Value.Duration() == StepOf(times) ? (lead > TimeSpan.Zero ? Stamps.End : Stamps.Start)
            : twin.Stamps;
    }

    /// <summary>For times that have no zone: each at the offset that makes it the twin's instant. Null if the twin has none either.</summary>
    public List<WallTime>? WithOffsets(List<WallTime> times, Stamps stamps)
    {
        var apart = (twin.Stamps ?? stamps) == stamps ? TimeSpan.Zero : StepOf(times) * (stamps == Stamps.End ? 1 : -1);
        var placed = times.ConvertAll(time => time with { Offset = time.Local - (InstantOf(time.Row) + apart) });
        return placed.TrueForAll(time => time.Offset is { TotalHours: >= -14 and <= 14 } offset && offset.Ticks % OffsetStep.Ticks == 0)
            ? placed
            : null;
    }

    private static TimeSpan StepOf(List<WallTime> times) => times.Zip(times.Skip(1), (before, time) => (time.Local - before.Local).Duration())
        .Where(step => step > TimeSpan.Zero).DefaultIfEmpty(TimeSpan.FromHours(1)).Min();

    /// <returns>In UTC; null if the twin's zone is not known, or leaves this hour in doubt.</returns>
    private DateTime? InstantOf(int row)
    {
        if (twin.Read(row) is not { } time || time.Local(order) is not { } local)
        {
            return null;
        }

        return local - (time.Offset ?? (_twinsZone?.IsAmbiguousTime(local) == false ? _twinsZone.GetUtcOffset(local) : null));
    }
}
