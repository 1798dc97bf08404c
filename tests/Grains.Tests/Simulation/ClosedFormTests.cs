using Windfall.Markets.Core.Columns;
using Windfall.Markets.Designs;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Results;
using static Windfall.Grains.Tests.Simulation.Bench;

namespace Windfall.Grains.Tests.Simulation;

public class ClosedFormTests(TestSilos silos) : IClassFixture<TestSilos>
{
    /// <summary>With perfect foresight the profit is 1000 + slope × E[J²] / 4, the paper's equation (32).</summary>
    [Theory]
    [InlineData("{kind: truthful}", "light-robust", 1047.5)]
    [InlineData("{kind: truthful}", "auction", 997.5)]
    [InlineData("{kind: fixed, shrink_down: 20}", "light-robust", 1087.5)]
    [InlineData("{kind: fixed, withhold: 30}", "auction", 1087.5)]
    [InlineData("{kind: anticipate}", "light-robust", 1087.5)]
    [InlineData("{kind: anticipate, foresight: 0.5}", "light-robust", 1089.2)]
    [InlineData("{kind: anticipate, foresight: 1}", "light-robust", 1090.9)]
    [InlineData("{kind: anticipate, foresight: 1}", "auction", 1090.9)]
    [InlineData("{kind: anticipate, foresight: 1}", "co-optimized", 1090.9)]
    public async Task A_farms_profit_is_its_closed_form(string strategy, string design, double profit) =>
        AssertNear(profit, (await silos.RunAsync(TwoFarms, $"strategies.a={strategy}", $"market.design={design}")).Participants["a"]["profit"]);

    [Fact]
    public async Task Proposition_2_holds_in_every_scenario()
    {
        var strategic = await silos.DetailAsync(Read(TwoFarms, "strategies.a={kind: anticipate, foresight: 1}", "simulation.scenarios=2000"), DetailLevel.Scenarios);
        var deterministic = await silos.DetailAsync(Read(TwoFarms, "market.design=auction", "simulation.scenarios=2000"), DetailLevel.Scenarios);
        for (int scenario = 0; scenario < 2000; scenario++)
        {
            double distance = deterministic["a.imbalance"][scenario] + deterministic["b.imbalance"][scenario] / 2;
            Assert.Equal(0.1 * distance * distance, strategic["a.profit"][scenario] - deterministic["a.profit"][scenario], 1e-4);
        }
    }

    [Fact]
    public async Task Autocorrelation_widens_the_days_imbalance()
    {
        var point = await silos.RunAsync(TwoFarms, "simulation.hours=24", "uncertainty.autocorrelation=0.8");
        double variance = 25 * Enumerable.Range(0, 24).Sum(a => Enumerable.Range(0, 24).Sum(b => Math.Pow(0.8, Math.Abs(a - b))));
        Assert.Equal(Math.Sqrt(variance), point.Participants["a"]["imbalance"].Sd, 0.9);
    }

    [Theory]
    [InlineData("single", 0, 6, 1050, 140, 55)]
    [InlineData("dual", 0, 6, 1000, 140, 55)]
    [InlineData("single", 4, 8, 1150, 20, 75)]
    public async Task Linear_settlement_is_what_it_is_on_paper(string pricing, double jump, double price, double profitOfA, double profitOfB, double cost)
    {
        var point = await silos.RunAsync(TwoFarms, "wind.a.error_sd=0", "wind.b.error_sd=0", $"settlement.pricing={pricing}", $"settlement.jump={jump}");
        AssertNear(price, point.System["imbalance_price"]);
        AssertNear(cost, point.System["balancing_cost"]);
        AssertNear(profitOfA, point.Participants["a"]["profit"]);
        AssertNear(profitOfB, point.Participants["b"]["profit"]);
    }

    [Theory]
    [InlineData(-30, 50, 1000, 100, 620, 0, 0)]
    [InlineData(-50, 1000, 11500, -48400, 19620, 10, 0)]
    [InlineData(10, 15, -150, 1750, 70, 0, 0)]
    [InlineData(40, 0, -375, 1600, 520, 0, 15)]
    public async Task Activation_is_what_it_is_on_paper(double bias, double price, double cost, double profitOfFarm, double profitOfA, double shed, double spill)
    {
        var point = await silos.RunAsync(Reserves, $"wind.w.bias={bias}");
        Assert.Equal("activation", point.Settlement);
        AssertNear(price, point.System["imbalance_price"]);
        AssertNear(cost, point.System["balancing_cost"]);
        AssertNear(profitOfFarm, point.Participants["w"]["profit"]);
        AssertNear(profitOfA, point.Participants["A"]["profit"]);
        AssertNear(shed, point.System["load_shed"]);
        AssertNear(spill, point.System["spill"]);
    }

