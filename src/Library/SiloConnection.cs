using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Windfall.Grains;
using Windfall.Grains.Clustering;
using Windfall.Grains.Hosting;
using Windfall.Grains.Messages;
using Windfall.Grains.Runs;
using Windfall.Grains.Storage;
using Windfall.Markets;

namespace Windfall.Library;

/// <summary>A way to the grains, embedded or clustered, whose calls ride out the loss of a silo.</summary>
internal sealed class SiloConnection(IGrainFactory grains, IHost? host = null, EmbeddedStorage? storage = null) : IAsyncDisposable
{
    private static readonly TimeSpan LongestOutage = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan LongestFault = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan StoppingTime = TimeSpan.FromSeconds(2);

    private bool _disposed;

    /// <summary>Null on a cluster.</summary>
    public EmbeddedStorage? Storage => storage;

    public static Task<SiloConnection> EmbedAsync(Extensions extensions, ILoggerProvider? logs, CancellationToken cancellation) => Task.Run(async () =>
    {
        EmbeddedStorage storage = new();
        IHost host = await EmbeddedSilo.StartAsync(new() { Extensions = extensions }, storage, logs, cancellation);
        return new SiloConnection(host.Services.GetRequiredService<IGrainFactory>(), host, storage);
    }, cancellation);

    public static Task<SiloConnection> ConnectAsync(ClusterAccess access, CancellationToken cancellation) => Task.Run(async () =>
    {
        IHost host = await ClusterClientHost.StartAsync(access, cancellation);
        return new SiloConnection(host.Services.GetRequiredService<IGrainFactory>(), host);
    }, cancellation);

    public RunHandle Run(string id) => new(this, id, grains.GetGrain<IStudyGrain>(id));

    /// <summary>The cluster's runs, oldest first.</summary>
    public async Task<IReadOnlyList<RunStatus>> ListAsync(CancellationToken cancellation)
    {
        string[] ids = await CallAsync(() => grains.Register().ListAsync(unfinishedOnly: false), cancellation);
        var statuses = new RunStatus?[ids.Length];
        await Parallel.ForAsync(0, ids.Length, cancellation, async (index, token) => statuses[index] = await Run(ids[index]).FindAsync(TimeSpan.Zero, token));
        return [.. statuses.OfType<RunStatus>()];
    }

    /// <summary>Repeats a call until it is answered.</summary>
    /// <exception cref="ClusterException">There was no answer for a minute.</exception>
    public async Task<T> CallAsync<T>(Func<Task<T>> call, CancellationToken cancellation)
    {
        Stopwatch outage = new();
        while (true)
        {
            ObjectDisposedException.ThrowIf(_disposed, typeof(Simulator));
            try
            {
                cancellation.ThrowIfCancellationRequested();
                return await call().WaitAsync(cancellation);
            }
            catch (Exception exception) when (!cancellation.IsCancellationRequested)
            {
                if (outage.Elapsed > LongestOutage)
                {
                    throw new ClusterException($"The cluster has not answered for {LongestOutage.TotalSeconds} s. Its runs carry on when its silos and Redis are back.", exception);
                }

                if (outage.Elapsed > LongestFault && !TransientFault.Explains(exception))
                {
                    throw new ClusterException($"A call to a silo keeps failing: {exception.Message}", exception);
                }

                outage.Start();
                await Task.Delay(Pause, cancellation);
            }
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (host is null || Interlocked.Exchange(ref _disposed, true))
        {
            return;
        }

        using CancellationTokenSource deadline = new(StoppingTime);
        await Task.Run(() => host.StopAsync(deadline.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.Run(host.Dispose).ConfigureAwait(false);
    }
}
