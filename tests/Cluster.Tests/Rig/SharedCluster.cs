namespace Windfall.Cluster.Tests.Rig;

/// <summary>A cluster for tests that take turns. A silo that outlives one test serves the next, since its start costs more than most tests.</summary>
public sealed class SharedCluster : IAsyncLifetime
{
    private Task<LocalCluster>? _cluster;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync() => await (_cluster is { IsCompletedSuccessfully: true } ? (await _cluster).DisposeAsync() : default);

    /// <summary>The cluster with this many silos, no others in its membership, and no runs.</summary>
    internal async Task<LocalCluster> WithAsync(int silos)
    {
        LocalCluster cluster = await (_cluster ??= LocalCluster.StartAsync(0));
        cluster.Brake.Release();
        await cluster.LeaveAsync();
        cluster.Silos.RemoveAll(silo => silo.Process.HasExited);
        foreach (SiloProcess spare in cluster.Silos.Skip(silos).ToList())
        {
            spare.Process.Terminate();
            await spare.Process.ExitAsync(0);
            cluster.Silos.Remove(spare);
        }

        await cluster.AddSilosAsync(silos - cluster.Silos.Count);
        await Wait.UntilAsync(async () => await CountActiveAsync(cluster) == silos, () => cluster.Bench.Transcript);

        Library.SiloConnection observer = await cluster.ObserverAsync();
        await Task.WhenAll((await observer.ListAsync(default)).Select(run => observer.Run(run.Run).DeleteAsync(default)));
        return cluster;
    }

    private static async Task<int> CountActiveAsync(LocalCluster cluster) =>
        ((string[])await cluster.TellRedisAsync("HVALS", LocalCluster.Members)).Count(entry => entry.Contains($"\"Status\":{SiloStatus.Active:D},", StringComparison.Ordinal));
}

/// <summary>The classes that share a cluster in which nothing is killed.</summary>
[CollectionDefinition(nameof(SteadyCluster))]
public sealed class SteadyCluster : ICollectionFixture<SharedCluster>;

/// <summary>The classes that share a cluster whose silos and Redis are stopped and frozen.</summary>
[CollectionDefinition(nameof(InterruptedCluster))]
public sealed class InterruptedCluster : ICollectionFixture<SharedCluster>;

/// <summary>The classes that share a cluster whose silos are killed.</summary>
[CollectionDefinition(nameof(CrashingCluster))]
public sealed class CrashingCluster : ICollectionFixture<SharedCluster>;
