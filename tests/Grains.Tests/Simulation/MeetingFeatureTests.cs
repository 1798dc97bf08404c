using Windfall.Grains.Actors.Participants;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Results;
using static Windfall.Grains.Tests.Simulation.Bench;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Pairs of features, in cases that can be worked out by hand.</summary>
public class MeetingFeatureTests(TestSilos silos) : IClassFixture<TestSilos>
{
    private const string Start = """
        conventional:
          - {id: base, capacity: 100, price: 20}
          - {id: peak, capacity: 100, price: 60, min_output: 10, start_cost: 2500, initial_hours: -8}
        demand: [{id: load, quantity: [90, 150, 90]}]
        market: {design: auction, gap: 0, price_cap: 100}
        """;

    /// <summary>A third of what is sent from bus 2 to bus 3 takes the weak line, and two thirds of what is sent from bus 1.</summary>
    private const string Loop = """
        conventional: [{id: cheap, bus: 1, capacity: 500, price: 20}, {id: dear, bus: 2, capacity: 500, price: 70}]
        demand: [{id: load, bus: 3, quantity: 300}]
        lines: [{from: 1, to: 2, reactance: 1}, {from: 2, to: 3, reactance: 1}, {from: 1, to: 3, reactance: 1, capacity: 150}]
        market: {design: auction}
        simulation: {scenarios: 2}
        """;

    private const string Ramp = """
        conventional:
          - {id: slow, capacity: 200, price: 20, ramp_up: 10, ramp_down: 10, initial_output: 50, reserve_up: 100, reserve_down: 100}
          - {id: peak, capacity: 200, price: 100, reserve_up: 100, reserve_down: 100}
        demand: [{id: load, quantity: [50, 160, 50]}]
        market: {design: auction}
        settlement: {rule: activation, free_bids: true}
        simulation: {scenarios: 2}
        """;

    private const string Scarce = """
        conventional: [{id: base, capacity: 100, price: 20}, {id: peak, capacity: 100, price: 130}]
        wind: [{id: w, capacity: 100, forecast: 10, error_sd: 0}]
        demand: [{id: load, quantity: 150}]
        market: {design: auction, price_cap: 100}
        simulation: {scenarios: 2}
        """;

    [Fact]
    public void A_cap_stops_neither_a_start_nor_a_redispatch()
    {
        Assert.Equal([0, 50, 0], Clear(Start).Select(hour => hour.Schedule["peak"].Energy));

        var loop = Clear(Loop, "market.price_cap=100")[0];
        Assert.Equal(0, loop.Totals.Unserved);
        Assert.Equal([20, 70, 100], loop.Prices.Energy.Values);
    }

    /// <summary>At cut bids the start would not pay, and the first hour's price would be the cap.</summary>
    [Fact]
    public void Unserved_demand_is_priced_with_the_starts_that_were_made()
    {
        var hours = Clear(Start, "demand.load.quantity=[120, 210, 90]", "conventional.peak.start_cost=20000");
        Assert.Equal([60, 100, 20], hours.Select(hour => hour.Prices.Energy["system"]));
        Assert.Equal([0, 10, 0], hours.Select(hour => hour.Totals.Unserved));
    }

    /// <summary>A MW of reserve takes the place of one that costs 20 and would sell at the cap.</summary>
    [Fact]
    public void Under_a_cap_reserve_is_not_priced_at_lost_load()
    {
        var hour = Clear(Scarce, "conventional.base.reserve_up=30", "market={design: co-optimized, reserve_up: 10, price_cap: 100}")[0];
        Assert.Equal((100, 80), (hour.Prices.Energy["system"], hour.Prices.ReserveUp));
    }

    [Fact]
    public void A_block_that_prevents_shedding_stays_accepted_under_no_loss_and_a_cap()
    {
        var hours = Clear(Scarce, "market.pricing=no-loss", "demand.load.quantity=[200, 80]", "blocks=[{id: b, price: 90, quantity: [50, 50]}]");
        Assert.Equal([(50, 100), (50, 20)], hours.Select(hour => (hour.Schedule["b"].Energy, hour.Prices.Energy["system"])));
    }

    /// <summary>The slow unit's 20 MW at 20 could replace the peak unit's at 100, if its ramps allowed.</summary>
    [Theory]
    [InlineData("market.horizon=24")]
    [InlineData("market.horizon=1")]
    [InlineData("demand.load.quantity=[160, 40]", "market={design: auction, horizon: 1, lookahead: 1}")]
    public async Task Free_bids_keep_to_the_ramps(params string[] changes) =>
        Assert.Equal(0, (await silos.RunAsync(Ramp, changes)).System["balancing_cost"].Mean, 1e-6);

