using Windfall.Grains.Actors.Participants;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;
using static Windfall.Grains.Tests.Simulation.Bench;

namespace Windfall.Grains.Tests.Simulation;

public class MitigationTests(TestSilos silos) : IClassFixture<TestSilos>
{
    /// <summary>The city needs 150 MW and the line brings 100, so local sells 50 MW at any price.</summary>
    internal const string Pocket = """
        conventional:
          - {id: far1, bus: A, capacity: 500, price: 20}
          - {id: far2, bus: A, capacity: 500, price: 20}
          - {id: local, bus: B, capacity: 100, price: 40}
        demand: [{id: city, bus: B, quantity: 150}, {id: town, bus: A, quantity: 100}]
        lines: [{from: A, to: B, reactance: 1, capacity: 100}]
        market: {design: auction, price_cap: 1000}
        simulation: {scenarios: 2}
        """;

    private const string AllMarkUp = "strategies={far1: {markup: 10}, far2: {markup: 10}, local: {markup: 500}}";

    [Theory]
    [InlineData("{test: always, adder: 0.25}", 25, 50, "far1 far2 local")]
    [InlineData("{test: always, adder: 0.5}", 30, 60, "local")]
    [InlineData("{test: pivotal, suppliers: 1}", 30, 44, "local")]
    [InlineData("{test: pivotal, suppliers: 2}", 22, 44, "far1 far2 local")]
    [InlineData("{test: conduct-and-impact}", 30, 44, "local")]
    [InlineData("{test: conduct-and-impact, impact: 500, impact_share: 20}", 30, 540, "")]
    [InlineData("{test: conduct-and-impact, conduct_share: 0.4, impact: 5}", 22, 44, "far1 far2 local")]
    public void Offers_that_fail_are_cut_under_every_network_design(string mitigation, double far, double near, string cut)
    {
        foreach (var design in Extensions.None.Designs.Where(design => design.SupportsNetwork))
        {
            var hour = Clear(Pocket, AllMarkUp, $"market.mitigation={mitigation}", $"market.design={design.Name}")[0];
            Assert.Equal((design.Name, far, near, cut), (design.Name, hour.Prices.Energy["A"], hour.Prices.Energy["B"], string.Join(' ', hour.Mitigated)));
        }
    }

    /// <summary>Two thirds of what A sends take the direct line, so 50 MW must come from the city's own bus.</summary>
    [Theory]
    [InlineData(100, "")]
    [InlineData(10, "local")]
    public void A_rival_that_can_relieve_the_line_instead_clears_a_unit(double rival, string cut)
    {
        var hour = Clear(
            $$$"""
            conventional:
              - {id: far1, bus: A, capacity: 500, price: 20}
              - {id: far2, bus: A, capacity: 500, price: 20}
              - {id: local, bus: C, capacity: 100, price: 40}
              - {id: rival, bus: C, capacity: {{{rival}}}, price: 90}
            demand: [{id: city, bus: C, quantity: 200}, {id: town, bus: A, quantity: 100}]
            lines: [{from: A, to: B, reactance: 1}, {from: B, to: C, reactance: 1}, {from: A, to: C, reactance: 1, capacity: 100}]
            market: {design: auction, mitigation: {test: pivotal, suppliers: 1}}
            strategies: {local: {markup: 30}}
            """)[0];
        Assert.Equal((50, cut), (hour.Schedule["local"].Energy, string.Join(' ', hour.Mitigated)));
    }

    [Theory]
    [InlineData("{test: pivotal, suppliers: 1}", "markup: [0, 2000]", 50 * 4)]
    [InlineData("{test: pivotal, suppliers: 1}", "withhold: [0, 100]", 50 * 960)]
    [InlineData("{test: pivotal, suppliers: 1, must_offer: true}", "withhold: [0, 100]", 0)]
    [InlineData("{test: conduct-and-impact, conduct: 93}", "markup: [0, 2000]", 50 * 93)]
    [InlineData("{test: conduct-and-impact, conduct: 20, impact: 77}", "markup: [0, 2000]", 50 * 77)]
    public async Task A_firm_gains_what_the_rule_leaves_it(string mitigation, string lever, double gain)
    {
        var study = Read(Pocket, $"market.mitigation={mitigation}", $"game={{local: {{{lever}}}}}");
        Assert.Equal(gain, (await silos.AnalyseAsync<IncentivesPoint>(study)).Points[0].Players["local"].Gain.Mean, 0.002 * gain);
    }

    /// <summary>In the second hour the line has room, so local is not needed and keeps its offer.</summary>
    [Fact]
    public async Task Pay_as_bid_pays_the_offer_as_cut_and_a_run_counts_the_periods()
    {
        var point = await silos.RunAsync(
            Pocket, "strategies={local: {markup: 500}}", "market.mitigation={test: pivotal, suppliers: 1}", "market.payment=pay-as-bid", "demand.city.quantity=[150, 80]");
        Assert.Equal(0.5, point.System["mitigated"].Mean);
        Assert.Equal(50 * 44, point.Participants["local"]["payment"].Mean, 1e-6);
    }

    [Theory]
    [InlineData("null", 1300)]
    [InlineData("{test: pivotal, suppliers: 1}", 330)]
    public void A_unit_that_fails_in_one_period_has_its_start_cut(string mitigation, double makeWhole)
    {
        var hours = Clear(
            Pocket,
            "strategies={local: {start_markup: 1000}}",
            $"market.mitigation={mitigation}",
            "demand.city.quantity=[80, 150]",
            "conventional.local.start_cost=300",
            "conventional.local.min_output=10",
            "conventional.local.initial_hours=-5");
        Assert.Equal(makeWhole, hours.Sum(hour => hour.Schedule["local"].MakeWhole.Value), 1e-3);
    }

    [Fact]
    public void A_design_that_takes_no_mitigation_says_so() => Assert.Contains(
        "takes no mitigation",
        Assert.Throws<StudyException>(() => Read(Pivotal, "market.design=uncertain-pays", "market.mitigation={test: always}")).Message);

    private static IReadOnlyList<ClearedHour> Clear(string yaml, params string[] overrides) =>
        DayAhead.Clear(new(Read(yaml, overrides), Extensions.None), ParticipantKinds.Declare, default).Points[0].Hours;
}
