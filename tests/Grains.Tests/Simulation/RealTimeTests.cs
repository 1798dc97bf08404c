using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;
using static Windfall.Grains.Tests.Simulation.Bench;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Reactions, stores' real levels and scarcity prices, against closed forms and markets that can be worked out by hand.</summary>
public class RealTimeTests(TestSilos silos) : IClassFixture<TestSilos>
{
    /// <summary>The units cost what the price is, and have room either way. The imbalance has a variance of 400.</summary>
    internal const string Helpers = """
        conventional: [{id: a, capacity: 600, price: 5}, {id: b, capacity: 600, price: 5}, {id: c, capacity: 600, price: 5}]
        wind: [{id: farm, capacity: 400, forecast: 200, error_sd: 20}]
        demand: [{id: load, quantity: 1100}]
        market: {design: auction}
        settlement: {rule: linear, slope: 0.5}
        simulation: {scenarios: 40000}
        """;

    /// <summary>The farm is 40 MW short in each of four hours.</summary>
    private const string Short = """
        conventional: [{id: gas, capacity: 300, price: 50}]
        wind: [{id: farm, capacity: 200, forecast: 80, bias: -40}]
        demand: [{id: load, quantity: 300}]
        market: {design: auction}
        settlement: {rule: linear, slope: 1}
        simulation: {hours: 4, scenarios: 2}
        """;

    private const string Battery =
        "storage=[{id: bat, power: 50, energy: 100, initial_level: 50, reserve_up: 50, activation_up_price: 60}]";
    private const string Reserve = "market={design: co-optimized, reserve_up: 50}";
    private const string Activation = "settlement.rule=activation";

    [Theory]
    [InlineData(0, 1)]
    [InlineData(20, 0.5)]
    public async Task A_lone_unit_does_best_with_half_of_what_the_signal_is_worth(double noise, double k)
    {
        var unit = await GainAsync(Helpers, "a", $"settlement.signal_sd={noise}", "game.a={react: [0, 2]}");
        Assert.Equal(k / 2, unit.Best["react"], 0.03);
        AssertNear(0.5 * k * 400 / 4, unit.Gain);
        Assert.Equal(unit.Gain.Mean, unit.Why.BySource["balancing"], 1e-4);
    }

    [Fact]
    public async Task Under_dual_pricing_nobody_gains() =>
        Assert.Equal(0, (await GainAsync(Helpers, "a", "settlement.pricing=dual", "game.a={react: [0, 2]}")).Gain.Mean, 1e-6);

    [Fact]
    public async Task Three_units_end_at_a_quarter_each()
    {
        var study = Read(Helpers, "game={a: {react: [0, 2]}, b: {react: [0, 2]}, c: {react: [0, 2]}}", "simulation.scenarios=2000");
        Assert.All((await silos.AnalyseAsync<EquilibriumPoint>(study)).Points[0].Players.Values,
            player => Assert.Equal(0.25, player.Action["react"], 0.03));
    }

    /// <summary>The imbalance's variance becomes (1 − r)² σ² + r² ν², and costs half the slope.</summary>
    [Theory]
    [InlineData(0.5)]
    [InlineData(1.0)]
    [InlineData(1.4)]
    public async Task Reactions_beyond_twice_that_cost_welfare_and_an_owner_shares_its_own(double react)
    {
        var study = Read(
            Helpers, "settlement.signal_sd=20", "conventional.a.owner=acme", "conventional.b.owner=acme",
                $"sweep={{strategies.acme.react: [0, {react}]}}");
        var points = (await silos.AnalyseAsync<RunPoint>(study)).Points;
        double variance = 400 * (1 - react) * (1 - react) + 400 * react * react;

        AssertNear(0.25 * (400 - variance), points[1].VersusFirst.System["welfare"]);
        AssertNear(Math.Sqrt(2 * variance / Math.PI), points[1].System["imbalance_volume"]);
        Assert.Equal(points[0].System["imbalance_volume"].Mean, points[1].System["imbalance_before_reactions"].Mean, 1e-9);
    }

