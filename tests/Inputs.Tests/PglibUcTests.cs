using Windfall.Inputs.Importers;
using Windfall.Markets.Studies;

namespace Windfall.Inputs.Tests;

/// <summary>A made-up case of three hours, laid out as those of PGLib-UC are.</summary>
public sealed class PglibUcTests : Scratch
{
    private const string Made = """
        {"time_periods": 3, "demand": [50, 80, 60], "reserves": [5, 8, 6],
         "thermal_generators": {
          "load": {"must_run": 1, "power_output_minimum": 20, "power_output_maximum": 100, "ramp_up_limit": 30, "ramp_down_limit": 40,
           "ramp_startup_limit": 25, "ramp_shutdown_limit": 35, "time_up_minimum": 4, "time_down_minimum": 2,
           "power_output_t0": 45, "unit_on_t0": 1, "time_down_t0": 0, "time_up_t0": 3,
           "startup": [{"lag": 2, "cost": 100}, {"lag": 5, "cost": 300}],
           "piecewise_production": [{"mw": 20, "cost": 150}, {"mw": 60, "cost": 550}, {"mw": 100, "cost": 1350}]},
          "fixed": {"must_run": 0, "power_output_minimum": 10, "power_output_maximum": 10, "ramp_up_limit": 10, "ramp_down_limit": 10,
           "ramp_startup_limit": 10, "ramp_shutdown_limit": 10, "time_up_minimum": 1, "time_down_minimum": 1,
           "power_output_t0": 0, "unit_on_t0": 0, "time_down_t0": 7, "time_up_t0": 0,
           "startup": [{"lag": 1, "cost": 9}], "piecewise_production": [{"mw": 10, "cost": 70}]}},
         "renewable_generators": {"sun": {"power_output_minimum": [0, 2, 0], "power_output_maximum": [0, 9, 4]}}}
        """;

    [Fact]
    public void Units_cost_what_the_case_says_at_each_of_its_points()
    {
        var market = Load(PglibUcImporter.Import(Write("made.json", Made))).Points[0].Case;
        var (unit, fixedUnit, sun) = (market.Conventional[0], market.Conventional[1], market.Conventional[2]);
        Assert.Equal([(60, 10), (40, 20)], unit.Steps.Select(step => (step.Quantity[0], step.Price[0])));
        Assert.Equal((-50, 20, 20, 80), (unit.NoLoadCost![0], unit.MinOutput![0], unit.MustRun[0], unit.ReserveUp[0]));
        Assert.Equal([30, 40, 25, 35, 4, 2, 45, 3], new[] { unit.RampUp, unit.RampDown, unit.StartOutput, unit.StopOutput, unit.MinUp, unit.MinDown, unit.InitialOutput, unit.InitialHours });
        Assert.Equal([new StartCost(2, 100), new StartCost(5, 300)], unit.StartCost);
        Assert.Equal((70, -7), (fixedUnit.NoLoadCost![0] + 10 * fixedUnit.Price[0], fixedUnit.InitialHours));
        Assert.Equal((2, 9, 80, 8, 3, "load2"), (sun.MustRun[1], sun.Capacity![1], market.Demand[0].Quantity![1], market.Market.ReserveUp[1], market.Market.Horizon, market.Demand[0].Id));
    }

    [Fact]
    public void An_unknown_section_is_named_as_left_out()
    {
        var imported = PglibUcImporter.Import(Write("made.json", Made.Replace("\"demand\"", "\"batteries\": {\"b\": 1}, \"demand\"")));

        Assert.Contains(imported.LeftOut, note => note.Contains("batteries", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("[50, 80, 60]", "[50, 80]", "made.json:1: demand: has 2 values")]
    [InlineData("\"ramp_up_limit\": 30", "\"ramp_up_limit\": \"fast\"", "made.json:3: thermal_generators.load.ramp_up_limit: must be a number")]
    [InlineData("\"time_up_t0\": 3", "\"x\": 3", "thermal_generators.load.time_up_t0: is missing")]
    [InlineData("\"power_output_minimum\": 20", "\"power_output_minimum\": 120", "above the power_output_maximum")]
    [InlineData("\"mw\": 100", "\"mw\": 90", "made.json:7: thermal_generators.load.piecewise_production")]
    [InlineData("\"sun\"", "\"fixed\"", "made.json:12: the name 'fixed'")]
    [InlineData("[0, 2, 0]", "[0, 2, 5]", "period 3")]
    [InlineData("4]}}}", "4]}", "made.json:12: this is not valid JSON")]
    [InlineData(Made, "[1]", "not a PGLib-UC case")]
    [InlineData(Made, "", "not valid JSON")]
    public void A_bad_case_is_refused_with_its_place(string good, string bad, string expected) =>
        AssertMentions(Assert.Single(Problems(() => PglibUcImporter.Import(Write("made.json", Made.Replace(good, bad))))), expected);
}
