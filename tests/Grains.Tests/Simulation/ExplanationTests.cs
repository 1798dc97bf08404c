using Windfall.Markets.Results;
using static Windfall.Grains.Tests.Simulation.Bench;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Why a player gains, and the owners, fleets and steps that a monitor's study names.</summary>
public class ExplanationTests(TestSilos silos) : IClassFixture<TestSilos>
{
    /// <summary>
    /// In the second hour the firm's 40 MW in the city leave the line 10 MW short of full. Without them it fills, and the rival at 90
    /// sets the price for the firm's other 30 MW.
    /// </summary>
    private const string City = """
        conventional:
          - {id: far, bus: A, capacity: 500, price: 20}
          - {id: base, owner: acme, bus: B, capacity: 30, price: 5}
          - {id: swing, owner: acme, bus: B, capacity: 40, price: 15}
          - {id: rival, bus: B, capacity: 100, price: 90}
        demand: [{id: city, bus: B, quantity: [80, 160]}]
        lines: [{id: cable, from: A, to: B, reactance: 1, capacity: 100}]
        market: {design: auction}
        simulation: {scenarios: 2, actions: per-period}
        game: {swing: {withhold: [40, 40]}}
        """;

    [Fact]
    public async Task A_gain_is_told_by_source_member_period_bus_and_line()
    {
        var why = (await silos.AnalyseAsync<IncentivesPoint>(Read(City))).Points[0].Players["acme"].Why;

        // It loses 5 on the 40 MW in both hours.
        Assert.Equal((30 * 70, -2 * 40 * 5), (Math.Round(why.BySource["price"], 6), Math.Round(why.BySource["volume"], 6)));
        Assert.Equal((30 * 70, -2 * 40 * 5), (Math.Round(why.ByMember["base"], 6), Math.Round(why.ByMember["swing"], 6)));
        Assert.Equal([-200, 1900], why.ByPeriod.Select(gain => Math.Round(gain, 6)));
        Assert.Equal((new(20, 20), new(20, 55)), (why.Prices["A"], why.Prices["B"]));
        Assert.Equal(new(0, 1), why.Binding["cable"]);
        Assert.Equal([1], why.Fills["cable"]);
    }

    [Fact]
    public async Task A_run_gives_each_bus_its_price_and_each_line_its_rent()
    {
        var point = await silos.RunAsync(City, "strategies={swing: {withhold: 40}}");
        Assert.Equal(55, point.Buses["B"].Price, 1e-6);
        Assert.Equal(new LineFigures((50 + 100) / 2, 0.5, 100 * 70), point.Lines["cable"]);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task Around_loops_the_lines_rents_are_what_buyers_pay_beyond_what_sellers_get(int seed)
    {
        var point = await silos.RunAsync(FreeOfferTests.Draw(300 + 3 * seed + 1, buses: 5, firmsUnits: 3), "lines.b0-b1.capacity=5");
        Assert.InRange(point.System["operator_balance"].Mean, 1, double.MaxValue);
        Assert.Equal(point.System["operator_balance"].Mean, point.Lines.Values.Sum(line => line.Rent), 1e-4);
    }

    /// <summary>
    /// With swing away the prices are 20 and 90 in the second hour. The firm has 100 MW at A and 70 at B, and delivers 100 and 30.
    /// </summary>
    [Theory]
    [InlineData("quantity: 10", 10 * (60 - (100 * 20 + 70 * 90) / 170.0))]
    [InlineData("quantity: output", 130 * (60 - (100 * 20 + 70 * 90) / 170.0))]
    public async Task An_owners_contract_refers_to_its_members_prices_by_capacity(string quantity, double received)
    {
        string[] study =
        [
            "demand.city.quantity=160", "strategies={swing: {markup: 1000}}",
                "conventional.near={owner: acme, bus: A, capacity: 100, price: 1}",
            "demand.town={bus: A, quantity: 50}",
        ];
        var without = await silos.RunAsync(City, study);
        var with = await silos.RunAsync(City, [.. study, $"contracts=[{{seller: acme, buyer: city, price: 60, {quantity}}}]"]);

        Assert.Equal(received, with.Firms["acme"]["profit"].Mean - without.Firms["acme"]["profit"].Mean, 1e-6);
        Assert.Equal(-received, with.Participants["city"]["profit"].Mean - without.Participants["city"]["profit"].Mean, 1e-6);
    }

    [Theory]
    [InlineData("wind=[{id: w1, owner: fleet, bus: B, capacity: 50, forecast: 30}, {id: w2, owner: fleet, bus: B, capacity: 50, forecast: 10}]")]
    [InlineData("storage=[{id: w1, owner: fleet, bus: B, power: 30, energy: 900, final_level: 0}, {id: w2, owner: fleet, bus: B, power: 10, energy: 900, final_level: 0}]")]
    public async Task An_owner_without_units_moves_its_stores_or_farms(string fleet)
    {
        var byOwner = await silos.RunAsync(City, fleet, "demand.city.quantity=160", "strategies={fleet: {withhold: 20}}");
        Assert.Equal((15, 5), (byOwner.Participants["w1"]["energy"].Mean, byOwner.Participants["w2"]["energy"].Mean));
    }

    [Fact]
    public async Task A_steps_markup_moves_that_step_alone()
    {
        var point = await silos.RunAsync(
            """
            conventional: [{id: g, steps: [{quantity: 10, price: 5}, {quantity: 10, price: 20}]}]
            demand: [{id: load, quantity: [8, 15]}]
            market: {design: auction}
            strategies: {g: {markup: 1, step2_markup: [100, 7]}}
            simulation: {scenarios: 2}
            """);
        Assert.Equal(8 * 6 + 15 * 28, point.Participants["g"]["payment"].Mean, 1e-6);
    }
}
