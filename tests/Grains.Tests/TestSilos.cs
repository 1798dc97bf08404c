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

/// <summary>Windfall's silos on the Orleans testing host, with one storage between them. As a class fixture it is two silos of two workers.</summary>
public sealed class TestSilos : IAsyncLifetime, IAsyncDisposable
{
    private readonly InProcessTestCluster _cluster;

    public TestSilos()
        : this(2, new() { Cores = 2 })
    {
    }

    private TestSilos(short count, SiloSettings settings)
    {
        InProcessTestClusterBuilder builder = new(count);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) => silo.AddWindfall(settings with { Clustered = true }).Services.AddKeyedSingleton<IGrainStorage>(RunStore.Provider, Storage));
        builder.ConfigureClient(client => client.Services.AddWindfallMessages());
        _cluster = builder.Build();
    }

    internal InProcessTestCluster Cluster => _cluster;

    internal EmbeddedStorage Storage { get; } = new();

    /// <summary>The grains as seen from inside the first silo, which is what the actors needs.</summary>
    internal IGrainFactory Grains => _cluster.Silos[0].ServiceProvider.GetRequiredService<IGrainFactory>();

    internal SiloConnection Client => new(_cluster.Client);

    internal static async Task<TestSilos> StartAsync(short count, SiloSettings settings)
    {
        TestSilos silos = new(count, settings);
        await silos.InitializeAsync();
        return silos;
    }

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

    public Task InitializeAsync() => _cluster.DeployAsync();

    public async Task DisposeAsync() => await _cluster.DisposeAsync();

    ValueTask IAsyncDisposable.DisposeAsync() => _cluster.DisposeAsync();
}
