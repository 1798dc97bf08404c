using Microsoft.Extensions.DependencyInjection;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;
using Orleans.Serialization.Configuration;
using Windfall.Grains.Actors;
using Windfall.Grains.Batches;
using Windfall.Grains.Messages;
using Windfall.Grains.Runs;
using Windfall.Grains.Storage;

namespace Windfall.Grains.Hosting;

/// <summary>What every silo needs, embedded or clustered. The caller adds membership and the storage named <see cref="RunStore.Provider"/>.</summary>
internal static class SiloSetup
{
    /// <summary>A study travels in one message, and Redis takes no larger value.</summary>
    public const int LargestMessage = 512 << 20;

    /// <summary>Leaves room for what is wrapped around the study.</summary>
    public const int LargestStudy = LargestMessage - 4096;

    private const string ClusterName = "windfall";
    private const int SpareThreads = 8;

    /// <summary>Orleans makes room for a million at the start, and walks through it whenever a silo comes or goes.</summary>
    private const int CachedAddresses = 50_000;

    public static ISiloBuilder AddWindfall(this ISiloBuilder silo, SiloSettings settings)
    {
        ReserveThreads(settings.Cores);
        IServiceCollection services = silo.Services;
        services.AddWindfallMessages();
        services.AddSingleton(settings).AddSingleton<RunStore>().AddSingleton<StudyCache>().AddSingleton<WorkerPool>();
        services.AddPlacementDirector<WorkerPlacement, WorkerPlacement.Director>();
        LocalPlacement.AddTo(services);
        if (settings.Clustered)
        {
            services.AddHostedService<RunWaker>();
        }

        if (settings.Retention is { } retention)
        {
            services.AddHostedService(provider => ActivatorUtilities.CreateInstance<RunSweeper>(provider, retention));
        }

        return silo.Configure<GrainDirectoryOptions>(directory => directory.CacheSize = CachedAddresses)
            .Configure<SiloMessagingOptions>(messaging => messaging.MaxMessageBodySize = LargestMessage);
    }

    /// <summary>What silos and clients must agree on.</summary>
    public static IServiceCollection AddWindfallMessages(this IServiceCollection services) => services
        .AddSingleton<IGeneralizedCopier, SharedDomainCopier>()
        .Configure<ExceptionSerializationOptions>(exceptions => exceptions.SupportedNamespacePrefixes.Add(nameof(Windfall)))
        .Configure<TypeManifestOptions>(types =>
        {
            // The actors's messages never leave their silo, so the check that every message can be serialised does not apply.
            types.EnableConfigurationAnalysis = false;
            types.AllowedTypes.UnionWith(new[] { typeof(Study), typeof(Batch), typeof(BatchResult), typeof(RunStatus), typeof(Failure) }.Select(type => type.FullName!));
        });

    public static void NameCluster(ClusterOptions cluster) => cluster.ClusterId = cluster.ServiceId = ClusterName;

    /// <summary>Each worker holds a pool thread for as long as it computes; messages and probes must not wait for the pool to grow.</summary>
    private static void ReserveThreads(int cores)
    {
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(Math.Max(workers, cores + SpareThreads), ports);
    }
}