    [Theory]
    [InlineData("load={kind: fixed, withhold: -10}", "load", 150 * 4000 - 160 * 30 + 10 * 29)]
    [InlineData("load={kind: fixed, withhold: 150}", "load", 150 * 4000 - 150 * 25)]
    [InlineData("mid={kind: fixed, markup: 12}", "mid", 50 * 12)]
    [InlineData("mid={kind: fixed, withhold: 60}", "mid", 40 * 20)]
    public async Task Profit_is_counted_at_true_costs_and_values(string strategy, string id, double profit) =>
        AssertNear(profit, (await silos.RunAsync(Pivotal, $"strategies.{strategy}")).Participants[id]["profit"]);

    [Fact]
    public async Task A_reserve_markup_raises_the_price_and_not_the_cost() =>
        AssertNear(20 * 3, (await silos.RunAsync(Reserves, "strategies.B={kind: fixed, reserve_markup: 3}")).Participants["B"]["profit"]);

    [Fact]
    public async Task A_demand_error_scales_with_the_accepted_share_and_unserved_demand_is_lost_load()
    {
        var point = await silos.RunAsync(Pivotal, "demand.load.quantity=400", "demand.load.error_sd=8", "simulation.scenarios=50000");

        // The error has a deviation of 6. Where it is a surplus, the unserved demand takes it back.
        double surplus = 6 / Math.Sqrt(2 * Math.PI);
        Assert.Equal(Math.Sqrt(6 * 6 / 2.0 - surplus * surplus), point.Participants["load"]["imbalance"].Sd, 0.05);
        AssertNear(100 - surplus, point.System["load_shed"]);
        AssertNear(1, point.System["loss_of_load"]);
    }

    [Fact]
    public async Task Sweep_points_meet_the_same_weather_even_if_they_differ_in_size()
    {
        var result = await silos.AnalyseAsync<RunPoint>(Read(TwoFarms, "market.design=auction", "sweep={simulation.scenarios: [20000, 9000, 30000], settlement.slope: [0.1, 0.11]}"));
        Assert.Equal([20000, 20000, 9000, 9000, 30000, 30000], result.Points.Select(point => point.Scenarios));
        Assert.Equal(new(0, 0), result.Points[2].VersusFirst.System["welfare"]);
        Assert.Equal(new(0, 0), result.Points[4].VersusFirst.System["welfare"]);
        AssertNear(-0.25, result.Points[5].VersusFirst.Participants["a"]["profit"]);
        Assert.InRange(result.Points[5].VersusFirst.Participants["a"]["profit"].Se, 0, 0.03);
    }

    [Fact]
    public async Task A_learner_finds_most_of_the_gain_and_its_path_is_reported()
    {
        var point = await silos.RunAsync(TwoFarms, "strategies.a={kind: learn}", "simulation.hours=2000", "simulation.scenarios=20");
        Assert.InRange(point.Participants["a"]["profit"].Mean / 2000, 1065, 1087.5);
        Assert.Equal(10, point.Paths["a"]["shrink_down"].Take(3).Average(), 10.0);
        Assert.Equal(20, point.Paths["a"]["shrink_down"].TakeLast(200).Average(), 3.0);
        Assert.Equal(point.Participants["a"]["profit"].Mean, point.Paths["a"]["profit"].Sum(), 0.01);
    }

    [Fact]
    public async Task An_hour_that_cannot_be_cleared_stops_the_run_and_is_named()
    {
        var failure = await Assert.ThrowsAsync<ClearingException>(() => silos.RunAsync(Reserves, "market.reserve_up=[40, 40, 70]"));
        Assert.StartsWith("Hour 3 of 3 cannot be cleared", failure.Message);
    }

    [Theory]
    [InlineData(Reserves, "pure cost", "settlement.rule=linear")]
    [InlineData(Reserves, "free_bids", "settlement.rule=activation", "market.design=auction")]
    [InlineData(TwoFarms, "rho 0", "market.robustness=0", "strategies.a={kind: anticipate}")]
    public async Task Settings_that_do_less_than_they_seem_to_are_pointed_out(string yaml, string words, params string[] overrides)
    {
        Assert.DoesNotContain((await silos.AnalyseAsync<RunPoint>(Read(yaml))).Warnings, warning => warning.Contains(words));
        Assert.Contains((await silos.AnalyseAsync<RunPoint>(Read(yaml, overrides))).Warnings, warning => warning.Contains(words));
    }

    [Theory]
    [InlineData(Reserves, "free_bids", "settlement.rule=activation", "sweep={market.design: [auction, co-optimized]}")]
    [InlineData(TwoFarms, "rho 0", "sweep={market.robustness: [0, 1]}", "strategies.a={kind: anticipate}")]
    public async Task The_baseline_of_a_comparison_is_not(string yaml, string words, params string[] overrides) =>
        Assert.DoesNotContain((await silos.AnalyseAsync<RunPoint>(Read(yaml, overrides))).Warnings, warning => warning.Contains(words));
}
