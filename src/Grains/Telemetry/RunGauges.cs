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
    private static readonly Gauge<int> Round = Meter.CreateGauge<int>(
        "windfall.game.round", "{round}", "Rounds and steps of mixing that have ended.");
    private static readonly Gauge<double> Regret = Meter.CreateGauge<double>(
        "windfall.game.regret", "1", "The largest regret, as a share of what is allowed.");
    private static readonly Gauge<double> Effort = Meter.CreateGauge<double>(
        "windfall.game.effort", "1", "The share of a point's effort that is used.");

    private readonly KeyValuePair<string, object?> _tag = new(RunTelemetry.RunTag, run);
    private readonly long _began = Stopwatch.GetTimestamp();
    private double _scenarioHours;

    public void Follow(GameProgress? game)
    {
        if (game is null)
        {
            return;
        }

        Round.Record(game.Round, _tag);
        Effort.Record(game.EffortUsed, _tag);
        if (game.LargestRegret is { } regret)
        {
            Regret.Record(regret, _tag);
        }
    }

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