    /// <summary>The load takes 8 MW more in the first hour. The slow unit must be down at 44 in the second, so it can give only 4.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(24)]
    public async Task Free_bids_fit_the_ramp_into_the_next_horizon(int horizon)
    {
        var point = await silos.RunAsync(Ramp, "demand.load={quantity: [50, 44], bias: [8, 0]}", $"market.horizon={horizon}");
        Assert.Equal(4 * 20 + 4 * 100, point.System["balancing_cost"].Mean, 1e-6);
    }

    /// <summary>Prices of 20 and 120 would bring 37,000, the offers cost 14,500, and the rest goes back over 350 MWh.</summary>
    [Fact]
    public async Task Pay_as_bid_buyers_pay_their_bus_price_less_one_rebate()
    {
        var point = await silos.RunAsync(Loop, "market.payment=pay-as-bid", "demand=[{id: load, bus: 3, quantity: 300}, {id: mill, bus: 1, quantity: 50, price: 25}]");
        double rebate = (37_000 - (200 * 20 + 150 * 70)) / 350.0;
        Assert.Equal(-50 * (20 - rebate), point.Ledger["mill"]["energy"], 1e-6);
        Assert.Equal(-300 * (120 - rebate), point.Ledger["load"]["energy"], 1e-6);
    }

    /// <summary>Alone, the cheap unit can send 225 MW and the dear one 450.</summary>
    [Fact]
    public async Task The_pivotal_screen_keeps_to_the_lines_and_to_producers()
    {
        var study = Read(Loop, "game={cheap: {markup: [0, 1]}, dear: {markup: [0, 1]}, load: {withhold: [0, 1]}}");
        var screens = (await silos.AnalyseAsync<IncentivesPoint>(study)).Points[0].Screens;

        Assert.Equal([1.5, 0.75], screens.MinRsi.Values, (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal(new Dictionary<string, double> { ["cheap"] = 0, ["dear"] = 1 }, screens.PivotalShare);
    }

    [Fact]
    public async Task An_anticipating_player_may_choose_by_period()
    {
        string[] changes = ["strategies.a=anticipate", "demand.load.quantity=[500, 520, 480]", "simulation={scenarios: 500, actions: per-period}"];
        var player = (await silos.AnalyseAsync<IncentivesPoint>(Read(TwoFarms, changes))).Points[0].Players["a"];
        Assert.Equal((await silos.RunAsync(TwoFarms, changes)).Participants["a"]["profit"].Mean, player.Profit.Mean, 1e-6);
    }

    [Fact]
    public async Task Starts_that_cannot_be_cleared_do_not_end_the_search()
    {
        var study = Read(Reserves, "game={B: {withhold: [0, 400]}}", "simulation.starts=8");
        Assert.Equal(EquilibriumKind.Pure, (await silos.AnalyseAsync<EquilibriumPoint>(study)).Points[0].Kind);
    }

    [Theory]
    [InlineData(Loop, "overload", true, "market.network=false")]
    [InlineData(Loop, "overload", false, "market.network=false", "demand.load.quantity=225")]
    [InlineData(Loop, "overload", false)]
    [InlineData(Scarce, "buys it outside", true, "strategies.load={withhold: 40}")]
    [InlineData(Scarce, "buys it outside", true, "strategies.w={withhold: -40}")]
    [InlineData(Scarce, "buys it outside", false, "strategies.load={withhold: 40}", "market.price_cap=null")]
    [InlineData(Scarce, "buys it outside", false, "strategies.load={withhold: 40}", "settlement.rule=activation")]
    [InlineData(Scarce, "buys it outside", false)]
    [InlineData(Loop, "buys it outside", true, "strategies={load: {withhold: 100}, dear: {withhold: 500}}")]
    public async Task What_the_model_makes_is_warned_of(string study, string words, bool isWarned, params string[] changes)
    {
        var result = await silos.AnalyseAsync<RunPoint>(Read(study, changes));
        Assert.Equal(isWarned, result.Warnings.Any(warning => warning.Contains(words, StringComparison.Ordinal)));
    }

    private static IReadOnlyList<ClearedHour> Clear(string study, params string[] changes) =>
        DayAhead.Clear(new(Read(study, changes), Extensions.None), ParticipantKinds.Declare, default).Points[0].Hours;
}
