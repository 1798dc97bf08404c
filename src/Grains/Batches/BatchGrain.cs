using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Windfall.Grains.Hosting;
using Windfall.Grains.Messages;
using Windfall.Grains.Runs;
using Windfall.Grains.Telemetry;

namespace Windfall.Grains.Batches;

/// <summary>Computes batches with its own actor grains, off its turn so that it can always answer.</summary>
[Reentrant, WorkerPlacement, GrainType("worker")]
internal sealed class BatchGrain(StudyCache studies, SiloSettings settings, ILogger<BatchGrain> log) : Grain, IBatchGrain
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    /// <summary>An order that nobody has asked about for this long has lost its study grain.</summary>
    private static readonly TimeSpan Lease = TimeSpan.FromSeconds(10);

    private readonly Dictionary<Guid, Job> _jobs = [];
    private Task _last = Task.CompletedTask;
    private ComputeBatch? _compute;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _compute = settings.FindActors(GrainFactory, this.GetPrimaryKeyString());
        if (settings.Clustered)
        {
            this.RegisterGrainTimer(DropForgottenAsync, new GrainTimerCreationOptions(Patience, Patience) { Interleave = true });
        }

        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        Task.WhenAll(_jobs.Keys.ToList().Select(DropAsync));

    public Task<int> CountCoresAsync() => Task.FromResult(settings.Cores);

    public async Task<BatchReply?> ComputeAsync(BatchOrder order)
    {
        if (!_jobs.TryGetValue(order.Ticket, out Job? job))
        {
            _jobs[order.Ticket] = job = Enqueue(order);
        }

        job.Asked = Stopwatch.GetTimestamp();
        await ((Task)job.Reply).WaitAsync(Patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (!job.Reply.IsCompleted)
        {
            return null;
        }

        _jobs.Remove(order.Ticket);
        return await job.Reply;
    }

    public Task DropAsync(Guid ticket) => _jobs.Remove(ticket, out Job? job) ? job.Stop.CancelAsync() : Task.CompletedTask;

    private Task DropForgottenAsync() =>
        Task.WhenAll(_jobs.Where(job => Stopwatch.GetElapsedTime(job.Value.Asked) > Lease).ToList().Select(job => DropAsync(job.Key)));

    private Job Enqueue(BatchOrder order)
    {
        (Task before, long arrived, CancellationTokenSource stop) = (_last, Stopwatch.GetTimestamp(), new());
        Task<BatchReply> reply = Task.Run(async () =>
        {
            await Task.WhenAny(before);
            return await ReplyAsync(order, arrived, stop.Token);
        });
        _last = reply;
        return new(reply, stop);
    }

    /// <summary>What the batch itself causes is a reply. An exception tells the caller that the batch was lost.</summary>
    private async Task<BatchReply> ReplyAsync(BatchOrder order, long arrived, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using Activity? span = RunTelemetry.StartSpan("batch", order.Run, order.TraceParent);
        try
        {
            if (order.Release != settings.ReleaseStamp)
            {
                throw new ClusterException($"a silo of another release of Windfall, {settings.ReleaseStamp}. Use one release throughout.");
            }

            PreparedStudy study = await studies.GetAsync(order.Run);
            long began = Stopwatch.GetTimestamp();
            LazyJson<BatchResult> result = new(await _compute!(study, BatchCheck.Open(order.Batch, study), cancellation));
            RunTelemetry.BatchDuration.Record(Stopwatch.GetElapsedTime(began).TotalSeconds);
            TimeSpan held = Stopwatch.GetElapsedTime(arrived);
            return new(order.Remote ? result.Seal() : result, null, held, settings.ReleaseStamp);
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested && !TransientFault.Explains(exception))
        {
            var failure = Failure.Of(exception);
            span?.SetStatus(ActivityStatusCode.Error, failure.Kind.ToString());
            if (failure.Kind == FailureKind.Fault)
            {
                log.BatchFaulted(exception, order.Run);
            }

            return new(null, new(failure), Stopwatch.GetElapsedTime(arrived), settings.ReleaseStamp);
        }
    }

    private sealed record Job(Task<BatchReply> Reply, CancellationTokenSource Stop)
    {
        public long Asked { get; set; }
    }
}
