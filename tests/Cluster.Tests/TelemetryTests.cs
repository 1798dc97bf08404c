using Microsoft.Extensions.Logging;
using Windfall.Cluster.Tests.Rig;
using Windfall.Markets.Core.Columns;
using Windfall.Silo;

namespace Windfall.Cluster.Tests;

public sealed class TelemetryTests
{
    [Needs(NeedsAttribute.Redis)]
    public async Task A_receiver_gets_one_connected_trace_from_the_client_and_two_silos()
    {
        using OtlpReceiver receiver = new();
        await using LocalCluster cluster = await LocalCluster.StartAsync(0);
        string[] otlp = ["--telemetry", "otlp"];
        await Task.WhenAll(cluster.AddSiloAsync(otlp, receiver.Environment), cluster.AddSiloAsync(otlp, receiver.Environment));
        await cluster.Bench.Start("windfall", [.. Reference.Short, .. otlp, "--cluster", cluster.Connection], receiver.Environment).ExitAsync(0);
        string run = (await cluster.WatchAsync(_ => true)).Run;

        // A silo sends what it still holds when it stops.
        cluster.Silos.ForEach(silo => silo.Process.Terminate());
        await Task.WhenAll(cluster.Silos.Select(silo => silo.Process.ExitAsync(0)));

        var spans = receiver.Spans.ToDictionary(span => span.Id);
        Assert.Single(spans.Values.DistinctBy(span => span.Trace));
        Assert.Equal(
            ["windfall run", "windfall run/study", "windfall run/study/batch", "windfall run/study/batch/bids", "windfall run/study/batch/clearing", "windfall run/study/batch/settlement"],
            spans.Values.Select(Lineage).Distinct().Order(StringComparer.Ordinal));
        Assert.Equal(2, spans.Values.Where(span => span.Name == "settlement").DistinctBy(span => span.Process).Count());
        Assert.All(spans.Values, span => Assert.Equal(run, span.Run));
        Assert.Superset(
            new HashSet<string> { "windfall.scenarios", "windfall.rate", "windfall.welfare.estimate", "windfall.welfare.standard_error", "windfall.batch.coordination", "windfall.batch.retries" },
            receiver.Metrics);
        Assert.Contains(receiver.Logs, record => record.GetValueOrDefault("RunId") == run);
        Assert.DoesNotContain(LocalCluster.Password, receiver.Everything, StringComparison.Ordinal);

        string Lineage(Span span) => span.Parent.Length == 0 ? span.Name : $"{Lineage(spans[span.Parent])}/{span.Name}";
    }

    [Fact]
    public async Task An_endpoint_alone_is_enough_a_signal_can_be_switched_off_and_a_bad_header_is_left_out()
    {
        using OtlpReceiver receiver = new() { Token = "Bearer 50%,b=c" };

        string errors = await ExportAsync(receiver.Endpoint, new("OTEL_METRICS_EXPORTER", "none"), new("OTEL_EXPORTER_OTLP_HEADERS", "s3cret,Authorization=Bearer%2050%25%2Cb=c"));

        Assert.Contains(receiver.Spans, span => span.Name == "settlement");
        Assert.NotEmpty(receiver.Logs);
        Assert.Empty(receiver.Metrics);
        Assert.Contains("OTEL_EXPORTER_OTLP_HEADERS must be", OnlyWarning(errors), StringComparison.Ordinal);
        Assert.DoesNotContain("s3cret", errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_interval_of_zero_is_named_and_stops_no_signal()
    {
        using OtlpReceiver receiver = new();

        string errors = await ExportAsync(receiver.Endpoint, KeyValuePair.Create("OTEL_METRIC_EXPORT_INTERVAL", "0"));

        Assert.Contains("OTEL_METRIC_EXPORT_INTERVAL is ignored", OnlyWarning(errors), StringComparison.Ordinal);
        Assert.NotEmpty(receiver.Logs);
        Assert.NotEmpty(receiver.Metrics);
    }

    [Fact]
    public async Task A_refused_export_the_wrong_protocol_and_an_endpoint_without_a_scheme_each_get_one_warning()
    {
        using OtlpReceiver receiver = new() { Token = "another" };

        Assert.Contains("401", OnlyWarning(await ExportAsync(receiver.Endpoint)), StringComparison.Ordinal);
        Assert.Contains($"{receiver.Endpoint} by grpc", OnlyWarning(await ExportAsync(receiver.Endpoint, KeyValuePair.Create("OTEL_EXPORTER_OTLP_PROTOCOL", "grpc"))), StringComparison.Ordinal);
        Assert.Contains("http://", OnlyWarning(await ExportAsync(new Uri(receiver.Endpoint).Authority)), StringComparison.Ordinal);
    }

    [Fact]
    public void The_watchdog_may_report_only_a_stall_that_the_process_can_have_had()
    {
        Recorder recorder = new();
        using WatchdogFilter logs = new(LoggerFactory.Create(logging => logging.AddProvider(recorder)));
        Action<ILogger, TimeSpan, Exception> warn = LoggerMessage.Define<TimeSpan>(LogLevel.Warning, default, "{TimeSinceLastTick}");

        // The category is the name of a type that Orleans keeps to itself.
        ILogger watchdog = logs.CreateLogger(typeof(IFatalErrorHandler).Assembly.GetType(WatchdogFilter.Category, throwOnError: true));
        warn(watchdog, TimeSpan.FromDays(3), null);
        warn(watchdog, TimeSpan.Zero, null);

        Assert.Equal(["00:00:00"], recorder.Lines);
    }

    /// <summary>So that the study has no warning of its own.</summary>
    private static string[] NoRareShedding => ["--set", "wind.north.error_sd=1", "--set", "wind.south.error_sd=1", "--set", "demand.town.error_sd=1"];

    private static string OnlyWarning(string errors) => Assert.Single(errors.Split('\n'), line => line.StartsWith("warning:", StringComparison.Ordinal));

    /// <returns>The run's standard error.</returns>
    private static async Task<string> ExportAsync(string endpoint, params KeyValuePair<string, string>[] more)
    {
        using Bench bench = new();
        return (await bench.Start("windfall", ["run", .. Reference.Tiny, .. NoRareShedding, "--telemetry", "otlp"], [new("OTEL_EXPORTER_OTLP_ENDPOINT", endpoint), .. more]).ExitAsync(0)).Errors;
    }

    private sealed class Recorder : ILoggerProvider, ILogger
    {
        public List<string> Lines { get; } = [];

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable BeginScope<TState>(TState state) => null;

        public bool IsEnabled(LogLevel logLevel) => true;

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) => Lines.Add(formatter(state, exception));

        public void Dispose()
        {
        }
    }
}
