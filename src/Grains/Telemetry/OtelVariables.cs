using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Configuration;
using OpenTelemetry.Exporter;

namespace Windfall.Grains.Telemetry;

internal enum Signal
{
    Traces,
    Metrics,
    Logs,
}

/// <summary>
/// The OTEL_ variables, mended where .NET's SDK departs from OpenTelemetry's specification: it has no switch for each signal,
/// takes gRPC by default, passes over a bad endpoint in silence,
/// throws at a bad header or interval, and cuts a header at an encoded comma.
/// </summary>
internal sealed partial class OtelVariables
{
    private const string Otlp = "OTEL_EXPORTER_OTLP_";
    private const int GrpcPort = 4317;

    /// <summary>Milliseconds and sizes.</summary>
    private static readonly string[] Counts =
    [
        "OTEL_METRIC_EXPORT_INTERVAL", "OTEL_METRIC_EXPORT_TIMEOUT", $"{Otlp}TIMEOUT",
        .. from processor in (string[])["BSP", "BLRP"]
           from setting in (string[])["SCHEDULE_DELAY", "EXPORT_TIMEOUT", "MAX_QUEUE_SIZE", "MAX_EXPORT_BATCH_SIZE"]
           select $"OTEL_{processor}_{setting}",
    ];

    private readonly HashSet<Signal> _exported = [];
    private readonly Dictionary<Signal, OtlpRoute> _routes = [];
    private readonly HashSet<string> _warnings = [];
    private readonly HashSet<string> _destinations = [];

    /// <param name="variables">Changed in place.</param>
    public OtelVariables(IConfiguration variables, TelemetryTarget target)
    {
        Configuration = variables;
        foreach (Signal signal in Enum.GetValues<Signal>())
        {
            string name = signal.ToString().ToUpperInvariant();
            if (IsWanted($"OTEL_{name}_EXPORTER", target) && (target != TelemetryTarget.Otlp || TryRoute(signal, name)))
            {
                _exported.Add(signal);
            }
        }

        Configuration[$"{Otlp}HEADERS"] = null;
        Array.ForEach(Counts, RequirePositive);
    }

    public IConfiguration Configuration { get; }

    public IReadOnlySet<Signal> Exported => _exported;

    /// <summary>They quote no endpoint or header, since those may hold a token.</summary>
    public IEnumerable<string> Warnings => _warnings;

    /// <summary>Hosts, ports and protocols, for a message.</summary>
    public string Destinations => string.Join(" or ", _destinations);

    /// <summary>For a signal that is exported by OTLP.</summary>
    public OtlpRoute RouteOf(Signal signal) => _routes[signal];

    private string? Value(string name) => Configuration[name]?.Trim() is { Length: > 0 } value ? value : null;

    /// <summary>A signal's own variable wins over the shared one.</summary>
    private string NameFor(string signal, string setting) => Value($"{Otlp}{signal}_{setting}") is null ? Otlp + setting : $"{Otlp}{signal}_{setting}";

    private bool IsWanted(string variable, TelemetryTarget target)
    {
        string[] exporters = Value(variable)?.ToUpperInvariant().Split(',', StringSplitOptions.TrimEntries) ?? [];
        if (exporters.Except(["NONE", target.ToString().ToUpperInvariant()]).Any())
        {
            _warnings.Add($"{variable} is ignored unless it is 'none': --telemetry chooses the exporter.");
        }

        return !exporters.Contains("NONE");
    }

    private bool TryRoute(Signal kind, string signal)
    {
        (string endpointName, string protocolName) = (NameFor(signal, "ENDPOINT"), NameFor(signal, "PROTOCOL"));
        Uri? endpoint = null;
        if (Value(endpointName) is { } text && !(Uri.TryCreate(text, UriKind.Absolute, out endpoint) && endpoint.Scheme is "http" or "https"))
        {
            _warnings.Add($"{endpointName} must be a URL that starts with http:// or https://, so nothing is sent there.");
            return false;
        }

        string? protocol = Value(protocolName)?.ToLowerInvariant();
        if (protocol is not (null or "grpc" or "http/protobuf"))
        {
            _warnings.Add($"{protocolName} is ignored: it must be grpc or http/protobuf.");
            protocol = null;
        }

        protocol ??= endpoint is null or { Port: GrpcPort } ? "grpc" : "http/protobuf";
        _destinations.Add($"{endpoint?.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped) ?? "localhost"} by {protocol}");

        // The shared endpoint is a base, under which each signal has its path.
        if (endpoint is not null && protocol != "grpc" && endpointName == $"{Otlp}ENDPOINT")
        {
            endpoint = new UriBuilder(endpoint) { Path = $"{endpoint.AbsolutePath.TrimEnd('/')}/v1/{signal.ToLowerInvariant()}" }.Uri;
        }

        var wire = protocol == "grpc" ? OtlpExportProtocol.Grpc : OtlpExportProtocol.HttpProtobuf;
        _routes[kind] = new(wire, endpoint, HeadersIn(NameFor(signal, "HEADERS")))
        {
            TimeoutMilliseconds = Positive($"{Otlp}{signal}_TIMEOUT"),
            Compression = Value($"{Otlp}{signal}_COMPRESSION")?.ToUpperInvariant() switch
            {
                "GZIP" => OtlpExportCompression.GZip,
                "NONE" => OtlpExportCompression.None,
                _ => null,
            },
        };
        return true;
    }

    private List<(string Name, string Value)> HeadersIn(string variable)
    {
        string[] listed = (Value(variable) ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string[] sound = [.. listed.Select(Uri.UnescapeDataString).Where(header => Header().IsMatch(header))];
        if (sound.Length < listed.Length)
        {
            _warnings.Add($"{variable} must be a list like key=value,key=value. What is not has been left out.");
        }

        return [.. sound.Select(header => header.Split('=', 2, StringSplitOptions.TrimEntries)).Select(parts => (parts[0], parts[1]))];
    }

    private int? Positive(string variable) =>
        int.TryParse(Value(variable), CultureInfo.InvariantCulture, out int number) && number > 0 ? number : null;

    private void RequirePositive(string variable)
    {
        if (Value(variable) is not null && Positive(variable) is null)
        {
            _warnings.Add($"{variable} is ignored: it must be a whole number above 0.");
            Configuration[variable] = null;
        }
    }

    [GeneratedRegex(@"^[-!#$%&'*+.^_`|~0-9A-Za-z]+ *=[ -~]*\z")]
    private static partial Regex Header();
}
