using Windfall.Grains.Actors.Participants;
using Windfall.Markets;
using Windfall.Markets.Designs;
using Windfall.Markets.Experiments;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;
using static Windfall.Grains.Tests.Simulation.Bench;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Zones and redispatch on markets that can be worked out by hand.</summary>
public class ZoneTests(TestSilos silos) : IClassFixture<TestSilos>
{
    /// <summary>One zone sends 150 MW south at 20, and the line takes 100.</summary>
    private const string TwoBuses = """
        conventional:
          - {id: coal, bus: north, capacity: 200, price: 20}
          - {id: oil, bus: north, capacity: 30, price: 90}
          - {id: gas, bus: south, capacity: 200, price: 50}
        demand: [{id: load, bus: south, quantity: 150}]
        lines: [{id: tie, from: north, to: south, reactance: 1, capacity: 100}]
        market: {design: auction, grid: zonal}
        simulation: {scenarios: 2}
        """;

    private const string TwoZones = "buses=[{id: north, zone: N}, {id: south, zone: S}]";
    private const string Market = "redispatch.rule=market";

    public static TheoryData<string> NetworkDesigns =>
        [.. Extensions.None.Designs.Where(design => design.SupportsNetwork).Select(design => design.Name)];

    [Theory]
    [InlineData("cost-based", "{}", 50, 10_000, 200_000, 0)]
    [InlineData("market", "{}", 50, 10_000, 300_000, 0)]
    [InlineData("market", "{coal: anticipate, diesel: anticipate, gas: anticipate}", 60, 15_000, 450_000, 150_000)]
    [InlineData("cost-based", "{coal: anticipate, diesel: anticipate, gas: anticipate}", 50, 10_000, 200_000, 0)]
    public async Task The_example_after_Hirth_and_Schlecht(string rule, string strategies, double price, double moved, double paid,
        double diesel)
    {
        var point = await silos.RunAsync(
            TwoBuses,
            $"conventional=[{Unit("coal", "north", 21, 20)}, {Unit("diesel", "north", 66, 5)}, {Unit("gas", "south", 41, 25)}]",
            "wind=[{id: wind, bus: north, capacity: 20000, forecast: 20000, price: 1}]",
            "demand.load.quantity=50000",
            "lines.tie.capacity=30000",
            $"redispatch.rule={rule}",
            $"strategies={strategies}");

        double[] figures =
            [.. ((string[])["energy_price", "redispatch_volume", "redispatch_cost", "welfare"]).Select(key => point.System[key].Mean)];
        Assert.Equal([price, moved, paid, 198_715_000], figures, (one, other) => Math.Abs(one - other) < 1e-4);
        Assert.Equal(diesel, point.Participants["diesel"]["profit"].Mean, 1e-4);
        Assert.Equal((1, 1), (point.Lines["tie"].Overloaded, point.Lines["tie"].Binding));
        Assert.Equal((moved, moved), (point.Buses["north"].MovedDown, point.Buses["south"].MovedUp));
    }

    [Theory]
    [MemberData(nameof(NetworkDesigns))]
    public void Every_network_design_clears_by_zone_linked_or_not(string design)
    {
        foreach (string linking in (string[])["simulation.hours=2", "conventional.oil.ramp_up=1000"])
        {
            string[] common = [$"market.design={design}", linking];
            var one = Clear(TwoBuses, common)[0];
            Assert.Equal((20, 150, 100, 50), (one.Prices.Energy["south"], one.MarketFlows["tie"], one.Flows["tie"], one.Redispatch.Volume));

            var split = Clear(TwoBuses, [.. common, TwoZones])[0];
            Assert.Equal((20, 50, 70, 0),
                (split.Prices.Energy["north"], split.Prices.Energy["south"], split.NetPositions["N"], split.Redispatch.Volume));

            var flowBased = Clear(TwoBuses, [.. common, TwoZones, "market.grid=flow-based"])[0];
            Assert.Equal((50, 100, 0), (flowBased.Prices.Energy["south"], flowBased.NetPositions["N"], flowBased.Redispatch.Volume));
        }
    }

