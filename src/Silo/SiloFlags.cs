using System.CommandLine;
using System.Net;
using System.Net.NetworkInformation;
using Windfall.Grains;
using Windfall.Grains.Clustering;
using Windfall.Grains.Telemetry;
using Windfall.Markets.Studies;

namespace Windfall.Silo;

/// <summary>The silo's flags, and the rules on what may be exposed.</summary>
internal static class SiloFlags
{
    private const int DefaultPort = 11111;
    private const int DefaultGatewayPort = 30000;
    private const int MostCores = 4096;
    private const string InsecureVariable = "WINDFALL_INSECURE";

    private static readonly Flag Cluster = new("--cluster", "REDIS_CONNECTION", $"The cluster's Redis, such as localhost:6379. Its password is best given in {ClusterAccess.PasswordVariable}.");
    private static readonly Flag Port = new("--port", "PORT", $"Where other silos connect ({DefaultPort}).");
    private static readonly Flag GatewayPort = new("--gateway-port", "PORT", $"Where clients connect ({DefaultGatewayPort}).");
    private static readonly Flag Cores = new("--cores", "COUNT", "How many batches to compute at once (one a core).");
    private static readonly Flag Listen = new("--listen", "ADDRESS", "The address to listen on (127.0.0.1). Any other needs mutual TLS or --insecure.");
    private static readonly Flag Advertise = new("--advertise", "ADDRESS", "The address by which others reach this silo (that of --listen, or the machine's first).");
    private static readonly Flag HealthPort = new("--health-port", "PORT", "Serve /health/live and /health/ready over HTTP on this port.");
    private static readonly Flag DashboardPort = new("--dashboard-port", "PORT", "Serve the Orleans dashboard on this port. It has no login, so it stays on loopback unless --insecure.");
    private static readonly Flag Telemetry = new("--telemetry", "console|otlp", "Export spans, metrics and logs. OTLP follows the standard OTEL_ variables.");
    private static readonly Flag Certificate = new("--tls-cert", "FILE", "This silo's certificate (PEM), for mutual TLS.");
    private static readonly Flag Key = new("--tls-key", "FILE", "The certificate's private key (PEM).");
    private static readonly Flag Authority = new("--tls-ca", "FILE", "The authority (PEM) that signed every silo's and client's certificate.");
    private static readonly Flag RedisCertificate = new("--redis-cert", "FILE", "This silo's certificate (PEM), for a Redis that asks for one.");
    private static readonly Flag RedisKey = new("--redis-key", "FILE", "That certificate's private key (PEM).");
    private static readonly Flag RedisAuthority = new("--redis-ca", "FILE", "The authority (PEM) that signed Redis's certificate, in place of the system's.");
    private static readonly Flag Retention = new("--retention", "TIME", "Delete runs this long after they end, such as 12h or 30d (never).");
    private static readonly Option<bool> Insecure = new("--insecure") { Description = $"Listen beyond loopback without TLS: whoever reaches a port controls the cluster. [{InsecureVariable}=true]" };

    public static IEnumerable<Option> All =>
        [Cluster, Port, GatewayPort, Cores, Listen, Advertise, Retention, HealthPort, DashboardPort, Telemetry, Certificate, Key, Authority, RedisCertificate, RedisKey, RedisAuthority, Insecure];

    /// <exception cref="StudyException">A value cannot be used.</exception>
    public static SiloOptions Read(ParseResult parsed)
    {
        ClusterAccess access = ClusterAccess.FromFlags(
            Cluster.Text(parsed),
            new("tls", Certificate.Text(parsed), Key.Text(parsed), Authority.Text(parsed)),
            new("redis", RedisCertificate.Text(parsed), RedisKey.Text(parsed), RedisAuthority.Text(parsed)))
            ?? throw new StudyException("--cluster", $"a silo needs the address of the cluster's Redis, here or in {ClusterAccess.ClusterVariable}");
        bool insecure = parsed.GetValue(Insecure) || ClusterAccess.Variable(InsecureVariable)?.ToUpperInvariant() is "TRUE" or "1";
        IPAddress listen = Listen.Address(parsed) ?? IPAddress.Loopback;
        CheckSecurity(listen, access.Certificates, insecure);
        return new()
        {
            Access = access,
            Listen = listen,
            Advertise = Advertise.Address(parsed) is not { } given ? Reachable(listen)
                : IsAny(given) ? throw Advertise.Refuse(parsed, "one particular address") : given,
            Port = Port.Port(parsed) ?? DefaultPort,
            GatewayPort = GatewayPort.Port(parsed) ?? DefaultGatewayPort,
            Cores = Cores.Number(parsed, MostCores) ?? Environment.ProcessorCount,
            Retention = Retention.Duration(parsed),
            Health = HealthPort.Port(parsed) is { } health ? new(listen, health) : null,
            Dashboard = DashboardPort.Port(parsed) is { } dashboard ? new(insecure ? listen : IPAddress.Loopback, dashboard) : null,
            Telemetry = Telemetry.Text(parsed) switch
            {
                null => null,
                "console" => TelemetryTarget.Console,
                "otlp" => TelemetryTarget.Otlp,
                _ => throw Telemetry.Refuse(parsed, "console or otlp"),
            },
        };
    }

    private static void CheckSecurity(IPAddress listen, ClusterCertificates? certificates, bool insecure)
    {
        if (!IPAddress.IsLoopback(listen) && certificates is null && !insecure)
        {
            throw new StudyException("--listen", $"whoever reaches {listen} could control the cluster; give --tls-cert, --tls-key and --tls-ca for mutual TLS, or accept that with --insecure");
        }

        if (certificates is not null && !certificates.Trusts(certificates.Own))
        {
            throw new StudyException("--tls-cert", "the certificate is out of date, or was not signed by the authority of --tls-ca");
        }
    }

    private static bool IsAny(IPAddress address) => address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any);

    private static IPAddress Reachable(IPAddress listen) => !IsAny(listen) ? listen : NetworkInterface.GetAllNetworkInterfaces()
        .Where(card => card.OperationalStatus == OperationalStatus.Up)
        .Select(card => card.GetIPProperties())
        .OrderByDescending(card => card.GatewayAddresses.Count > 0)
        .SelectMany(card => card.UnicastAddresses.Select(unicast => unicast.Address))
        .FirstOrDefault(address => address.AddressFamily == listen.AddressFamily && !IPAddress.IsLoopback(address) && !address.IsIPv6LinkLocal)
        ?? throw new StudyException("--advertise", "this machine has no address but loopback, so say which one to use");
}
