using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;
using Orleans.TestingHost;
using Windfall.Grains.Hosting;
using Windfall.Grains.Runs;
using Windfall.Grains.Storage;
using Windfall.Library;
using Windfall.Markets;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests;

/// <summary>
/// Windfall's silos on the Orleans testing host, with one storage between them. As a class fixture it is two silos of two workers,
/// the same for all classes, since Orleans forces full collections of the whole process whenever a silo starts.
/// </summary>
public sealed class TestSilos : IAsyncLifetime, IAsyncDisposable
{
    private static readonly Lazy<Task<InProcessTestCluster>> Shared = new(() => DeployAsync(2, new() { Cores = 2 }));

    private InProcessTestCluster? _own;

    internal InProcessTestCluster Cluster => _own ?? Shared.Value.Result;

    /// <summary>The grains as seen from inside the first silo, which is what the actors needs.</summary>
    internal IGrainFactory Grains => Cluster.Silos[0].ServiceProvider.GetRequiredService<IGrainFactory>();

    internal SiloConnection Client => new(Cluster.Client);

    internal static async Task<TestSilos> StartAsync(short count, SiloSettings settings) => new() { _own = await DeployAsync(count, settings) };

    internal async Task<RunHandle> BeginAsync(Study study, Analysis analysis = Analysis.Run)
    {
        RunHandle run = Client.Run(RunId.New());
        await run.StartAsync(analysis, new(study), default);
        return run;
    }

    /// <summary>The bytes of summary.json.</summary>
    internal async Task<byte[]> SummariseAsync(Study study, Analysis analysis = Analysis.Run)
    {
        RunHandle run = await BeginAsync(study, analysis);
        await run.FollowAsync(_ => { }, default);
        return await run.GetSummaryAsync(default);
    }

    public Task InitializeAsync() => Shared.Value;

    Task IAsyncLifetime.DisposeAsync() => Task.CompletedTask;

    public ValueTask DisposeAsync() => _own?.DisposeAsync() ?? default;

    private static async Task<InProcessTestCluster> DeployAsync(short count, SiloSettings settings)
    {
        EmbeddedStorage storage = new();
        InProcessTestClusterBuilder builder = new(count);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) => silo.AddWindfall(settings with { Clustered = true }).Services.AddKeyedSingleton<IGrainStorage>(RunStore.Provider, storage));
        builder.ConfigureClient(client => client.Services.AddWindfallMessages());
        InProcessTestCluster cluster = builder.Build();
        await cluster.DeployAsync();
        return cluster;
    }
}