    [Theory]
    [InlineData("conventional.gas.capacity=300", 160)]
    [InlineData("conventional.gas.capacity=230", 40)]
    [InlineData("conventional.gas.ramp_up=15|conventional.gas.initial_output=220", 60)]
    [InlineData("conventional.gas.reserve_up=70|market={design: co-optimized, reserve_up: 70}", 40)]
    [InlineData("conventional.gas.trip_rate=1", -880)]
    [InlineData("conventional.base={capacity: 400, price: 1}|conventional.gas.min_output=10", 0)]
    public async Task A_unit_reacts_within_its_capacity_ramps_and_reserve_and_not_while_off_or_out(string overrides, double imbalance)
    {
        var point = await silos.RunAsync(Short, ["strategies.gas.react=1", .. overrides.Split('|')]);
        Assert.Equal(imbalance, point.Participants["gas"]["imbalance"].Mean, 1e-6);
    }

    [Fact]
    public async Task A_unit_that_has_turned_down_cannot_ramp_up_from_its_schedule()
    {
        var rows = await HoursAsync(
            Short, "strategies.gas.react=1", "conventional.gas.ramp_up=15", "conventional.gas.ramp_down=15",
                "wind.farm.bias=[10, -40, -40, 40]");
        Assert.Equal([-10, 5, 15, 0], rows["gas.imbalance"][..4]);
    }

    [Fact]
    public async Task A_farm_only_turns_down()
    {
        var rows = await HoursAsync(Short, "strategies.farm.react=3", "wind.farm.bias=[10, -40, 0, 100]");
        Assert.Equal([10 - 30, -40, 0, -80], rows["farm.imbalance"][..4]);
    }

    [Fact]
    public async Task With_free_bids_the_tso_activates_only_what_a_reaction_has_left()
    {
        var point = await silos.RunAsync(
            Short, Activation, "settlement.free_bids=true", "conventional.gas={capacity: 250, price: 50, reserve_up: 99}",
                "strategies.gas.react=0.5");
        Assert.Equal((4 * 20, 4 * 10), (point.Participants["gas"]["imbalance"].Mean, point.System["load_shed"].Mean));
    }

    /// <summary>
    /// It gives 45 MWh from 50, which are bought again at 50 / 0.8 each. Each hour's price is 50 and what is still short.
    /// </summary>
    [Fact]
    public async Task A_store_reacts_until_it_is_empty_and_makes_its_level_good_at_the_end()
    {
        const string Store = "storage=[{id: bat, power: 30, energy: 100, price: 2, charge_efficiency: 0.8, discharge_efficiency: 0.9}]";
        var rows = await HoursAsync(Short, Store, "strategies.bat.react=1");
        Assert.Equal([30, 15, 0, 0], rows["bat.imbalance"][..4], (one, other) => Math.Abs(one - other) < 1e-9);
        Assert.Equal(30 * 60 + 15 * 75 - 45 * 2 - 50 * 50 / 0.8, rows["bat.profit"][..4].Sum(), 1e-6);
    }

    [Fact]
    public async Task A_surplus_in_a_store_fetches_the_lowest_price_of_the_horizon()
    {
        var point = await silos.RunAsync(
            Short,
            "storage=[{id: bat, power: 10, energy: 1000, price: 99, discharge_efficiency: 0.9}]",
            "strategies.bat.react=1",
            "wind.farm.bias=10",
            "conventional.gas.price=[50, 30, 70, 50]");
        Assert.Equal(40 * 0.9 * 30 - 10 * 200, point.Participants["bat"]["profit"].Mean, 1e-6);
    }

    /// <summary>It is to sell 50 MWh in the last hour, but has given them away in the first.</summary>
    [Fact]
    public async Task A_schedule_that_its_level_cannot_meet_is_a_stores_imbalance()
    {
        var rows = await HoursAsync(
            Short,
            "storage=[{id: bat, power: 50, energy: 50, initial_level: 50, final_level: 0, price: 30}]",
            "strategies.bat.react=1",
            "wind.farm.bias=[-40, 0, 0, 0]",
            "conventional.gas.price=[50, 50, 50, 70]");
        Assert.Equal([0, 0, 0, 50], rows["bat.energy"][..4]);
        Assert.Equal([40, 0, 0, -40], rows["bat.imbalance"][..4]);
    }

    [Theory]
    [InlineData(24, 4 * 40 - 50)]
    [InlineData(2, 2 * (2 * 40 - 50))]
    public async Task Activation_empties_a_tracked_store_within_each_horizon(int horizon, double shed)
    {
        var point =
            await silos.RunAsync(Short, Battery, Reserve, Activation, $"market.horizon={horizon}", "settlement.store_levels=tracked");
        Assert.Equal(shed, point.System["load_shed"].Mean, 1e-6);
        Assert.Equal(4 * (300 * 4000 - 220 * 50) - shed * 4000 - (160 - shed) * 50, point.System["welfare"].Mean, 1e-6);
    }

