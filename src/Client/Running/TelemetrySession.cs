using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Windfall.Client.Terminal;
using Windfall.Grains.Telemetry;

namespace Windfall.Client.Running;

/// <summary>A command's telemetry, with the span at the root of its trace. It is slow to begin, so a silo may be given it beforehand.</summary>
internal sealed class TelemetrySession(TelemetryTarget target) : ILoggerProvider
{
    private readonly Lazy<ILoggerProvider> _export = new(() => TelemetryExport.Start(target, "windfall", Messages.Warning));
    private readonly TextWriter _output = DivertOutput();
    private Activity? _root;

    public void Begin(string command, string run)
    {
        _ = _export.Value;
        _root = RunTelemetry.StartSpan($"windfall {command}", run, traceParent: null);
    }

    public ILogger CreateLogger(string categoryName) => _export.Value.CreateLogger(categoryName);

    public void Dispose()
    {
        _root?.Dispose();
        if (_export.IsValueCreated)
        {
            _export.Value.Dispose();
        }

        Console.SetOut(_output);
    }

    /// <summary>The console exporter knows only Console.Out, and standard output is for the result alone.</summary>
    private static TextWriter DivertOutput()
    {
        TextWriter output = Console.Out;
        Console.SetOut(Console.Error);
        return output;
    }
}
