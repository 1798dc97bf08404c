using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using StackExchange.Redis;
using Windfall.Grains.Hosting;

namespace Windfall.Grains.Clustering;

/// <summary>An Orleans client of a cluster.</summary>
internal static class ClusterClientHost
{
    /// <summary>Time enough for silos that are just starting.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(9);

    /// <summary>How often that time is given in all, while some silos live and others are silent.</summary>
    private const int MostRounds = 6;

    /// <exception cref="ClusterException">Redis or the silos cannot be reached.</exception>
    public static async Task<IHost> StartAsync(ClusterAccess access, CancellationToken cancellation)
    {
        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        IHost? host = null;
        try
        {
            host = Build(await access.Redis.ConnectAsync().WaitAsync(Patience, cancellation), access.Certificates);
            await ReachSiloAsync(host, access, giveUp.Token);
            return host;
        }
        catch (Exception exception)
        {
            await giveUp.CancelAsync();
            _ = Task.Run(() => host?.Dispose(), CancellationToken.None);
            cancellation.ThrowIfCancellationRequested();
            throw exception as ClusterException ?? Unreachable(exception is TimeoutException or RedisConnectionException
                ? $"Redis at {access.Redis} does not answer."
                : exception.Message);
        }
    }

    private static async Task ReachSiloAsync(IHost host, ClusterAccess access, CancellationToken cancellation)
    {
        Roster roster = host.Services.GetRequiredService<Roster>();
        List<MembershipEntry> listed = await roster.ReadAsync().WaitAsync(Patience, cancellation);
        Task starting = host.StartAsync(cancellation);
        for (int round = 1; ; round++)
        {
            await starting.WaitAsync(Patience, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancellation.ThrowIfCancellationRequested();
            if (starting.IsCompletedSuccessfully)
            {
                return;
            }

            // A frozen silo holds up whoever tries it first, until the living ones have voted it out.
            List<MembershipEntry> alive = await roster.AliveSinceAsync(listed).WaitAsync(RedisCluster.Probe, cancellation);
            if (starting.IsCompleted || round == MostRounds || alive.Count == 0 || alive.Count == listed.Count)
            {
                throw Unreachable($"Redis at {access.Redis} answers, but no silo does. {await AdviseAsync(host, access, alive)}");
            }

            listed = await roster.ReadAsync();
        }
    }

    private static async Task<string> AdviseAsync(IHost host, ClusterAccess access, List<MembershipEntry> alive) => alive switch
    {
        [] when await host.Services.GetRequiredService<IConnectionMultiplexer>().IsFullAsync() => RedisRoom.Full,
        [] => "Start windfall-silo with the same --cluster.",
        [var silo, ..] => $"One is running, so check that this machine reaches {new IPEndPoint(silo.SiloAddress.Endpoint.Address, silo.ProxyPort)}. " + (access.Certificates is null
            ? "If the silos use TLS, give --tls-cert, --tls-key and --tls-ca."
            : "Check too that the silos use TLS, and that one authority signed their certificates and yours."),
    };

    private static ClusterException Unreachable(string cause) => new($"The cluster cannot be reached: {cause}");

    private static IHost Build(IConnectionMultiplexer redis, ClusterCertificates? certificates)
    {
        HostApplicationBuilder builder = GuestHost.CreateBuilder();
        builder.Services.AddSingleton(_ => redis).AddOrleansClient(client => client
            .JoinCluster(redis, certificates)
            .UseConnectionRetryFilter(async (_, cancellation) =>
            {
                await Task.Delay(TimeSpan.FromSeconds(0.5), cancellation);
                return true;
            }));
        IHost host = builder.Build();

        // Having made it, the host closes it.
        host.Services.GetRequiredService<IConnectionMultiplexer>();
        return host;
    }
}
