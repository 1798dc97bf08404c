using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Numerics;

namespace Windfall.Grains.Telemetry;

/// <summary>The spans and measurements of runs and batches. They cost next to nothing until somebody listens.</summary>
internal static class RunTelemetry
{
    public const string Name = "Windfall";
    public const string RunTag = "windfall.run.id";

    private const int TracedPerDoubling = 32;

    private static readonly ActivitySource Source = new(Name);
    private static readonly InstrumentAdvice<double> Seconds = new() { HistogramBucketBoundaries = [0.0001, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 10, 100] };

    public static Meter Meter { get; } = new(Name);

    public static Counter<long> Retries { get; } = Meter.CreateCounter<long>("windfall.batch.retries", "{batch}", "Batches that were lost or failed, and were tried again.");

    public static Histogram<double> BatchDuration { get; } = Timer("windfall.batch.duration", "The time to compute a batch.");

    public static Histogram<double> MergeDuration { get; } = Timer("windfall.batch.merge", "The time to merge a batch's result, which a run does one at a time.");

    private static Histogram<double> Coordination { get; } = Timer("windfall.batch.coordination", "A batch's round trip, less its time in the worker.");

    /// <summary>Parents travel in our own messages: Orleans' propagation would add spans for every grain call.</summary>
    public static Activity? StartSpan(string name, string run, string? traceParent)
    {
        ActivityContext.TryParse(traceParent, null, isRemote: true, out ActivityContext parent);
        return Source.StartActivity(name, ActivityKind.Internal, parent)?.SetTag(RunTag, run);
    }

    public static string? ValidParent(string? traceParent) => ActivityContext.TryParse(traceParent, null, out _) ? traceParent : null;

    /// <summary>
    /// The parent for a run's n-th batch. The first batches are all traced, and later ones ever more thinly, so that
    /// a trace grows with the logarithm of the work.
    /// </summary>
    public static string? Thin(string? traceParent, long batch)
    {
        long stride = Math.Max(1, (1L << BitOperations.Log2((ulong)batch)) / TracedPerDoubling);
        return traceParent is null || batch % stride == 0 ? traceParent : $"{traceParent[..^2]}00";
    }

    public static void RecordCoordination(TimeSpan time, bool remote) =>
        Coordination.Record(time.TotalSeconds, new KeyValuePair<string, object?>("windfall.worker", remote ? "remote" : "local"));

    private static Histogram<double> Timer(string name, string description) => Meter.CreateHistogram(name, "s", description, null, Seconds);
}
