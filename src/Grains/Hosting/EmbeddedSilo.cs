using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;
using Orleans.Statistics;
using Orleans.Storage;
using Polly;
using Polly.Registry;
using Windfall.Grains.Storage;

namespace Windfall.Grains.Hosting;

/// <summary>A silo within the caller's process. It opens no socket, so any number of them can run side by side.</summary>
internal static class EmbeddedSilo
{
    /// <summary>Only a name: nothing binds to it.</summary>
    private static readonly IPEndPoint Address = new(IPAddress.Loopback, 1);

    public static async Task<IHost> StartAsync(SiloSettings settings, EmbeddedStorage storage, ILoggerProvider? logs, CancellationToken cancellation)
    {
        HostApplicationBuilder builder = GuestHost.CreateBuilder();
        builder.Services.AddKeyedSingleton<IGrainStorage>(RunStore.Provider, storage);
        if (logs is not null)
        {
            builder.Logging.AddProvider(logs).SetMinimumLevel(LogLevel.Error).AddFilter(nameof(Windfall), LogLevel.Information);
        }

        builder.Services.AddOrleans(silo => silo
            .AddWindfall(settings)
            .UseDevelopmentClustering(Address)
            .Configure<ClusterOptions>(SiloSetup.NameCluster)
            .Configure<EndpointOptions>(endpoint => (endpoint.AdvertisedIPAddress, endpoint.SiloPort, endpoint.GatewayPort) = (Address.Address, Address.Port, 0))
            // No message can be lost here, and a laptop may sleep in the middle of a call.
            .Configure<SiloMessagingOptions>(messaging => messaging.ResponseTimeout = TimeSpan.FromDays(7))
            .Configure<ClusterMembershipOptions>(membership => membership.LivenessEnabled = false));
        NoSockets.ReplaceListeners(builder.Services);

        // These cost start-up time, and a lone silo with fixed settings has no use for them.
        builder.Services.RemoveAll<IConfigurationValidator>()
            .Replace(ServiceDescriptor.Singleton<IEnvironmentStatisticsProvider>(new NoStatistics()))
            .Replace(ServiceDescriptor.Singleton<ResiliencePipelineProvider<string>>(new NoRetries()));

        IHost host = builder.Build();
        await host.StartAsync(cancellation);
        return host;
    }

    private sealed class NoStatistics : IEnvironmentStatisticsProvider
    {
        public EnvironmentStatistics GetEnvironmentStatistics() => default;
    }

    /// <summary>Orleans retries the placing of a grain, in case the chosen silo has left.</summary>
    private sealed class NoRetries : ResiliencePipelineProvider<string>
    {
        public override bool TryGetPipeline(string key, out ResiliencePipeline pipeline)
        {
            pipeline = ResiliencePipeline.Empty;
            return true;
        }

        public override bool TryGetPipeline<TResult>(string key, out ResiliencePipeline<TResult> pipeline)
        {
            pipeline = ResiliencePipeline<TResult>.Empty;
            return true;
        }
    }
}
