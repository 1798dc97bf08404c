using System.Net;
using Windfall.Grains.Clustering;
using Windfall.Grains.Telemetry;

namespace Windfall.Silo;

/// <summary>How one silo was told to run.</summary>
internal sealed record SiloOptions
{
    public required ClusterAccess Access { get; init; }

    public required IPAddress Listen { get; init; }

    /// <summary>Where other silos and clients find this one.</summary>
    public required IPAddress Advertise { get; init; }

    public required int Port { get; init; }

    public required int GatewayPort { get; init; }

    public required int Cores { get; init; }

    public TimeSpan? Retention { get; init; }

    public IPEndPoint? Health { get; init; }

    public IPEndPoint? Dashboard { get; init; }

    public TelemetryTarget? Telemetry { get; init; }
}
