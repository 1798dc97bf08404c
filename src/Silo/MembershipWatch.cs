using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Orleans.Clustering.Redis;
using Orleans.Configuration;
using StackExchange.Redis;
using Windfall.Grains.Clustering;

namespace Windfall.Silo;

/// <summary>Ends a silo that Redis has forgotten. Orleans would carry on with the members it remembers, where no client finds it.</summary>
internal sealed class MembershipWatch(
    IConnectionMultiplexer redis, ISiloStatusOracle silo, IClusterMembershipService membership, IOptions<RedisClusteringOptions> table, IOptions<ClusterOptions> cluster)
    : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using PeriodicTimer timer = new(RedisCluster.Probe / 2);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            if (silo.CurrentStatus == SiloStatus.Active && await IsForgottenAsync())
            {
                SuddenExit.Because("Redis has lost the cluster's data, so this silo is no longer a member. Start it again. Redis keeps its data with 'appendonly yes' and 'maxmemory-policy noeviction'.");
            }
        }
    }

    /// <summary>Orleans' own reading fails alike whether the table is gone or Redis is away.</summary>
    private async Task<bool> IsForgottenAsync()
    {
        long known = membership.CurrentSnapshot.Version.Value;
        try
        {
            RedisValue[] stored = await redis.GetDatabase().HashGetAsync(table.Value.CreateRedisKey(cluster.Value), [silo.SiloAddress.ToString(), "Version"]);

            // A Redis that came back from an old snapshot may still list this silo.
            return stored[0].IsNull || (long)stored[1] < known;
        }
        catch (Exception exception) when (exception is RedisException or TimeoutException)
        {
            return false;
        }
    }
}
