using System.Diagnostics;
using System.Runtime.CompilerServices;
using Windfall.Grains;
using Windfall.Grains.Batches;
using Windfall.Grains.Hosting;
using Windfall.Grains.Messages;
using Windfall.Grains.Runs;
using Windfall.Markets;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;
using Windfall.Markets.Studies.Validation;

namespace Windfall.Library;

/// <summary>One run, from the client's side.</summary>
internal sealed class RunHandle(SiloConnection silos, string id, IStudyGrain grain)
{
    /// <summary>How often progress is reported. The end of a run is reported at once.</summary>
    private static readonly TimeSpan Refresh = TimeSpan.FromSeconds(0.25);

    /// <summary>How many reports in a row may show an obstacle. One that has just been cleared shows for a moment longer.</summary>
    private const int MostObstructedReports = 16;

    public string Id => id;

    public async Task StartAsync(Analysis analysis, LazyJson<Study> study, CancellationToken cancellation)
    {
        if (silos.Storage is null)
        {
            CheckFitToTravel(study);
        }

        RunRequest request = new((int)analysis, study, Numbers.Revision, Activity.Current?.Id);
        if (await silos.CallAsync(() => grain.StartAsync(request), cancellation) is { } refusal)
        {
            throw refusal.Open().ToException();
        }
    }

    /// <summary>Null if there is no such run.</summary>
    public async Task<RunStatus?> FindAsync(TimeSpan wait, CancellationToken cancellation) =>
        (await silos.CallAsync(() => grain.WatchAsync(wait), cancellation))?.Open();

    /// <summary>Waits until the run is done, or throws what ended it.</summary>
    public async Task<RunStatus> FollowAsync(Action<RunStatus> report, CancellationToken cancellation)
    {
        int obstructed = 0;
        while (true)
        {
            RunStatus status = await FindAsync(Refresh, cancellation) ?? throw Gone();
            obstructed = status.Obstacle is null ? 0 : obstructed + 1;
            report(status);
            switch (status)
            {
                case { State: RunState.Done }:
                    return status;
                case { Failure: { } failure }:
                    throw failure.ToException();
                case { State: RunState.Cancelled }:
                    throw new OperationCanceledException($"Run {id} was cancelled.");
                case { Obstacle: { } obstacle } when obstructed > MostObstructedReports:
                    throw new ClusterException($"Run {id} cannot be saved. {obstacle} It then carries on by itself, and 'windfall fetch {id}' gets it.");
            }
        }
    }

    public async Task<byte[]> GetSummaryAsync(CancellationToken cancellation) => await silos.CallAsync(grain.GetSummaryAsync, cancellation) ?? throw Gone();

    public async Task<Study> GetStudyAsync(CancellationToken cancellation) => (await silos.CallAsync(grain.GetStudyAsync, cancellation) ?? throw Gone()).Open();

    public Task CancelAsync(CancellationToken cancellation) => TellAsync(grain.CancelAsync, cancellation);

    public Task DeleteAsync(CancellationToken cancellation) => TellAsync(grain.DeleteAsync, cancellation);

    /// <summary>Every piece once, in order. A stream that breaks is opened again where it left off.</summary>
    public async IAsyncEnumerable<DetailRows> StreamDetailAsync(DetailLevel level, [EnumeratorCancellation] CancellationToken cancellation)
    {
        IAsyncEnumerator<BatchReply>? stream = null;
        int received = 0;
        try
        {
            while (await silos.CallAsync(NextAsync, cancellation) is { } reply)
            {
                received++;
                yield return reply.Failure is { } failure ? throw failure.Open().ToException() : reply.Result!.Open().Detail!;
            }
        }
        finally
        {
            stream?.DisposeAsync().AsTask().Ignore();
        }

        async Task<BatchReply?> NextAsync()
        {
            IAsyncEnumerator<BatchReply> open = stream ?? grain.StreamDetailAsync((int)level, received, cancellation).WithBatchSize(1).GetAsyncEnumerator(cancellation);
            stream = null;
            bool more = await open.MoveNextAsync();
            stream = open;
            return more ? open.Current : null;
        }
    }

    /// <summary>The silo checks every study, but a bad or huge one would not even survive the journey to a cluster.</summary>
    private static void CheckFitToTravel(LazyJson<Study> study)
    {
        if (StudyValidator.Check(study.Open(), Extensions.None) is { Count: > 0 } problems)
        {
            throw new StudyException(problems);
        }

        if (study.Json.Length > SiloSetup.LargestStudy)
        {
            throw new StudyException("study", $"with its data it takes {(study.Json.Length >> 20) + 1} MB, and a cluster takes less than {SiloSetup.LargestMessage >> 20} MB; "
                + "use fewer hours or sweep points, or run it without --cluster");
        }
    }

    private ClusterException Gone() => new($"Run {id} is no longer on the cluster.");

    private async Task TellAsync(Func<Task> call, CancellationToken cancellation) => await silos.CallAsync(
        async () =>
        {
            await call();
            return true;
        },
        cancellation);
}
