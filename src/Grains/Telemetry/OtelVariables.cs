using System.Text.RegularExpressions;
using Microsoft.Extensions.Configuration;

namespace Windfall.Grains.Telemetry;

internal enum Signal
{
    Traces,
    Metrics,
    Logs,
}

/// <summary>
/// The OTEL_ variables, mended where .NET's SDK departs from OpenTelemetry's specification: it has no switch for each signal,
/// takes gRPC by default, passes over a bad endpoint in silence, and throws at a bad header.
/// </summary>
internal sealed partial class OtelVariables
{
    private const string Otlp = "OTEL_EXPORTER_OTLP_";
    private const int GrpcPort = 4317;

    private readonly HashSet<Signal> _exported = [];
    private readonly HashSet<string> _warnings = [];
    private readonly HashSet<string> _destinations = [];

    /// <param name="variables">Changed in place.</param>
    public OtelVariables(IConfiguration variables, TelemetryTarget target)
    {
        Configuration = variables;
        foreach (Signal signal in Enum.GetValues<Signal>())
        {
            string name = signal.ToString().ToUpperInvariant();
            if (IsWanted($"OTEL_{name}_EXPORTER", target) && (target != TelemetryTarget.Otlp || TryRoute(name)))
            {
                _exported.Add(signal);
            }

            MendHeaders($"{Otlp}{name}_HEADERS");
        }

        MendHeaders($"{Otlp}HEADERS");
    }

    public IConfiguration Configuration { get; }

    public IReadOnlySet<Signal> Exported => _exported;

    /// <summary>They quote no endpoint or header, since those may hold a token.</summary>
    public IEnumerable<string> Warnings => _warnings;

    /// <summary>Hosts, ports and protocols, for a message.</summary>
    public string Destinations => string.Join(" or ", _destinations);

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

    private bool TryRoute(string signal)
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
        Configuration[$"{Otlp}{signal}_PROTOCOL"] = protocol;
        _destinations.Add($"{endpoint?.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped) ?? "localhost"} by {protocol}");
        return true;
    }

    private void MendHeaders(string variable)
    {
        // The exporter decodes the list before it splits it.
        string[] headers = Uri.UnescapeDataString(Value(variable) ?? "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string[] sound = Array.FindAll(headers, Header().IsMatch);
        if (sound.Length < headers.Length)
        {
            _warnings.Add($"{variable} must be a list like key=value,key=value. What is not has been left out.");
        }

        Configuration[variable] = sound.Length == 0 ? null : string.Join(',', sound.Select(header => header.Replace("%", "%25", StringComparison.Ordinal)));
    }

    [GeneratedRegex(@"^[-!#$%&'*+.^_`|~0-9A-Za-z]+ *=[ -~]*\z")]
    private static partial Regex Header();
}
