using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Windfall.Grains.Actors.Participants;
using Windfall.Grains.Batches;
using Windfall.Grains.Clustering;
using Windfall.Grains.Messages;
using Windfall.Grains.Storage;
using Windfall.Grains.Telemetry;

namespace Windfall.Grains.Runs;

/// <summary>One stint of work on a run, off the study grain's turn: from the stored checkpoint to a stored outcome.</summary>
internal sealed class StudyRun(RunStatus begun, StoredRun stored, StudyCache studies, WorkerPool workers, TimeSpan checkpointInterval, ILogger log) : IDisposable
{
    /// <summary>A run that keeps losing its silo without getting anywhere is what brings the silos down.</summary>
    private const int MostFruitlessRecoveries = 10;

    /// <summary>The pause after a checkpoint is at least this many times its cost, which bounds the cost for a huge study.</summary>
    private const int PausePerCheckpointCost = 20;

    private static readonly TimeSpan StoragePause = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stop = new();
    private readonly CancellationTokenSource _suspend = new();
    private volatile ExperimentRunner? _tallies;
    private volatile string? _obstacle;

    public RunStatus Status => (_tallies?.Describe(begun) ?? begun) with { Obstacle = _obstacle };

    /// <summary>Ends the run for good.</summary>
    public void Cancel() => _stop.CancelAsync().Ignore();

    /// <summary>Stops this stint, for another silo to carry on.</summary>
    public void Suspend()
    {
        _suspend.CancelAsync().Ignore();
        Cancel();
    }

    /// <summary>Gives the final status once it is stored.</summary>
    /// <exception cref="OperationCanceledException">The run was suspended.</exception>
    public async Task<RunStatus> RunAsync()
    {
        using Activity? span = RunTelemetry.StartSpan("study", begun.Run, begun.TraceParent);
        log.RunStarted(begun.Run, begun.Command, begun.Recoveries);
        RunStatus ended;
        try
        {
            byte[] summary = await AnalyseAsync(span?.Id ?? begun.TraceParent, _stop.Token);
            await InsistAsync(() => SaveAsync(stored.Summary, summary), _suspend.Token);
            ended = Status with { State = RunState.Done };
        }
        catch (Exception exception)
        {
            _suspend.Token.ThrowIfCancellationRequested();
            ended = _stop.IsCancellationRequested
                ? Status with { State = RunState.Cancelled }
                : Status with { State = RunState.Failed, Failure = Failure.Of(exception) };
            span?.SetStatus(ActivityStatusCode.Error, ended.State.ToString());
        }

        ended = ended with { Finished = DateTimeOffset.UtcNow, Obstacle = null };
        await InsistAsync(() => SaveAsync(stored.Status, ended), _suspend.Token);
        log.RunEnded(begun.Run, ended.State, ended.Retries);
        return ended;
    }

    public void Dispose()
    {
        _stop.Dispose();
        _suspend.Dispose();
    }

    private async Task<byte[]> AnalyseAsync(string? traceParent, CancellationToken cancellation)
    {
        (PreparedStudy? study, Checkpoint? saved) = (null, null);
        await InsistAsync(async () => (study, saved) = (await studies.GetAsync(begun.Run), await RecoverAsync()), cancellation);

        ExperimentRunner tallies = _tallies = new(study!, saved!, new(workers, begun.Run, traceParent, log), new(begun.Run));
        using CancellationTokenSource over = new();
        Task saving = KeepSavingAsync(tallies, over.Token);
        try
        {
            // No solver can be stopped during its presolve, so cancellation does not wait for the analysis.
            Task<byte[]> Analyse() =>
                Analyses.RunAsync(begun.Command, study!, tallies, ParticipantKinds.Declare, tallies.Games, cancellation);
            byte[] summary = await Task.Run(Analyse, cancellation).WaitAsync(cancellation);
            tallies.Finish();
            return summary;
        }
        finally
        {
            await over.CancelAsync();
            await saving;
        }
    }

    private async Task<Checkpoint> RecoverAsync()
    {
        Checkpoint saved = await stored.Checkpoint.ReadAsync() ?? Checkpoint.Empty;
        if (saved.Recoveries >= MostFruitlessRecoveries)
        {
            throw new ClusterException($"The run lost its silo {saved.Recoveries} times without finishing a batch. The silos may be short of memory.");
        }

        if (begun.Recoveries > 0)
        {
            await SaveAsync(stored.Status, begun);
            await SaveAsync(stored.Checkpoint, saved with { Recoveries = saved.Recoveries + 1 });
        }

        return saved;
    }

    /// <summary>Saves every few seconds, and once more if the run is stopped. The work goes on while the storage is away.</summary>
    private async Task KeepSavingAsync(ExperimentRunner tallies, CancellationToken over)
    {
        Checkpoint? unsaved = null;
        (TimeSpan cost, int taken) = (TimeSpan.Zero, 0);
        for (bool last = false; !last;)
        {
            await Task.Delay(TimeSpan.FromTicks(Math.Max(checkpointInterval.Ticks, cost.Ticks * PausePerCheckpointCost)), over)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            last = over.IsCancellationRequested;
            if (last && !_stop.IsCancellationRequested)
            {
                return;
            }

            try
            {
                long began = Stopwatch.GetTimestamp();
                unsaved = tallies.TakeCheckpoint() ?? unsaved;

                // The first checkpoint is slow only because its code is cold.
                cost = taken++ == 0 ? TimeSpan.Zero : Stopwatch.GetElapsedTime(began);
                if (unsaved is not null)
                {
                    await SaveAsync(stored.Checkpoint, unsaved);
                    unsaved = null;
                }
            }
            catch (Exception exception) when (TransientFault.Explains(exception))
            {
                log.StorageAway(begun.Run, RedisRoom.IsLacking(exception) ? RedisRoom.Full : exception.Message);
            }
        }
    }

    /// <exception cref="OperationCanceledException">The run has ended or been deleted elsewhere, so this stint is suspended.</exception>
    private async Task SaveAsync<T>(StorageSlot<T> slot, T value)
        where T : class
    {
        if (!await stored.TryWriteAsync(() => slot.WriteAsync(value)))
        {
            Suspend();
            throw new OperationCanceledException(_suspend.Token);
        }
    }

    private async Task InsistAsync(Func<Task> useStorage, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                await useStorage();
                _obstacle = null;
                return;
            }
            catch (Exception exception) when (TransientFault.Explains(exception))
            {
                _obstacle = RedisRoom.IsLacking(exception) ? RedisRoom.Full : null;
                log.StorageAway(begun.Run, _obstacle ?? exception.Message);
                await Task.Delay(StoragePause, cancellation);
            }
        }
    }
}
