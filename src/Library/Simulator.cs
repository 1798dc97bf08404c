using System.Text.Json;
using Windfall.Grains;
using Windfall.Grains.Clustering;
using Windfall.Grains.Runs;
using Windfall.Markets;
using Windfall.Markets.Designs;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Library;

/// <summary>
/// Runs studies, on a silo within this process or on a cluster; the numbers are the same. Keep one for many studies,
/// which may run at once.
/// </summary>
/// <remarks>
/// A study that cannot be used throws <see cref="StudyException"/>, a market that cannot be cleared
/// <see cref="ClearingException"/>, a study that is too large <see cref="OutOfMemoryException"/>, and any other failure <see cref="ClusterException"/>.
/// </remarks>
public sealed class Simulator : IAsyncDisposable
{
    private static readonly TimeSpan TidyingTime = TimeSpan.FromSeconds(5);

    private readonly SiloConnection _silos;

    private Simulator(SiloConnection silos) => _silos = silos;

    /// <summary>Starts a silo within this process. It uses every core and opens no port.</summary>
    /// <param name="extensions">Strategies and designs of your own that studies may name.</param>
    public static async Task<Simulator> StartAsync(Extensions? extensions = null, CancellationToken cancellation = default) =>
        new(await SiloConnection.EmbedAsync(extensions ?? Extensions.None, logs: null, cancellation).ConfigureAwait(false));

    /// <summary>Connects to a cluster of <c>windfall-silo</c> processes.</summary>
    /// <remarks>A Redis with TLS of its own is reached with the files in WINDFALL_REDIS_CA, WINDFALL_REDIS_CERT and WINDFALL_REDIS_KEY.</remarks>
    /// <param name="redisConnection">What the silos were given as <c>--cluster</c>.</param>
    /// <param name="certificates">Needed if the silos use mutual TLS.</param>
    /// <exception cref="FormatException">The connection is not a Redis address.</exception>
    /// <exception cref="ClusterException">The cluster cannot be reached.</exception>
    public static async Task<Simulator> ConnectAsync(string redisConnection, ClusterCertificates? certificates = null, CancellationToken cancellation = default) =>
        new(await SiloConnection.ConnectAsync(new(RedisAddress.Parse(redisConnection).With(TlsFiles.From("redis")), certificates), cancellation).ConfigureAwait(false));

    /// <summary>The Monte Carlo study.</summary>
    public Task<StudyResult<RunPoint>> RunAsync(Study study, IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default) =>
        AnalyseAsync<RunPoint>(Analysis.Run, study, progress, cancellation);

    /// <summary>Each player's best deviation and its gain.</summary>
    public Task<StudyResult<IncentivesPoint>> IncentivesAsync(Study study, IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default) =>
        AnalyseAsync<IncentivesPoint>(Analysis.Incentives, study, progress, cancellation);

    /// <summary>Lets all players respond to each other.</summary>
    public Task<StudyResult<EquilibriumPoint>> EquilibriumAsync(Study study, IProgress<StudyProgress>? progress = null, CancellationToken cancellation = default) =>
        AnalyseAsync<EquilibriumPoint>(Analysis.Equilibrium, study, progress, cancellation);

    public ValueTask DisposeAsync() => _silos.DisposeAsync();

    /// <summary>On the thread pool, so that the caller's synchronisation context plays no part.</summary>
    private Task<StudyResult<TPoint>> AnalyseAsync<TPoint>(Analysis analysis, Study study, IProgress<StudyProgress>? progress, CancellationToken cancellation)
        where TPoint : PointResult
    {
        ArgumentNullException.ThrowIfNull(study);
        return Task.Run(async () => JsonSerializer.Deserialize<StudyResult<TPoint>>(await SummariseAsync(analysis, study, progress, cancellation), WindfallJson.Compact)!, cancellation);
    }

    private async Task<byte[]> SummariseAsync(Analysis analysis, Study study, IProgress<StudyProgress>? progress, CancellationToken cancellation)
    {
        RunHandle run = _silos.Run(RunId.New());
        try
        {
            await run.StartAsync(analysis, new(study), cancellation);
            await run.FollowAsync(status => progress?.Report(new(status.Step, status.StepLabel ?? "", status.Fraction, status.Welfare)), cancellation);
            return await run.GetSummaryAsync(cancellation);
        }
        finally
        {
            // The caller never learns the run's id, so nobody could come back for it.
            using CancellationTokenSource deadline = new(TidyingTime);
            await run.DeleteAsync(deadline.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
