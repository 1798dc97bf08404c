using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Clustering.Redis;
using Orleans.Configuration;
using Orleans.Connections.Security;
using Orleans.Messaging;
using StackExchange.Redis;
using Windfall.Grains.Hosting;
using Windfall.Grains.Storage;

namespace Windfall.Grains.Clustering;

/// <summary>Membership and storage on Redis, and the timings by which a cluster notices a loss.</summary>
internal static class RedisCluster
{
    /// <summary>How often silos probe each other, and give Redis a sign of life.</summary>
    public static readonly TimeSpan Probe = TimeSpan.FromSeconds(2);

    public static ISiloBuilder JoinCluster(this ISiloBuilder silo, IConnectionMultiplexer redis, ClusterCertificates? certificates)
    {
        silo.Services.AddSingleton<Roster>();
        silo.Configure<ClusterOptions>(SiloSetup.NameCluster)
            .UseRedisClustering(clustering => Share(clustering, redis))
            .AddRedisGrainStorage(RunStore.Provider, storage =>
            {
                (storage.ConfigurationOptions, storage.CreateMultiplexer) = (new(), _ => Task.FromResult((redis, true)));
                (storage.GrainStorageSerializer, storage.DeleteStateOnClear) = (new JsonStorageSerializer(), true);
            })
            .Configure<ClusterMembershipOptions>(membership =>
            {
                // Four missed probes: quick enough to recover in seconds, slow enough to spare a silo that is merely busy.
                (membership.ProbeTimeout, membership.MinProbeTimeout, membership.MaxProbeTimeout, membership.NumMissedProbesLimit) = (Probe, Probe, 2 * Probe, 4);

                // A new silo waits for the others until they look stale, which matters when all of them were killed.
                (membership.IAmAliveTablePublishTimeout, membership.NumMissedTableIAmAliveLimit, membership.TableRefreshTimeout) = (Probe, 4, Probe);
            });
        return certificates is null ? silo : silo.UseTls(certificates.Own, tls => RequireMembership(tls, certificates));
    }

    public static IClientBuilder JoinCluster(this IClientBuilder client, IConnectionMultiplexer redis, ClusterCertificates? certificates)
    {
        client.Services.AddWindfallMessages();
        client.Configure<ClusterOptions>(SiloSetup.NameCluster)
            .UseRedisClustering(clustering => Share(clustering, redis))
            .Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = Probe)
            .Configure<ConnectionOptions>(connections => connections.OpenConnectionTimeout = 2 * Probe)
            .Configure<ClientMessagingOptions>(messaging => messaging.MaxMessageBodySize = SiloSetup.LargestMessage);
        client.Services.AddSingleton<Roster>().AddSingleton<IGatewayListProvider>(services => services.GetRequiredService<Roster>());
        return certificates is null ? client : client.UseTls(certificates.Own, tls => RequireMembership(tls, certificates));
    }

    /// <summary>Orleans is given the open connection and never the login, so it has none to log.</summary>
    private static void Share(RedisClusteringOptions clustering, IConnectionMultiplexer redis) =>
        (clustering.ConfigurationOptions, clustering.CreateMultiplexer) = (new(), _ => Task.FromResult((redis, true)));

    private static void RequireMembership(TlsOptions tls, ClusterCertificates certificates)
    {
        tls.RemoteCertificateMode = tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (certificate, _, _) => certificates.Trusts(certificate);
        tls.LocalClientCertificateSelector = (_, _, _, _, _) => certificates.Own;
        tls.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "windfall";
    }
}
