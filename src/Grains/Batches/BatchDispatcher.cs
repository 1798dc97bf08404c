using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using Windfall.Grains.Messages;
using Windfall.Grains.Telemetry;

namespace Windfall.Grains.Batches;

/// <summary>Has one run's batches computed anywhere in the cluster, and gives back each result once, in order.</summary>
internal sealed class BatchDispatcher(WorkerPool workers, string run, string? traceParent, ILogger log)
{
    private const int MostFaults = 3;
    private const int MostLosses = 8;

    /// <summary>Losses come thick and fast until a dead silo is voted out, so they end a run only after this long.</summary>
    private static readonly TimeSpan LongestOutage = TimeSpan.FromMinutes(3);

    /// <summary>How long a silo that failed a batch is passed over. It fails faster than the others compute, so it would get most batches.</summary>
    private static readonly TimeSpan Disfavour = TimeSpan.FromSeconds(30);

    private readonly ConcurrentDictionary<SiloAddress, int> _computed = new();
    private readonly ConcurrentDictionary<SiloAddress, long> _lastFaults = new();
    private long _sent;
    private int _retries;

    public int Retries => _retries;

    /// <summary>Batches computed, by the address of their silo.</summary>
    public IReadOnlyDictionary<string, int> Shares =>
        _computed.GroupBy(share => share.Key.Endpoint.ToString(), share => share.Value).ToDictionary(silo => silo.Key, silo => silo.Sum());

    /// <summary>The first batch in order that fails for good ends the sequence, whichever failed first in time.</summary>
    /// <param name="aheadPerWorker">Bounds the batches that are under way or wait for an earlier one, and so the memory.</param>
    public async IAsyncEnumerable<BatchResult> ComputeAsync(IEnumerable<Batch> batches, int aheadPerWorker, [EnumeratorCancellation] CancellationToken cancellation)
    {
        // Adding nothing makes the series show as zero until there is a retry.
        RunTelemetry.Retries.Add(0);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using IEnumerator<Batch> next = batches.GetEnumerator();
        Queue<Task<BatchResult>> window = [];
        try
        {
            while (true)
            {
                Task grown = workers.Grown;
                while (window.Count < aheadPerWorker * workers.Count && next.MoveNext())
                {
                    window.Enqueue(PersistAsync(new(next.Current), stop.Token));
                }

                if (!window.TryPeek(out Task<BatchResult>? first))
                {
                    yield break;
                }

                // Workers that are found meanwhile must not idle until a long batch ends.
                await Task.WhenAny(first, grown);
                if (first.IsCompleted)
                {
                    yield return await window.Dequeue();
                }
            }
        }
        finally
        {
            await stop.CancelAsync();
        }
    }

    private async Task<BatchResult> PersistAsync(LazyJson<Batch> batch, CancellationToken cancellation)
    {
        long turn = workers.TakeTurn();
        string? parent = RunTelemetry.Thin(traceParent, Interlocked.Increment(ref _sent));
        (int faults, int losses, Stopwatch outage) = (0, 0, new());
        HashSet<SiloAddress> failedOn = [];
        while (true)
        {
            Worker worker = await workers.RentAsync(turn, Shunned(failedOn), cancellation);
            (BatchReply? reply, string? loss) = await AttemptAsync(worker, new(Guid.NewGuid(), run, batch, worker.Remote, parent, workers.ReleaseStamp), cancellation);
            if (reply?.Result is { } result)
            {
                _computed.AddOrUpdate(worker.Silo, 1, (_, count) => count + 1);
                return result.Open();
            }

            Failure? failure = reply?.Failure?.Open();
            if (failure is { Kind: not FailureKind.Fault })
            {
                throw failure.ToException();
            }

            if (failure is not null)
            {
                failedOn.Add(worker.Silo);
                _lastFaults[worker.Silo] = Stopwatch.GetTimestamp();
            }

            outage.Start();
            if (failure is null ? ++losses >= MostLosses && outage.Elapsed > LongestOutage : ++faults >= MostFaults && !workers.HasSiloBesides(failedOn))
            {
                throw new ClusterException($"A batch failed {faults + losses} times, so the run stopped. The last cause was {failure?.Message ?? loss}");
            }

            parent = traceParent;
            Interlocked.Increment(ref _retries);
            RunTelemetry.Retries.Add(1);
            log.BatchRetried(run, worker.Silo.Endpoint, failure?.Message ?? loss);
            await Task.Delay(TimeSpan.FromSeconds(Math.Min(0.1 * losses * losses, 2)), cancellation);
        }
    }

    /// <summary>The silos that failed this batch, and unless that leaves none, those that lately failed another.</summary>
    private HashSet<SiloAddress> Shunned(HashSet<SiloAddress> failedOn)
    {
        HashSet<SiloAddress> doubtful = [.. failedOn, .. _lastFaults.Where(fault => Stopwatch.GetElapsedTime(fault.Value) < Disfavour).Select(fault => fault.Key)];
        return workers.HasSiloBesides(doubtful) ? doubtful : [.. failedOn];
    }

    private async Task<(BatchReply? Reply, string? Loss)> AttemptAsync(Worker worker, BatchOrder order, CancellationToken cancellation)
    {
        long sent = Stopwatch.GetTimestamp();
        BatchReply? reply = null;
        try
        {
            while (reply is null)
            {
                cancellation.ThrowIfCancellationRequested();
                reply = await worker.Grain.ComputeAsync(order).WaitAsync(cancellation);
            }

            if (reply.Release != order.Release)
            {
                if (workers.Bar(worker.Silo))
                {
                    log.SiloBarred(worker.Silo.Endpoint, reply.Release ?? "an earlier one", workers.ReleaseStamp);
                }

                return (null, "a silo of another release.");
            }

            // Reading a remote result is part of what a batch costs this silo.
            reply.Result?.Open();
            RunTelemetry.RecordCoordination(Stopwatch.GetElapsedTime(sent) - reply.Held, worker.Remote);
            return (reply, null);
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            workers.Suspend(worker);
            return (null, Failure.Of(exception).Message);
        }
        finally
        {
            if (reply is null)
            {
                worker.Grain.DropAsync(order.Ticket).Ignore();
            }

            workers.Return(worker);
        }
    }
}
