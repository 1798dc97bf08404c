using System.Net;
using Microsoft.Extensions.DependencyInjection;
using StackExchange.Redis;
using Windfall.Grains;
using Windfall.Grains.Clustering;
using Windfall.Markets.Studies;

namespace Windfall.Silo;

/// <summary>What a silo checks before it joins, since by joining it could already bring others down.</summary>
internal static class Admission
{
    /// <summary>How many signs of life a silo must miss to count as a leftover in the list.</summary>
    private const int MissedSigns = 4;

    /// <exception cref="StudyException">The silo's address does not go with the others'.</exception>
    /// <exception cref="ClusterException">Redis has no room for it.</exception>
    public static async Task CheckAsync(IServiceProvider services, IConnectionMultiplexer redis, IPEndPoint own)
    {
        if (await redis.IsFullAsync())
        {
            throw new ClusterException(RedisRoom.Full);
        }

        Roster roster = services.GetRequiredService<Roster>();
        string host = services.GetRequiredService<ILocalSiloDetails>().DnsHostName;
        List<MembershipEntry> clashing = (await roster.ReadAsync()).FindAll(other => other.SiloAddress.Endpoint.Equals(own)
            || (other.HostName != host && (IPAddress.IsLoopback(own.Address) || IPAddress.IsLoopback(other.SiloAddress.Endpoint.Address))));
        for (int sign = 0; sign < MissedSigns && clashing.Count > 0; sign++)
        {
            await Task.Delay(RedisCluster.Probe);
            if (await roster.AliveSinceAsync(clashing) is [var other, ..])
            {
                throw new StudyException("--listen", $"this silo would be known as {own}, but the cluster has one on {other.HostName} known as {other.SiloAddress.Endpoint}; "
                    + "across machines, every silo needs a --listen or --advertise address of its own that the others reach, which loopback is not");
            }
        }
    }
}
