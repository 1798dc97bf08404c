using Microsoft.Extensions.Options;
using Orleans.Clustering.Redis;
using Orleans.Configuration;
using Orleans.Messaging;

namespace Windfall.Grains.Clustering;

/// <summary>
/// The active silos, as Redis lists them. It is also a client's list of gateways: Orleans' own begins with a write, which
/// would lock out of a full Redis the very client that comes to make room.
/// </summary>
internal sealed class Roster(IMembershipTable table, IOptions<GatewayOptions> gateways) : IGatewayListProvider
{
    /// <summary>How long a gateway that did not answer is left out: about as long as it takes to vote its silo out.</summary>
    public TimeSpan MaxStaleness => 5 * gateways.Value.GatewayListRefreshPeriod;

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => table.InitializeMembershipTableAsync(tryInitTableVersion: false);

    public async Task<IList<Uri>> GetGateways() => [.. (await ReadAsync()).Where(silo => silo.ProxyPort != 0)
        .Select(silo => SiloAddress.New(silo.SiloAddress.Endpoint.Address, silo.ProxyPort, silo.SiloAddress.Generation).ToGatewayUri())];

    public async Task<List<MembershipEntry>> ReadAsync()
    {
        await InitializeGatewayListProvider();
        try
        {
            return [.. (await table.ReadAllAsync()).Members.Select(row => row.Item1).Where(silo => silo.Status == SiloStatus.Active)];
        }
        catch (RedisClusteringException)
        {
            // No silo has made the table yet.
            return [];
        }
    }

    /// <summary>Those of an earlier reading that have given a sign of life since. No two machines' clocks are compared.</summary>
    public async Task<List<MembershipEntry>> AliveSinceAsync(List<MembershipEntry> earlier) =>
        (await ReadAsync()).FindAll(silo => earlier.Exists(before => before.SiloAddress.Equals(silo.SiloAddress) && before.IAmAliveTime != silo.IAmAliveTime));
}
