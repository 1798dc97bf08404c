using Windfall.Markets;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Results;
using static Windfall.Grains.Tests.Simulation.Bench;

namespace Windfall.Grains.Tests.Simulation;

public class IntradayTests(TestSilos silos) : IClassFixture<TestSilos>
{
    /// <summary>With all foresight the farm's 40 MW less are known by then. Coal has 10 MW to spare, and gas gives the rest.</summary>
    private const string Lull = """
        conventional: [{id: coal, capacity: 230, price: 20}, {id: gas, capacity: 100, price: 60}]
        wind: [{id: farm, capacity: 200, forecast: 80}]
        demand: [{id: load, quantity: 300}]
        market: {design: auction}
        intraday: {foresight: 1}
        uncertainty: {distribution: outcomes, outcomes: [{probability: 0.5, values: {farm: 40}}, {probability: 0.5, values: {farm: 120}}]}
        simulation: {hours: 3, scenarios: 12}
        """;

    public static TheoryData<string> Designs => [.. Extensions.None.Designs.Select(design => design.Name)];

    [Theory]
    [InlineData(0.75, "linear")]
    [InlineData(0.3, "linear")]
    [InlineData(0.75, "activation")]
    public async Task It_takes_its_share_off_the_variance_of_wind_and_demand(double foresight, string rule)
    {
        var point = await silos.RunAsync(
            RealTimeTests.Helpers, $"intraday.foresight={foresight}", $"settlement.rule={rule}", "demand.load.error_sd=15",
                "simulation.scenarios=8000");
        Assert.Equal(25 * Math.Sqrt(1 - foresight), point.System["imbalance"].Sd, 0.6);
    }

    [Theory]
    [InlineData("market.price_cap=4000")]
    [InlineData("market.mitigation={test: always}")]
    public async Task A_whole_tile_clears_as_its_scenarios_do_one_by_one(string oneByOne)
    {
        string[] overrides =
        [
            "intraday.foresight=0.6", "conventional.b.price=5.5", "conventional.a.capacity=300", "simulation={hours: 3, scenarios: 50}",
            "strategies={farm: {withhold: 7, intraday_withhold: -3, intraday_markup: 1}, b: {react: 0.3}}",
        ];
        var atOnce = await silos.DetailAsync(Read(RealTimeTests.Helpers, overrides), DetailLevel.Hours);
        var each = await silos.DetailAsync(Read(RealTimeTests.Helpers, [.. overrides, oneByOne]), DetailLevel.Hours);
        Assert.All(atOnce, figure => Assert.Equal(figure.Value, each[figure.Key], (one, other) => Math.Abs(one - other) < 1e-6));
    }

    [Theory]
    [InlineData("strategies={coal: {markup: 3, withhold: 20}, farm: {withhold: 9}, load: {withhold: -5}}")]
    [InlineData("strategies={coal: {step1_markup: 70}, farm: {kind: anticipate, foresight: 0.5}}|market.price_cap=65")]
    [InlineData("strategies={coal: {markup: 300, withhold: 50}}|market.mitigation={test: always, must_offer: true}")]
    public async Task Without_news_nothing_is_traded(string overrides)
    {
        var point = await silos.RunAsync(Lull, ["intraday.foresight=0", .. overrides.Split('|')]);
        Assert.Equal(0, point.System["intraday_volume"].Max, 1e-9);
        Assert.Equal(point.System["energy_price"].Mean, point.System["intraday_price"].Mean, 1e-9);
    }

    [Theory]
    [InlineData("strategies={}", 60, 10, 30)]
    [InlineData("strategies.gas.intraday_markup=15", 75, 10, 30)]
    [InlineData("strategies.coal.intraday_withhold=25", 60, -15, 55)]
    [InlineData("strategies.gas.intraday_markup=15|market.price_cap=70", 70, 10, 30)]
    [InlineData("strategies.gas.intraday_markup=15|market.mitigation={test: always}", 66, 10, 30)]
    [InlineData("conventional.coal.reserve_up=6|market={design: co-optimized, reserve_up: 6}", 60, 4, 36)]
    public async Task Changes_settle_at_the_new_price_which_imbalance_then_starts_from(string overrides, double price, double coal,
        double gas)
    {
        var rows = await silos.DetailAsync(Read(Lull, ["settlement.rule=linear", .. overrides.Split('|')]), DetailLevel.Hours);
        int row = Array.FindIndex(rows["farm.energy"], energy => energy < 80);

        Assert.Equal((price, price, 0), (rows["intraday_price"][row], rows["imbalance_price"][row], rows["imbalance"][row]));
        Assert.Equal((220 + coal, gas), (rows["coal.energy"][row], rows["gas.energy"][row]));
        Assert.Equal(80 * 20 - 40 * price, rows["farm.payment"][row], 1e-6);
        Assert.Equal(Math.Max(coal, 0) + gas, rows["intraday_volume"][row], 1e-6);
    }

