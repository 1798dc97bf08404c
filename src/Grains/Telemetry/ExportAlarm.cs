using System.Diagnostics.Tracing;

namespace Windfall.Grains.Telemetry;

/// <summary>Warns once when an export fails. The OTLP exporter tells only its event source.</summary>
internal sealed class ExportAlarm(string destinations, Action<string> warn) : EventListener
{
    private int _raised;

    public void Raise(string cause)
    {
        if (Interlocked.Exchange(ref _raised, 1) == 0)
        {
            warn($"Telemetry does not arrive at {destinations}: {cause.TrimEnd('.')}. Check OTEL_EXPORTER_OTLP_ENDPOINT, _PROTOCOL and _HEADERS.");
        }
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "OpenTelemetry-Exporter-OpenTelemetryProtocol")
        {
            EnableEvents(eventSource, EventLevel.Warning);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        // Of the warnings, only those about an endpoint mean that something was lost.
        if (eventData.Level <= EventLevel.Error || eventData.PayloadNames?.Contains("endpoint") == true)
        {
            // The exception comes last. Before it are the whole URL and the response, which may hold a token.
            string exception = eventData.Payload?.Skip(1).OfType<string>().LastOrDefault() ?? "the export failed";
            Raise(exception.Split('\n')[0].Split("Exception: ", 2)[^1].Trim());
        }
    }
}
