using System.Numerics;

namespace Windfall.Markets.Cases;

/// <summary>How many periods and scenarios of a case are worked on at once.</summary>
internal sealed class WorkSizes
{
    private const int CellsPerTile = 4_000_000;
    private const int BidsPerStretch = 100_000;
    private const int LinkedSpan = 168;

    private readonly HorizonCalendar _horizons;

    public WorkSizes(PreparedCase prepared)
    {
        _horizons = prepared.Horizons;

        // A linear program gains from the last horizon's basis, and a search over whole numbers does not.
        SpanPeriods = prepared.IsLinked ? prepared.HorizonPeriods * (prepared.Costs.HasWholeNumbers ? 1 : Math.Max(LinkedSpan / prepared.HorizonPeriods, 1))
            : prepared.Costs.Clearing > 2000 && prepared.Costs.IsOneLargeProgram ? 12
            : prepared.Costs.Clearing > 20_000 ? 1 : prepared.Costs.Clearing > 2000 ? 4 : 24;
        WholePeriods = prepared.IsLinked ? SpanPeriods : 24;
        StretchPeriods = Math.Max(BidsPerStretch / Math.Max(prepared.Participants.Count, 1) / WholePeriods, 1) * WholePeriods;
        int Width(int periods) => Math.Clamp(FloorToPowerOfTwo((double)CellsPerTile / periods / prepared.Metrics.Count), 16, 1024);
        (NarrowTile, WideTile) = (Width(periods: Math.Max(prepared.HorizonPeriods, 24)), Width(periods: 4));
    }

    /// <summary>Solvers start afresh at every multiple of this period, so that a span's answer never depends on what came before it.</summary>
    public int SpanPeriods { get; }

    /// <summary>Periods may be cut at any multiple of this, which is one of the span.</summary>
    public int WholePeriods { get; }

    /// <summary>The most periods whose bids are held at once.</summary>
    public int StretchPeriods { get; }

    /// <summary>As many scenarios as leave room for a whole day of each.</summary>
    public int NarrowTile { get; }

    /// <summary>As many scenarios as leave room for a few periods of each.</summary>
    public int WideTile { get; }

    /// <summary>
    /// Whether solvers start afresh with a period: with each span, and with a batch's periods wherever in a span they begin.
    /// </summary>
    public bool StartsAfresh(int period, Interval ofBatch) => period == ofBatch.First || _horizons.Begins(period, SpanPeriods);

    /// <param name="periods">From the start of one.</param>
    public IEnumerable<Interval> Spans(Interval periods) => _horizons.Groups(periods, SpanPeriods);

    public static int FloorToPowerOfTwo(double value) => 1 << BitOperations.Log2((uint)Math.Clamp(value, 1, 1 << 30));
}
