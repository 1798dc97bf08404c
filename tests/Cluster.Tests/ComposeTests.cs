using Windfall.Cluster.Tests.Rig;
using YamlDotNet.Serialization;

namespace Windfall.Cluster.Tests;

public sealed class ComposeTests
{
    private static readonly string ComposeFile = Path.Combine(Programs.Repository, "docker-compose.yml");

    private static readonly Dictionary<string, Service> Services = new DeserializerBuilder()
        .WithNamingConvention(YamlDotNet.Serialization.NamingConventions.UnderscoredNamingConvention.Instance).IgnoreUnmatchedProperties().Build()
        .Deserialize<Compose>(File.ReadAllText(ComposeFile)).Services;

    [Needs("docker-compose")]
    public async Task The_file_is_valid_and_publishes_only_the_viewer_on_loopback()
    {
        using Bench bench = new();
        await bench.Start("docker-compose", ["--file", ComposeFile, "config", "--quiet"]).ExitAsync(0);

        Assert.Equal(["127.0.0.1:3000:3000"], Services.Values.SelectMany(service => service.Ports));
    }

    /// <summary>Only addresses, ports and Redis's folder are changed, since here the services share one machine.</summary>
    [Needs(NeedsAttribute.Redis, "bash")]
    public async Task Its_commands_and_settings_make_a_working_cluster_as_plain_processes()
    {
        using Bench bench = new();
        using OtlpReceiver viewer = new();
        int redis = Bench.FreePort();
        await Start(Services["redis"].Command, "redis", "--bind", "127.0.0.1", "--port", $"{redis}").SaysAsync("Ready to accept connections");
        await Task.WhenAll(StartSiloAsync(), StartSiloAsync());

        await Start(Services["client"].Entrypoint, "client", [.. Reference.Short, "--telemetry", "otlp", "--out", "result"]).ExitAsync(0);
        Child status = await Start(Services["client"].Entrypoint, "client", Services["client"].Command).ExitAsync(0);

        Assert.Equal(await Reference.SummaryAsync(Reference.Short), bench.Summary("result"));
        Assert.Contains("done", status.Output, StringComparison.Ordinal);
        await Wait.UntilAsync(() => viewer.Spans.DistinctBy(span => span.Process).Count() == 3, () => bench.Transcript);

        async Task StartSiloAsync()
        {
            string health = $"{Bench.FreePort()}";
            Service silo = Services["silo"];
            await Start(silo.Entrypoint, "silo", "--port", $"{Bench.FreePort()}", "--gateway-port", $"{Bench.FreePort()}", "--health-port", health).SaysAsync("is ready");
            await Start([.. silo.Healthcheck.Test[1..].Select(word => word.Replace(silo.Environment["WINDFALL_HEALTH_PORT"], health))], "silo").ExitAsync(0);
        }

        Child Start(string[] command, string service, params string[] more) => bench.Start(
            command[0], [.. command[1..].Select(Localise), .. more], Services[service].Environment.ToDictionary(variable => variable.Key, variable => Localise(variable.Value)));

        string Localise(string value) => value switch
        {
            "redis:6379" => $"127.0.0.1:{redis}",
            "http://viewer:4318" => viewer.Endpoint,
            "0.0.0.0" => "127.0.0.1",
            "/data" => bench.Folder,
            _ when value.Contains("://", StringComparison.Ordinal) || value.Contains(":6379", StringComparison.Ordinal) => throw new InvalidOperationException($"{value} has no local counterpart."),
            _ => value,
        };
    }

    private sealed class Compose
    {
        public Dictionary<string, Service> Services { get; init; }
    }

    private sealed class Service
    {
        public string[] Entrypoint { get; init; } = [];

        public string[] Command { get; init; } = [];

        public string[] Ports { get; init; } = [];

        public Dictionary<string, string> Environment { get; init; } = [];

        public Healthcheck Healthcheck { get; init; }
    }

    private sealed class Healthcheck
    {
        public string[] Test { get; init; }
    }
}
