using OpenTelemetry.Exporter;

namespace Windfall.Grains.Telemetry;

/// <summary>Where and how one signal is exported. What is null stays as the exporter has it from the shared variables.</summary>
internal sealed record OtlpRoute(OtlpExportProtocol Protocol, Uri? Endpoint, IReadOnlyList<(string Name, string Value)> Headers)
{
    public int? TimeoutMilliseconds { get; init; }

    public OtlpExportCompression? Compression { get; init; }

    public void Apply(OtlpExporterOptions options)
    {
        options.Protocol = Protocol;
        options.TimeoutMilliseconds = TimeoutMilliseconds ?? options.TimeoutMilliseconds;
        options.Compression = Compression ?? options.Compression;
        if (Endpoint is not null)
        {
            options.Endpoint = Endpoint;
        }

        // The exporter's own list of headers cannot hold a comma, encoded or not.
        var createClient = options.HttpClientFactory;
        options.HttpClientFactory = () =>
        {
            var client = createClient();
            foreach (var (name, value) in Headers)
            {
                client.DefaultRequestHeaders.TryAddWithoutValidation(name, value);
            }

            return client;
        };
    }
}