    [Theory]
    [InlineData("{rule: cost-based, penalty: 7}", -1000, 2500)]
    [InlineData("{rule: market}", -50 * 17, 50 * 54)]
    [InlineData("{rule: market, penalty: 7}", -50 * 17, 50 * 54)]
    [InlineData("{rule: market, payment: pay-as-bid}", -50 * 17, 50 * 54)]
    public async Task The_marginal_mover_gets_its_offer_and_nobody_gets_the_penalty(string redispatch, double coal, double gas)
    {
        var point = await silos.RunAsync(TwoBuses, $"redispatch={redispatch}",
            "strategies={coal: {redispatch_markup: 3}, gas: {redispatch_markup: 4}}");
        Assert.Equal(coal, point.Ledger["coal"]["redispatch"], 1e-6);
        Assert.Equal(gas, point.Ledger["gas"]["redispatch"], 1e-6);
        Assert.Equal(150 * 20 + coal + gas, point.System["consumer_cost"].Mean, 1e-6);
    }

    [Fact]
    public void Equal_offers_share_within_a_zone_and_in_redispatch()
    {
        var hour = Clear(TwoBuses, "conventional.oil={bus: south, capacity: 50, price: 20}",
            "conventional.twin={bus: south, capacity: 600, price: 50}",
            "lines.tie.capacity=50")[0];
        Assert.Equal((120, 30), (hour.Schedule["coal"].Energy, hour.Schedule["oil"].Energy));
        Assert.Equal(new Dictionary<string, double> { ["coal"] = -70, ["gas"] = 12.5, ["oil"] = 20, ["twin"] = 37.5 },
            hour.Redispatch.Moves);
    }

    [Theory]
    [InlineData("linear")]
    [InlineData("activation")]
    public async Task Shed_demand_gets_its_price_back_and_is_lost_load(string rule)
    {
        var point = await silos.RunAsync(TwoBuses, "conventional.gas.capacity=30", $"settlement.rule={rule}");
        Assert.Equal((20, 50, 400),
            (point.System["load_shed"].Mean, point.System["redispatch_volume"].Mean, point.Ledger["load"]["redispatch"]));
        Assert.Equal(130 * 4000 - 100 * 20 - 30 * 50, point.System["welfare"].Mean, 1e-6);
    }

    [Theory]
    [InlineData("linear", "zonal")]
    [InlineData("activation", "zonal")]
    [InlineData("activation", "flow-based")]
    public async Task What_must_run_behind_the_line_is_dumped_and_paid_for_once(string rule, string grid)
    {
        string[] overrides = ["conventional.coal.must_run=110", $"settlement.rule={rule}", $"market.grid={grid}"];
        Assert.Equal(10, Clear(TwoBuses, overrides)[0].Redispatch.Dumped["north"]);
        if (rule == "activation")
        {
            var point = await silos.RunAsync(TwoBuses, overrides);
            Assert.Equal(150 * 4000 - 110 * 20 - 50 * 50 - 10 * 500, point.System["welfare"].Mean, 1e-6);
            Assert.Equal(0, point.System["balancing_cost"].Mean, 1e-6);
        }
    }

    [Fact]
    public async Task A_farm_that_is_moved_down_produces_so_much_less_or_nothing()
    {
        var rows = await silos.DetailAsync(
            Read(TwoBuses, "wind=[{id: farm, bus: north, capacity: 300, forecast: 150, error_sd: 70}]", "simulation.scenarios=200"),
                DetailLevel.Hours);
        var free = await silos.DetailAsync(
            Read(TwoBuses, "wind=[{id: farm, bus: north, capacity: 300, forecast: 150, error_sd: 70}]", "simulation.scenarios=200",
                "market.network=false"),
            DetailLevel.Hours);

        Assert.All(rows["farm.energy"], energy => Assert.Equal(100, energy, 1e-9));
        Assert.Contains(free["farm.imbalance"], error => error < -100);
        Assert.All(rows["farm.imbalance"].Zip(free["farm.imbalance"]), both => Assert.Equal(Math.Max(both.Second, -100), both.First, 1e-9));
    }

