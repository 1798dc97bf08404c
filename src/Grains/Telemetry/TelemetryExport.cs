using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Windfall.Grains.Telemetry;

internal enum TelemetryTarget
{
    Console,
    Otlp,
}

/// <summary>Sends spans, metrics and logs through OpenTelemetry until disposed. The standard OTEL_ variables apply, and none can stop a run.</summary>
internal static class TelemetryExport
{
    private const int FlushMilliseconds = 5000;

    /// <param name="service">The service's name, unless OTEL_SERVICE_NAME gives another.</param>
    public static ILoggerProvider Start(TelemetryTarget target, string service, Action<string> warn)
    {
        OtelVariables variables = new(new ConfigurationBuilder().AddEnvironmentVariables().Build(), target);
        variables.Warnings.ToList().ForEach(warn);
        if (variables.Exported.Count == 0)
        {
            return NullLoggerProvider.Instance;
        }

        ExportAlarm? alarm = target == TelemetryTarget.Otlp ? new(variables.Destinations, warn) : null;
        try
        {
            return new Export(OpenTelemetrySdk.Create(telemetry => Configure(telemetry, target, service, variables)), variables.Exported.Contains(Signal.Logs), alarm);
        }
        catch (Exception exception) when (alarm is not null)
        {
            alarm.Raise(exception.Message);
            alarm.Dispose();
            return NullLoggerProvider.Instance;
        }
    }

    private static void Configure(IOpenTelemetryBuilder telemetry, TelemetryTarget target, string service, OtelVariables variables)
    {
        telemetry.Services.AddSingleton(variables.Configuration);
        telemetry.ConfigureResource(resource => resource.AddService(service, serviceVersion: Release.Version).AddEnvironmentVariableDetector());
        bool isOtlp = target == TelemetryTarget.Otlp;
        if (variables.Exported.Contains(Signal.Traces))
        {
            telemetry.WithTracing(tracing => (isOtlp
                ? tracing.AddOtlpExporter(nameof(Signal.Traces), variables.RouteOf(Signal.Traces).Apply)
                : tracing.AddConsoleExporter()).AddSource(RunTelemetry.Name));
        }

        if (variables.Exported.Contains(Signal.Metrics))
        {
            telemetry.WithMetrics(metrics => (isOtlp
                ? metrics.AddOtlpExporter(nameof(Signal.Metrics), variables.RouteOf(Signal.Metrics).Apply)
                : metrics.AddConsoleExporter()).AddMeter(RunTelemetry.Name));
        }

        if (variables.Exported.Contains(Signal.Logs))
        {
            telemetry.WithLogging(
                logs => _ = isOtlp ? logs.AddOtlpExporter(nameof(Signal.Logs), variables.RouteOf(Signal.Logs).Apply) : logs.AddConsoleExporter(),
                logs => logs.IncludeFormattedMessage = true);
        }
    }

    private sealed class Export(OpenTelemetrySdk sdk, bool logs, ExportAlarm? alarm) : ILoggerProvider
    {
        private bool _disposed;

        public ILogger CreateLogger(string categoryName) => logs ? sdk.GetLoggerFactory().CreateLogger(categoryName) : NullLogger.Instance;

        public void Dispose()
        {
            if (Interlocked.Exchange(ref _disposed, true))
            {
                return;
            }

            // A collector that never answers raises no event before the process ends.
            if (!sdk.TracerProvider.ForceFlush(FlushMilliseconds))
            {
                alarm?.Raise("there is no answer");
            }

            sdk.Dispose();
            alarm?.Dispose();
        }
    }
}