    [Theory]
    [InlineData(-40, true)]
    [InlineData(-10, false)]
    public async Task Otherwise_a_run_warns_if_it_would_have(double bias, bool warns)
    {
        var result = await silos.AnalyseAsync<RunPoint>(Read(Short, Battery, Reserve, Activation, $"wind.farm.bias={bias}"));
        Assert.Equal((0, warns),
            (result.Points[0].System["load_shed"].Mean, result.Warnings.Any(warning => warning.Contains("store_levels"))));
    }

    [Theory]
    [InlineData(1, 15)]
    [InlineData(2, 60)]
    [InlineData(3, 30)]
    public async Task No_level_leaves_its_bounds(int seed, int minutes)
    {
        var rows = await HoursAsync(
            Short,
            "storage=[{id: bat, power: 40, charge_power: 25, energy: 30, charge_efficiency: 0.8, discharge_efficiency: 0.9}]",
            "strategies.bat.react=0.9",
            "wind.farm={capacity: 200, forecast: 80, error_sd: 30}",
            "conventional.gas={steps: [{quantity: 210, price: 20}, {quantity: 200, price: 90}]}",
            $"simulation={{hours: 12, scenarios: 20, seed: {seed}, period: {minutes}}}");
        List<double> levels = [];
        foreach (var scenario in Enumerable.Range(0, rows["hour"].Length).Chunk(12 * 60 / minutes))
        {
            double level = 15;
            foreach (double injected in scenario.Select(row => rows["bat.energy"][row] + rows["bat.imbalance"][row]))
            {
                Assert.InRange(injected * 60 / minutes, -25 - 1e-9, 40 + 1e-9);
                levels.Add(level -= injected > 0 ? injected / 0.9 : injected * 0.8);
            }
        }

        Assert.Equal(0, levels.Min(), 1e-6);
        Assert.Equal(30, levels.Max(), 1e-6);
    }

    /// <summary>Of 50 MW of reserve, so many are activated.</summary>
    [Theory]
    [InlineData(0, 50)]
    [InlineData(20, 50)]
    [InlineData(21, 250)]
    [InlineData(45, 950)]
    [InlineData(49, 4000)]
    public async Task Scarcity_adds_the_highest_price_that_applies_and_moves_only_money(double shortfall, double price)
    {
        var study = Read(
            Short, Reserve, Activation, "conventional.gas.reserve_up=50", $"wind.farm.bias={-shortfall}",
            "sweep={settlement.scarcity: [[], [{reserve: 10, price: 900}, {reserve: 30, price: 200}, {reserve: 2, price: 9000}]]}");
        var point = (await silos.AnalyseAsync<RunPoint>(study)).Points[1];
        Assert.Equal((price, 0), (point.System["imbalance_price"].Mean, Math.Round(point.VersusFirst.System["welfare"].Mean, 6)));
    }

    [Theory]
    [InlineData("conventional.gas.trip_rate=1.5", "trip_rate")]
    [InlineData("conventional.gas.trip_rate=-0.1", "trip_rate")]
    [InlineData("conventional.gas.trip_hours=0", "trip_hours")]
    [InlineData("conventional.gas.trip_hours=1e9", "at most 8,784")]
    [InlineData("settlement.scarcity=[{reserve: 1, price: 1}]", "settlement.rule: activation")]
    [InlineData("settlement={scarcity: [{reserve: 1, price: 1}]}", "settlement.rule: activation")]
    [InlineData("blocks=[{id: b, quantity: 1, price: 1}]|strategies.b.react=1", "units, farms and stores only")]
    [InlineData(Battery + "|game.bat={intraday_markup: [0, 1]}", "keep their schedules")]
    [InlineData("intraday={foresight: 2}", "foresight")]
    [InlineData("intraday={}", "foresight")]
    public void Faults_of_real_time_are_clear_errors(string overrides, string says) =>
        Assert.Contains(says, Assert.Throws<StudyException>(() => Read(Short, overrides.Split('|'))).Message);

    private Task<Dictionary<string, double[]>> HoursAsync(string study, params string[] overrides) =>
        silos.DetailAsync(Read(study, overrides), DetailLevel.Hours);

    private async Task<PlayerIncentive> GainAsync(string study, string player, params string[] overrides) =>
        (await silos.AnalyseAsync<IncentivesPoint>(Read(study, overrides))).Points[0].Players[player];
}