    [Fact]
    public void A_unit_keeps_its_reserve_and_is_not_started()
    {
        var result = Cleared(
            TwoBuses,
            "market={design: co-optimized, grid: zonal, reserve_up: 180}",
            "conventional.gas.reserve_up=180",
            "conventional.spare={bus: south, capacity: 100, price: 60, min_output: 10, initial_hours: -5}");
        var moves = result.Points[0].Hours[0].Redispatch.Moves;
        Assert.Equal(new Dictionary<string, double> { ["coal"] = -50, ["gas"] = 20, ["load"] = 30 }, moves);
        Assert.Contains(result.Warnings, warning => warning.Contains("while a unit is off"));
    }

    /// <summary>The week ends after hour 168, and with it a solver's span and a batch.</summary>
    [Theory]
    [InlineData("{}")]
    [InlineData("{farm: {kind: anticipate, foresight: 0.5}}")]
    [InlineData("{oil: anticipate}")]
    public async Task Ramps_count_from_the_period_before_as_it_was_moved(string strategies)
    {
        string[] overrides =
        [
            "conventional.gas={bus: south, capacity: 200, price: 50, ramp_up: 0.25, initial_output: 0}",
            "conventional.peaker={bus: south, capacity: 200, price: 80}",
            "wind=[{id: farm, bus: north, capacity: 0, forecast: 0}]",
            "simulation={hours: 400, scenarios: 2}",
            $"strategies={strategies}",
        ];
        double[] expected = [.. Enumerable.Range(1, 400).Select(hour => Math.Min(0.25 * hour, 50))];
        Assert.Equal(expected, Clear(TwoBuses, overrides).Select(hour => hour.Redispatch.Moves["gas"]));
        Assert.Equal(expected.Sum(), (await silos.RunAsync(TwoBuses, overrides)).Participants["gas"]["energy"].Mean, 1e-6);
    }

    [Fact]
    public void A_unit_is_brought_within_its_ramp_where_a_line_is_overloaded_and_a_warning_says_where_it_is_not()
    {
        const string Slow = "conventional.gas={bus: south, capacity: 200, price: 50, ramp_down: 10}";
        var congested = Cleared(TwoBuses, Slow, "demand.load.quantity=[150, 110]");
        Assert.Equal([50, 40], congested.Points[0].Hours.Select(hour => hour.Redispatch.Moves["gas"]));
        Assert.Empty(congested.Warnings);

        var relieved = Cleared(TwoBuses, Slow, "demand.load.quantity=[150, 90]");
        Assert.Equal([50, 0], relieved.Points[0].Hours.Select(hour => hour.Redispatch.Volume));
        Assert.Contains(relieved.Warnings, warning => warning.Contains("its ramp"));
    }

    [Fact]
    public void Redispatch_that_undoes_a_markup_is_warned_of_and_a_penalty_stops_it()
    {
        string[] overrides = ["conventional.cheap={bus: north, capacity: 100, price: 5}", "strategies={cheap: {markup: 100}}"];
        Assert.Contains(Cleared(TwoBuses, [.. overrides, "conventional.gas.price=25"]).Warnings,
            warning => warning.Contains("redispatch.penalty"));
        Assert.Equal(150, Clear(TwoBuses, overrides)[0].Redispatch.Volume);
        Assert.Equal(50, Clear(TwoBuses, [.. overrides, "redispatch.penalty=10000"])[0].Redispatch.Volume);
    }

    [Fact]
    public void Redispatch_that_cannot_succeed_names_the_line()
    {
        var failure = Assert.Throws<ClearingException>(() => Clear(
            TwoBuses, "blocks=[{id: smelter, bus: south, side: buy, quantity: 130, price: 900}]", "conventional.gas.capacity=10",
                "demand.load.quantity=20"));
        Assert.Contains("line tie overloaded by 20 MW", failure.Message);
    }

    [Theory]
    [InlineData("market.grid=nodal", 30, 0, 50)]
    [InlineData("market.grid=zonal", 0, 20, 20)]
    [InlineData(TwoZones, 30, 0, 50)]
    public void A_link_is_seen_between_zones_and_moved_by_redispatch_within_one(string grid, double inMarket, double moved, double south)
    {
        var hour = Clear(TwoBuses, "links=[{id: dc, from: south, to: north, capacity: 5, capacity_back: 30}]", grid)[0];
        Assert.Equal((-inMarket, -30), ((hour.MarketFlows ?? hour.Flows)["dc"], hour.Flows["dc"]));
        Assert.Equal((moved, south), (hour.Redispatch.Volume, hour.Prices.Energy["south"]));
    }

