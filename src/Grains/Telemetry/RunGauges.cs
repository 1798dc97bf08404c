using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Windfall.Grains.Telemetry;

/// <summary>The measurements that follow one run's progress.</summary>
internal sealed class RunGauges(string run)
{
    private static readonly Meter Meter = RunTelemetry.Meter;
    private static readonly Counter<double> Scenarios = Meter.CreateCounter<double>("windfall.scenarios", "{scenario}", "Scenarios done, at every sweep point and trial.");
    private static readonly Gauge<double> Rate = Meter.CreateGauge<double>("windfall.rate", "{scenario_hour}/s", "Scenario-hours a second since the run came to this silo.");
    private static readonly Gauge<double> Mean = Meter.CreateGauge<double>("windfall.welfare.estimate", description: "The running estimate of mean welfare.");
    private static readonly Gauge<double> Error = Meter.CreateGauge<double>("windfall.welfare.standard_error", description: "The standard error of that estimate.");

    private readonly KeyValuePair<string, object?> _tag = new(RunTelemetry.RunTag, run);
    private readonly long _began = Stopwatch.GetTimestamp();
    private double _scenarioHours;

    public void Count(double scenarioHours, double scenarios, Estimate? welfare)
    {
        _scenarioHours += scenarioHours;
        Scenarios.Add(scenarios, _tag);
        Rate.Record(_scenarioHours / Stopwatch.GetElapsedTime(_began).TotalSeconds, _tag);
        if (welfare is not null)
        {
            Mean.Record(welfare.Mean, _tag);
            Error.Record(welfare.Se, _tag);
        }
    }
}