    [Fact]
    public async Task Commitment_stores_and_blocks_stay_and_ramps_count_from_the_period_as_traded()
    {
        var study = Read(
            Lull,
            "conventional.gas.ramp_up=8",
            "conventional.gas.initial_output=0",
            "conventional.idle={capacity: 99, price: 70, min_output: 5, initial_hours: -9}",
            "conventional.peak={capacity: 99, price: 200}",
            "storage=[{id: bat, power: 2, energy: 50, initial_level: 0, final_level: 6}]",
            "blocks=[{id: mill, side: buy, quantity: 3, price: 30}]",
            "simulation.scenarios=40");
        var rows = await silos.DetailAsync(study, DetailLevel.Hours);
        int first = Enumerable.Range(0, 40).First(scenario => rows["farm.energy"].AsSpan(3 * scenario, 3).IndexOfAnyExcept(40) < 0) * 3;

        Assert.Equal([8, 16, 24], rows["gas.energy"][first..(first + 3)]);
        Assert.Equal([27, 19, 11], rows["peak.energy"][first..(first + 3)]);
        Assert.All(Enumerable.Range(0, 120),
            row => Assert.Equal((0, -2, 3), (rows["idle.energy"][row], rows["bat.energy"][row], rows["mill.energy"][row])));
    }

    [Fact]
    public async Task An_auction_without_a_solution_trades_nothing_and_says_so()
    {
        var study = Read(
            Lull, "conventional.coal.must_run=215", "wind=null",
                "uncertainty.outcomes=[{probability: 0.5, values: {load: 200}}, {probability: 0.5, values: {load: 400}}]");
        var result = await silos.AnalyseAsync<RunPoint>(study);
        Assert.Contains(result.Warnings, warning => warning.Contains("has no solution"));
        Assert.InRange(result.Points[0].System["imbalance"].Max, 100, 300);
    }

    [Fact]
    public async Task Redispatch_follows_it_in_each_scenario()
    {
        var rows = await silos.DetailAsync(
            Read(
                Lull, "conventional.coal.bus=N", "wind.farm.bus=N", "conventional.gas.bus=S", "demand.load.bus=S",
                "lines=[{from: N, to: S, reactance: 1, capacity: 280}]", "market.grid=zonal"),
            DetailLevel.Hours);
        Assert.Equal(
            [(40, 30, 0), (120, 20, 20)],
            rows["farm.energy"].Zip(rows["gas.energy"], rows["redispatch_volume"]).Distinct().Order());
    }

    [Theory]
    [MemberData(nameof(Designs))]
    public async Task With_all_foresight_no_imbalance_is_left_after_any_design(string design)
    {
        string[] reserve =
            [.. from unit in (string[])["coal", "gas"] from way in (string[])["up", "down"] select $"conventional.{unit}.reserve_{way}=60"];
        var point = await silos.RunAsync(Lull,
            [$"market.design={design}", "conventional.more={capacity: 200, price: 90}", "demand.load.quantity=420", .. reserve]);
        Assert.Equal(0, point.System["imbalance_volume"].Max, 1e-6);
    }

    [Theory]
    [InlineData(0.01, true)]
    [InlineData(5, false)]
    public async Task Where_energy_from_outside_is_cheaper_better_forecasts_lower_welfare_and_a_warning_says_why(double slope,
        bool isCheaper)
    {
        var study = Read(Lull, $"settlement.slope={slope}", "sweep={intraday: [null, {foresight: 1}]}");
        var result = await silos.AnalyseAsync<RunPoint>(study);
        Assert.Equal(isCheaper, result.Points[1].VersusFirst.System["welfare"].Mean < 0);
        Assert.Equal(isCheaper, result.Warnings.Any(warning => warning.Contains("energy from outside is cheaper")));
    }

    /// <summary>In a lull it sells 30 MW at any price up to the peaker's.</summary>
    [Fact]
    public async Task A_gain_in_it_is_found_and_has_its_own_source()
    {
        var study =
            Read(Lull, "conventional.peak={capacity: 99, price: 100}", "game.gas={intraday_markup: [0, 80]}", "simulation.scenarios=400");
        var gas = (await silos.AnalyseAsync<IncentivesPoint>(study)).Points[0].Players["gas"];
        Assert.Equal(40, gas.Best["intraday_markup"], 0.05);
        AssertNear(3 * 0.5 * 30 * 40, gas.Gain);
        Assert.Equal(gas.Gain.Mean, gas.Why.BySource["intraday"], 1e-4);
    }
}
