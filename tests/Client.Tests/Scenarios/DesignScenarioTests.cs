using System.Text.Json.Nodes;
using Windfall.Client.Tests.Support;

namespace Windfall.Client.Tests.Scenarios;

/// <summary>The bundled studies of designs, through the real program, whose standard output must be JSON and nothing else.</summary>
public sealed class DesignScenarioTests : IDisposable
{
    private readonly Workspace _workspace = new();

    // The paper gives only charts. These figures come from an independent SciPy model of its reference bids.
    [Theory]
    [InlineData("1", 66116.5081, 86.29, 45.55, 32.3)]
    [InlineData("0.1", 68395.99628, 85.39, 51.98, 35.06)]
    [InlineData("0.01", 69482.84932, 85.39, 53.33, 42.55)]
    public void Uncertain_pays_on_the_reference_bids(string threshold, double welfare, double energy, double up, double down)
    {
        var hour = Points("clear", "uncertain-pays", "--set", "sweep=null", "--set", $"market.threshold={threshold}")[0]["hours"][0];
        Assert.Equal(welfare, (double)hour["details"]["total_welfare"], 1e-4);
        Assert.Equal((energy, up, down), ((double)hour["prices"]["energy"]["system"], (double)hour["prices"]["reserve_up"], (double)hour["prices"]["reserve_down"]));
    }

    [Fact]
    public void Scarce_reserve_costs_more_welfare_when_it_is_cleared_apart()
    {
        var points = Points("clear", "joint-or-separate");
        Assert.Equal(8435657.527, (double)points[0]["hours"][0]["details"]["risk_adjusted_welfare"], 1e-3);
        Assert.Equal(8385372.401, (double)points[1]["hours"][0]["details"]["risk_adjusted_welfare"], 1e-3);
    }

    // The book's means rest on 100 draws, whose standard error is near 20.
    [Fact]
    public void Example_3_7_robust_has_the_better_worst_case_and_stochastic_the_better_mean()
    {
        var welfare = Points("run", "textbook-robust", "--out", "out").Select(point => point["system"]["welfare"]).ToList();
        const double valueOfDemand = 140 * 200;
        Assert.Equal(2306.92, valueOfDemand - (double)welfare[0]["mean"], 40.0);
        Assert.Equal(2180.53, valueOfDemand - (double)welfare[1]["mean"], 40.0);
        Assert.InRange(valueOfDemand - (double)welfare[0]["min"], 2850, 2882);
        Assert.InRange(valueOfDemand - (double)welfare[1]["min"], 3500, 4500);
    }

    public void Dispose() => _workspace.Dispose();

    private JsonArray Points(string command, string scenario, params string[] options)
    {
        string study = Path.Combine(Programs.Repository, "scenarios", $"{scenario}.yaml");
        return JsonNode.Parse(_workspace.Windfall([command, study, "--json", .. options]).Succeeded().Output)["points"].AsArray();
    }
}
