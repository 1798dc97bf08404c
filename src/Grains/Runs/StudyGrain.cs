using System.Runtime.CompilerServices;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using Orleans.Placement;
using Windfall.Grains.Batches;
using Windfall.Grains.Clustering;
using Windfall.Grains.Hosting;
using Windfall.Grains.Messages;
using Windfall.Grains.Storage;
using Windfall.Grains.Telemetry;

namespace Windfall.Grains.Runs;

/// <summary>Owns a run's life. The work itself is a <see cref="StudyRun"/>, which carries on wherever this grain next wakes.</summary>
[Reentrant, RandomPlacement, GrainType("study")]
internal sealed class StudyGrain(RunStore store, StudyCache studies, WorkerPool workers, SiloSettings settings, ILocalSiloDetails silo, ILogger<StudyGrain> log)
    : Grain, IStudyGrain, IDisposable
{
    private const int DetailAheadPerWorker = 2;
    private static readonly TimeSpan LongestWatch = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Glance = TimeSpan.FromSeconds(0.1);

    private StoredRun _stored = null!;
    private RunStatus? _status;
    private StudyRun? _run;
    private Task _working = Task.CompletedTask;
    private Task? _admission;

    private string Id => this.GetPrimaryKeyString();

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _stored = store.Open(Id);
        _status = RunId.IsValid(Id) ? await _stored.Status.ReadAsync() : null;
        if (_status is { State: RunState.Running })
        {
            _working = WorkAsync(_status with { Recoveries = _status.Recoveries + 1, Revision = Numbers.Revision });
        }
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _run?.Suspend();
        return _working.WaitAsync(cancellationToken);
    }

    public async Task<LazyJson<Failure>?> StartAsync(RunRequest request)
    {
        try
        {
            if (_status is null)
            {
                await (_admission is { IsCompleted: false } ? _admission : _admission = AdmitAsync(request));
            }

            if (settings.Clustered)
            {
                await GrainFactory.Register().AddAsync(Id);
            }

            return null;
        }
        catch (Exception refusal) when (RedisRoom.IsLacking(refusal))
        {
            await DeleteAsync();
            return new(new Failure(FailureKind.Fault, RedisRoom.Full));
        }
        catch (Exception refusal) when (!TransientFault.Explains(refusal))
        {
            return new(Failure.Of(refusal));
        }
    }

    public async Task<LazyJson<RunStatus>?> WatchAsync(TimeSpan wait)
    {
        await AwaitEndAsync(TimeSpan.FromTicks(Math.Clamp(wait.Ticks, 0, LongestWatch.Ticks)));
        return (_run?.Status ?? _status) is { } status ? new(status) : null;
    }

    public async Task CancelAsync()
    {
        await StopAsync();
        if (_run is null && _status is { State: RunState.Running })
        {
            throw new OrleansException("The run is moving to another silo.");
        }
    }

    public async Task DeleteAsync()
    {
        await StopAsync();

        // A run that still waits for room to save itself would wait for this very deletion.
        _run?.Suspend();
        await _working;
        await _stored.ClearAsync();
        _status = null;
        studies.Remove(Id);
        try
        {
            await (settings.Clustered ? GrainFactory.Register().RemoveAsync(Id) : Task.CompletedTask);
        }
        catch (OrleansException exception) when (RedisRoom.IsLacking(exception))
        {
            // An id without a status is never shown.
        }

        DeactivateOnIdle();
    }

    public Task<LazyJson<Study>?> GetStudyAsync() => _stored.Study.ReadAsync();

    public Task<byte[]?> GetSummaryAsync() => _stored.Summary.ReadAsync();

    public async IAsyncEnumerable<BatchReply> StreamDetailAsync(int level, int skip, [EnumeratorCancellation] CancellationToken cancellation)
    {
        PreparedStudy study = await studies.GetAsync(Id);
        BatchDispatcher dispatcher = new(workers, Id, _status?.TraceParent, log);
        await using IAsyncEnumerator<BatchResult> results = dispatcher
            .ComputeAsync(DetailPlan.Batches(study, (DetailLevel)level).Skip(skip), DetailAheadPerWorker, cancellation).GetAsyncEnumerator(cancellation);
        while (await Task.Run(() => NextDetailAsync(results), CancellationToken.None) is { } reply)
        {
            yield return reply;
        }
    }

    public void Dispose() => _run?.Suspend();

    private static async Task<BatchReply?> NextDetailAsync(IAsyncEnumerator<BatchResult> results)
    {
        try
        {
            return await results.MoveNextAsync() ? new BatchReply(new LazyJson<BatchResult>(results.Current), null, TimeSpan.Zero) : null;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            return new(null, new(Failure.Of(exception)), TimeSpan.Zero);
        }
    }

    private async Task AwaitEndAsync(TimeSpan longest) =>
        await _working.WaitAsync(longest).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

    /// <summary>Cancels the work, and waits until its end is stored or cannot be.</summary>
    private async Task StopAsync()
    {
        _run?.Cancel();
        while (_run is { Status.Obstacle: null })
        {
            await AwaitEndAsync(Glance);
        }
    }

    private async Task AdmitAsync(RunRequest request)
    {
        if (!RunId.IsValid(Id) || !Enum.IsDefined((Analysis)request.Analysis))
        {
            throw new ClusterException("The silo was sent a request that it does not understand.");
        }

        if (request.Revision != Numbers.Revision)
        {
            throw new ClusterException("The cluster runs a release of Windfall that would give other numbers. Use one release throughout.");
        }

        PreparedStudy study = await studies.AdmitAsync(Id, request.Study);
        RunStatus status = new()
        {
            Run = Id,
            Name = study.Study.Name,
            Command = (Analysis)request.Analysis,
            Revision = Numbers.Revision,
            Started = DateTimeOffset.UtcNow,
            TraceParent = RunTelemetry.ValidParent(request.TraceParent),
        };
        await _stored.Study.WriteAsync(request.Study);
        await _stored.Status.WriteAsync(status);
        _working = WorkAsync(_status = status);
    }

    private async Task WorkAsync(RunStatus status)
    {
        DelayDeactivation(TimeSpan.MaxValue);
        StudyRun run = _run = new(status with { Coordinator = silo.SiloAddress.Endpoint.ToString() }, _stored, studies, workers, settings.CheckpointInterval, log);
        try
        {
            _status = await Task.Run(run.RunAsync);
            DelayDeactivation(TimeSpan.Zero);
        }
        catch (OperationCanceledException)
        {
            // The next activation reads what has become of the run.
            log.RunSuspended(Id);
            DeactivateOnIdle();
        }
        finally
        {
            _run = null;
            run.Dispose();
        }
    }
}