    [Fact]
    public async Task A_link_works_in_real_time_and_is_idle_where_the_lines_suffice()
    {
        string[] overrides = ["market.grid=nodal", "links=[{id: dc, from: north, to: south, capacity: 60}]", "demand.load.quantity=90"];
        Assert.Equal(0, Clear(TwoBuses, overrides)[0].Flows["dc"]);

        var point = await silos.RunAsync(
            TwoBuses, [.. overrides, "demand.load.bias=75", "conventional.coal.reserve_up=100",
                "settlement={rule: activation, free_bids: true}"]);
        Assert.Equal(5, point.System["load_shed"].Mean, 1e-6);
    }

    [Fact]
    public void One_zone_over_two_islands_is_redispatched_although_no_line_is_overloaded()
    {
        var hour = Clear(TwoBuses, "lines.tie.to=hill", "links=[{id: dc, from: hill, to: south, capacity: 80}]")[0];
        Assert.Equal((70, 80, 80), (hour.Redispatch.Moves["gas"], hour.Flows["dc"], hour.Flows["tie"]));
    }

    [Theory]
    [InlineData("buses=null", "north", "south")]
    [InlineData(TwoZones, "N", "S")]
    public async Task Borders_without_lines_are_a_plain_model_of_zones(string buses, string from, string to)
    {
        string[] overrides = ["lines=null", buses, $"borders=[{{from: {to}, to: {from}, capacity: 1, capacity_back: [40, 160]}}]"];
        var hours = Clear(TwoBuses, overrides);
        Assert.Equal([(50, 40), (20, 150)], hours.Select(hour => (hour.Prices.Energy["south"], hour.NetPositions[from])));
        Assert.Equal(0, (await silos.RunAsync(TwoBuses, overrides)).System["redispatch_volume"].Mean);
    }

    [Theory]
    [InlineData("zonal")]
    [InlineData("flow-based")]
    public void The_pivotal_test_finds_the_only_unit_behind_a_full_border(string grid)
    {
        var hour = Clear(
            TwoBuses, TwoZones, $"market.grid={grid}", "conventional.oil.capacity=500", "market.mitigation={test: pivotal, suppliers: 1}",
            "demand.town={bus: north, quantity: 50}", "strategies={gas: {markup: 500}, coal: {markup: 5}}")[0];
        Assert.Equal(["gas"], hour.Mitigated);
        Assert.Equal((25, 55), (hour.Prices.Energy["north"], hour.Prices.Energy["south"]));
    }

    /// <summary>The price is 50. Oil sells 30 MW at that and buys them back at 20, whatever is added to keep moves few.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(12)]
    public async Task One_that_anticipates_sells_what_it_buys_back_for_less(double penalty)
    {
        var point = await silos.RunAsync(TwoBuses, Market, $"redispatch.penalty={penalty}", "demand.load.quantity=260",
            "strategies={oil: anticipate}");
        Assert.Equal((0, 900), (point.Participants["oil"]["energy"].Mean, point.Participants["oil"]["profit"].Mean));
    }

    [Theory]
    [InlineData("{markup: [-90, 0]}")]
    [InlineData("free")]
    public async Task The_search_finds_the_same_game_and_says_what_it_is(string levers)
    {
        string[] overrides = ["demand.load.quantity=260", $"game.oil={levers}", "sweep={redispatch.rule: [cost-based, market]}"];
        var points = (await silos.AnalyseAsync<IncentivesPoint>(Read(TwoBuses, overrides))).Points;
        var gaming = points[1].Players["oil"];

        Assert.Equal(0, points[0].Players["oil"].Gain.Mean, 1e-6);
        Assert.Equal(900, gaming.Gain.Mean, 1e-3);
        Assert.Equal(30 * (90 - 20), gaming.Why.BySource["redispatch"], 1e-3);
        Assert.Equal((30, 0), (gaming.Why.Redispatched.SoldAndMovedDown, gaming.Why.Redispatched.HeldBackAndMovedUp));
    }

