using System.Diagnostics;
using System.Diagnostics.Metrics;
using Windfall.Grains.Telemetry;

namespace Windfall.Grains.Actors;

internal enum Phase
{
    Bids,
    Clearing,
    Settlement,
}

/// <summary>
/// Times the phases of one batch. They alternate thousands of times, so each is reported as one span, from its first
/// start to its last end, with the time really spent in it as a tag.
/// </summary>
internal sealed class PhaseTelemetry : IDisposable
{
    private static readonly ActivitySource Source = new("Windfall");
    private static readonly Meter Meter = new("Windfall");
    private static readonly Histogram<double> SolveTime = Meter.CreateHistogram<double>(
        "windfall.clearing.duration", "s", "The mean time to clear one hour, over one call to the market operator.",
        advice: new() { HistogramBucketBoundaries = [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.01, 0.1, 1, 10, 100] });

    private static readonly string[] Names = ["bids", "clearing", "settlement"];

    private readonly DateTimeOffset _began = DateTimeOffset.UtcNow;
    private readonly long _beganTicks = Stopwatch.GetTimestamp();
    private readonly (TimeSpan First, TimeSpan Last, TimeSpan Busy, int Calls)[] _phases = new (TimeSpan, TimeSpan, TimeSpan, int)[Names.Length];

    public Timing Time(Phase phase) => new(this, phase, null, 0, Stopwatch.GetElapsedTime(_beganTicks));

    public Timing TimeClearing(string design, long clearings) => new(this, Phase.Clearing, design, clearings, Stopwatch.GetElapsedTime(_beganTicks));

    public void Dispose()
    {
        foreach (var (name, (first, last, busy, calls)) in Names.Zip(_phases).Where(phase => phase.Second.Calls > 0))
        {
            using var span = Source.StartActivity(name, ActivityKind.Internal, parentContext: default, startTime: _began + first);
            span?.SetTag(RunTelemetry.RunTag, span.Parent?.GetTagItem(RunTelemetry.RunTag));
            span?.SetTag("windfall.busy_seconds", busy.TotalSeconds).SetTag("windfall.calls", calls).SetEndTime((_began + last).UtcDateTime);
        }
    }

    internal readonly struct Timing(PhaseTelemetry owner, Phase phase, string? design, long clearings, TimeSpan start) : IDisposable
    {
        public void Dispose()
        {
            var end = Stopwatch.GetElapsedTime(owner._beganTicks);
            ref var sum = ref owner._phases[(int)phase];
            sum = (sum.Calls == 0 ? start : sum.First, end, sum.Busy + (end - start), sum.Calls + 1);
            if (design is not null)
            {
                SolveTime.Record((end - start).TotalSeconds / clearings, new KeyValuePair<string, object?>("windfall.design", design));
            }
        }
    }
}
