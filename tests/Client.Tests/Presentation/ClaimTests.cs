using Windfall.Client.Output;
using Windfall.Client.Presentation;
using Windfall.Client.Tests.Support;
using Windfall.Markets.Results;

namespace Windfall.Client.Tests.Presentation;

/// <summary>What the findings of a sweep of games may say.</summary>
[Collection(nameof(Results))]
public class ClaimTests(Results results)
{
    private const string Shedding = """
        conventional: [{id: a, capacity: 100, price: 20}, {id: peak, capacity: 100, price: 80}]
        demand: [{id: load, quantity: 130}]
        market: {design: auction, value_of_lost_load: 1000}
        simulation: {scenarios: 2}
        game: {peak: {markup: [0, 200]}}
        sweep: {market.price_cap: [150, 50]}
        """;

    [Theory]
    [InlineData(0, 100, 200, 300, 0, "is highest with point 1: at least 100 more an hour than with point 0.")]
    [InlineData(0, 0, 1290, 1290, 0, "is highest with point 1: 1,290 more an hour than with point 0.")]
    [InlineData(0, 2000, 1470, 1470, 0, "depends on the equilibrium. Against the best that was found, it is -2,000 to 0 with point 0; and -530 with point 1, an hour.")]
    [InlineData(0, 1000, 1020, 1020, 1, "depends on the equilibrium")]
    [InlineData(0, 0, 20, 20, 1, "differs between the points by no more than noise.")]
    public void A_rule_is_ranked_only_if_its_span_and_its_error_clear_the_other(
        double low, double high, double otherLow, double otherHigh, double se, string claim)
    {
        var saved = (EquilibriumPoint)SummaryReader.Read(File.ReadAllBytes(Path.Combine(results.Of("equilibrium", "pivotal").Folder, "summary.json"))).Points[0];
        EquilibriumPoint Spanning(double from, double to) => saved with
        {
            Scenarios = 2,
            Converged = false,
            Span = saved.Span with { Welfare = [from, to] },
            System = new Dictionary<string, Statistic>(saved.System) { ["welfare"] = saved.System["welfare"] with { Mean = from, Se = se } },
        };

        Assert.Contains(claim, Digest.Of(new() { Command = "", Name = "", Points = [Spanning(low, high), Spanning(otherLow, otherHigh)] }).Findings[0]);
    }

    /// <summary>Under the cap of 50 the peaker stays out, so nobody can gain and 30 MWh go unserved.</summary>
    [Fact]
    public async Task A_rule_that_is_praised_is_said_to_shed_load() =>
        Assert.Contains("is lowest with price_cap 50: 2,100 less an hour than with price_cap 150. Load is shed there: 30 MWh an hour.", await ProseAsync("incentives", Shedding));

    /// <summary>The 30 MWh would have been worth 1,000 and cost 80.</summary>
    [Fact]
    public async Task The_table_of_a_sweep_has_one_baseline() =>
        Assert.Matches(@"from truthful bids with price_cap 150.* 50 pure -27,600 ", await ProseAsync("equilibrium", Shedding));

    /// <summary>Twice, it sells 60 MW at 90 in place of 70 MW at 20.</summary>
    [Fact]
    public void A_gain_is_said_with_its_source_its_hours_and_the_line_that_it_fills() => Assert.Matches(
        @"acme gains 8,(299|300) .* comes through prices, mostly from 02:00 to 04:00, when it fills cable\. No offers gain more than 8,30[01] ",
        results.Of("incentives", "pocket").Outcome.Prose);

    /// <summary>In each of two hours, oil sells 30 MW at 50 and buys them back at 20.</summary>
    [Theory]
    [InlineData("incentives")]
    [InlineData("equilibrium")]
    public void The_game_that_redispatch_invites_is_named(string command) => Assert.Matches(
        @"oil .* 1,800 .* It sells 60 MWh more that it is then paid not to produce: the inc-dec game\.", results.Of(command, "zones")
            .Outcome.Prose);

    /// <summary>Before redispatch, one zone would seem better by what the line costs.</summary>
    [Fact]
    public async Task Grids_are_ranked_after_redispatch() =>
        Assert.Contains("Welfare after redispatch is the same at every point", await ProseAsync(
        "clear",
        """
        conventional: [{id: coal, bus: north, capacity: 200, price: 20}, {id: gas, bus: south, capacity: 200, price: 50}]
        demand: [{id: load, bus: south, quantity: 150}]
        lines: [{from: north, to: south, reactance: 1, capacity: 100}]
        market: {design: auction}
        sweep: {market.grid: [nodal, zonal]}
        """));

    [Fact]
    public async Task Renaming_a_player_changes_no_finding()
    {
        const string Study = """
            conventional: [{id: NAME, capacity: 100}, {id: b, capacity: 100, price: 40}]
            demand: [{id: load, quantity: 150}]
            market: {design: auction, price_cap: 100}
            simulation: {scenarios: 2}
            game: {NAME: {markup: [0, 100]}, b: {markup: [0, 60]}}
            sweep: {market.payment: [uniform, pay-as-bid]}
            """;
        async Task<string> FindingsAsync(string name) => (await ProseAsync("equilibrium", Study.Replace("NAME", name))).Split("The change")[0];

        string findings = await FindingsAsync("a");
        Assert.Contains("welfare does not rank uniform and pay-as-bid: their order depends on the equilibrium", findings);
        Assert.Equal(findings, await FindingsAsync("z"));
    }

    [Fact]
    public async Task Carbon_prices_are_not_ranked_by_welfare()
    {
        string prose = await ProseAsync("run", """
            fuels: [{id: coal, price: 10, emissions: 0.34}]
            conventional: [{id: steam, capacity: 500, fuel: coal, efficiency: 0.4}, {id: hydro, capacity: 500, price: 50}]
            demand: [{id: town, quantity: 400}]
            market: {design: auction}
            simulation: {scenarios: 2}
            sweep: {market.carbon_price: [0, 80]}
            """);

        Assert.Contains("does not rank carbon prices", prose);
        Assert.Contains("Emissions range from 0 with carbon_price 80 to 340 tonnes", prose);
        Assert.DoesNotContain("Welfare is highest", prose);
    }

    private static async Task<string> ProseAsync(string command, string study)
    {
        using Workspace workspace = new();
        await File.WriteAllTextAsync(workspace["study.yaml"], study);
        string[] folder = command == "clear" ? [] : ["--out", workspace["out"]];
        return (await InProcess.WindfallAsync([command, workspace["study.yaml"], .. folder, "--tables"])).Succeeded().Prose;
    }
}