    /// <summary>
    /// Gas sets the zone's price at its cost. Out of the market, it is moved up at the price of the turbine that is needed beside it.
    /// </summary>
    [Fact]
    public async Task Holding_back_pays_where_redispatch_pays_more_and_is_the_equilibrium()
    {
        string[] overrides =
        [
            Market, "demand.load.quantity=260", "conventional.gas.capacity=100", "conventional.oil={bus: north, capacity: 100, price: 52}",
            "conventional.turbine={bus: south, capacity: 100, price: 70}", "game.gas={markup: [0, 10]}",
        ];
        var gas = (await silos.AnalyseAsync<EquilibriumPoint>(Read(TwoBuses, overrides))).Points[0].Players["gas"];
        Assert.Equal(100 * (70 - 50), gas.Profit.Mean, 1e-3);
        Assert.Equal(60, gas.Redispatched.HeldBackAndMovedUp, 1e-6);
    }

    [Fact]
    public async Task A_markup_on_moves_stops_just_under_the_next_offer()
    {
        string[] overrides =
            [Market, "conventional.turbine={bus: south, capacity: 100, price: 70}", "game.gas={redispatch_markup: [0, 300]}"];
        var gas = (await silos.AnalyseAsync<IncentivesPoint>(Read(TwoBuses, overrides))).Points[0].Players["gas"];
        Assert.InRange(gas.Gain.Mean, 999, 1000);
    }

    [Fact]
    public async Task Ranking_grids_under_linear_settlement_is_warned_of_where_wind_is_priced_out()
    {
        string[] overrides = ["wind=[{id: farm, bus: north, capacity: 300, forecast: 150}]", "sweep={market.grid: [nodal, zonal]}"];
        Assert.Contains((await silos.AnalyseAsync<RunPoint>(Read(TwoBuses, overrides))).Warnings,
            warning => warning.Contains("before ranking"));
    }

    [Theory]
    [InlineData("buses=[{id: north, zone: N}, {id: south, zone: S}, {id: north, zone: S}]", "lies in one zone")]
    [InlineData("buses=[{id: north, zone: N}]", "bus 'south' is not listed")]
    [InlineData("buses=[{id: north, zone: N}, {id: south}]", "all need one")]
    [InlineData("buses=[{id: north, x: 1}]", "both x and y")]
    [InlineData("borders=[{from: north, to: south, capacity: 1}]", "unknown zone 'north'")]
    [InlineData(TwoZones + "|borders=[{from: N, to: Z, capacity: 1}]", "unknown zone 'Z'")]
    [InlineData(TwoZones + "|borders=[{from: N, to: S, capacity: 1}, {from: S, to: N, capacity: 2}]", "capacity_back")]
    [InlineData("lines=null|borders=[{from: north, to: suoth, capacity: 1}]", "unknown zone 'suoth'")]
    [InlineData("lines=null|market.grid=flow-based", "has no lines")]
    [InlineData("links=[{from: north, to: suoth, capacity: 1}]", "unknown bus 'suoth'")]
    [InlineData("links=[{id: tie, from: north, to: south, capacity: 1}]", "duplicate id")]
    [InlineData("game.gas={redispatch_markup: [-1, 5]}", "must not be negative")]
    [InlineData("strategies.load={redispatch_markup: 5}", "units and farms only")]
    [InlineData("lines=null|borders=[{from: north, to: south, capacity: 1}]|market.design=uncertain-pays", "has borders")]
    public void Faults_of_zones_are_clear_errors(string overrides, string says) =>
        Assert.Contains(says, Assert.Throws<StudyException>(() => Read(TwoBuses, overrides.Split('|'))).Message);

    /// <summary>Each step has 1,000 MW, and is dearer by 1 than the one before.</summary>
    private static string Unit(string id, string bus, int price, int steps) =>
        $"{{id: {id}, bus: {bus}, steps: [{string.Join(", ", Enumerable.Range(price, steps).Select(own => $"{{quantity: 1000, price: {own}}}"))}]}}";

    private static StudyResult<ClearPoint> Cleared(string study, params string[] overrides) =>
        DayAhead.Clear(new(Read(study, overrides), Extensions.None), ParticipantKinds.Declare, default);

    private static IReadOnlyList<ClearedHour> Clear(string study, params string[] overrides) => Cleared(study, overrides).Points[0].Hours;
}
