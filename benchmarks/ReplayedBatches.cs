using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Windfall.Grains.Hosting;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Studies;

namespace Windfall.Benchmarks;

/// <summary>Computes batches once and times them. Afterwards a worker waits for that long and gives the same result, which takes no core.</summary>
/// <param name="areAlike">Whether one batch may stand for all that differ only in which scenarios they hold, as in a long run.</param>
internal sealed class ReplayedBatches(bool areAlike)
{
    private readonly ConcurrentDictionary<string, (BatchResult Result, TimeSpan Time)> _known = new();
    private long _waitedTicks;
    private int _replayed;

    /// <summary>How many times its usual time a batch takes.</summary>
    public int Stretch { get; set; } = 1;

    /// <summary>For a silo of one core. A batch's time is that of the clock or of the processor, whichever is less, so other programs add nothing.</summary>
    public ComputeBatch Recording(ComputeBatch real) => async (study, batch, cancellation) =>
    {
        (long began, TimeSpan used) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
        var result = await real(study, batch, cancellation);
        _known[KeyOf(batch)] = (result, new[] { Stopwatch.GetElapsedTime(began), Environment.CpuUsage.TotalTime - used }.Min());
        return result;
    };

    public ComputeBatch Replaying => async (_, batch, cancellation) =>
    {
        var (result, time) = _known[KeyOf(batch)];
        await Task.Delay(Stretch * time, cancellation);
        Interlocked.Add(ref _waitedTicks, Stretch * time.Ticks);
        Interlocked.Increment(ref _replayed);
        return result with { Index = batch.Index };
    };

    /// <summary>What was replayed since the last call.</summary>
    public (int Batches, TimeSpan Work) TakeCount() => (Interlocked.Exchange(ref _replayed, 0), new(Interlocked.Exchange(ref _waitedTicks, 0)));

    /// <summary>The first batch is never like the others, since it alone reports the merit order.</summary>
    private string KeyOf(Batch batch) => JsonSerializer.Serialize(areAlike ? batch with { Index = Math.Min(batch.Index, 1), Scenarios = new(0, batch.Scenarios.Count) } : batch, WindfallJson.Compact);
}
