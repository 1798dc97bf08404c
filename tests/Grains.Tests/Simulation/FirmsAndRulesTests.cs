using Windfall.Markets.Results;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Owners, caps, pay-as-bid and contracts, in cases that can be worked out by hand.</summary>
public class FirmsAndRulesTests(TestSilos silos) : IClassFixture<TestSilos>
{
    /// <summary>The price is 32, so the firm earns 22 on 100 MW and 2 on 60.</summary>
    private const string Portfolio = """
        conventional:
          - {id: base, owner: acme, capacity: 100, price: 10}
          - {id: mid, owner: acme, capacity: 60, price: 30}
          - {id: rival, capacity: 100, price: 32}
          - {id: peak, capacity: 100, price: 80}
        demand: [{id: load, quantity: 202}]
        market: {design: auction}
        simulation: {scenarios: 2}
        """;

    private const string TwoFarms = """
        conventional: [{id: g, capacity: 500, price: 10}]
        wind: [{id: a, owner: acme, capacity: 200, forecast: 50, bias: 10}, {id: b, owner: acme, capacity: 200, forecast: 50, bias: -30}]
        demand: [{id: load, quantity: 300}]
        market: {design: auction}
        settlement: {pricing: dual, slope: 0.1}
        simulation: {scenarios: 2}
        """;

    public static TheoryData<string> Designs => [.. Markets.Extensions.None.Designs.Select(design => design.Name)];

    [Theory]
    [InlineData(2320)]
    [InlineData(70 * 100, "strategies.acme={withhold: 60}")]
    [InlineData(70 * 100 + 50 * 1, "strategies={acme: {withhold: 30}, mid: {withhold: 29}}")]
    [InlineData(50 * 100, "strategies.acme={withhold: 60}", "conventional.peak.price=500", "market.price_cap=60")]
    [InlineData(22 * 89 + 7000, "demand.load.quantity=[90, 202]", "strategies.acme={withhold: [71, 60]}")]
    [InlineData(2320 + 3 * 150, "contracts=[{seller: base, buyer: load, price: 35, quantity: 150}]")]
    [InlineData(2320, "contracts=[{seller: base, kind: floor, price: 25, quantity: output}]")]
    [InlineData(2320 + 8 * 60, "contracts=[{seller: mid, kind: floor, price: 40, quantity: output}]")]
    [InlineData(2320 + 5 * 100, "contracts=[{seller: base, kind: premium, price: 5, quantity: output}]")]
    [InlineData(5 * 100, "market.payment=pay-as-bid", "strategies.base={markup: 5}")]
    [InlineData(2320, "simulation.period=15")]
    public async Task A_firm_earns_what_its_levers_and_the_rules_give_it(double profit, params string[] changes) =>
        Assert.Equal(profit, (await silos.RunAsync(Portfolio, changes)).Firms["acme"]["profit"].Mean, 1e-6);

    [Fact]
    public async Task Consumers_bear_a_premium_and_share_the_bill_of_pay_as_bid()
    {
        var point = await silos.RunAsync(Portfolio, "market.payment=pay-as-bid", "contracts=[{seller: base, kind: premium, price: 5, quantity: output}]");

        Assert.Equal(100 * 10 + 60 * 30 + 42 * 32, point.System["consumer_payment"].Mean, 1e-6);
        Assert.Equal(point.System["consumer_payment"].Mean + 500, point.System["consumer_cost"].Mean, 1e-6);
        Assert.Equal(32, point.System["energy_price"].Mean, 1e-6);
    }

    [Theory]
    [InlineData("participant", 1000 + 10 * 10 - 30 * 12)]
    [InlineData("owner", 1000 - 20 * 12)]
    public async Task Dual_pricing_may_look_at_an_owners_net_imbalance(string netting, double payment) =>
        Assert.Equal(payment, (await silos.RunAsync(TwoFarms, $"settlement.netting={netting}")).Firms["acme"]["payment"].Mean, 1e-6);

    [Fact]
    public async Task A_firms_deviation_is_that_of_its_portfolio()
    {
        var point = await silos.RunAsync(TwoFarms, "wind.a.error_sd=3", "wind.b.error_sd=4", "simulation.scenarios=40000");

        Assert.Equal(5, point.Firms["acme"]["imbalance"].Sd, 0.08);
    }

    [Theory]
    [MemberData(nameof(Designs))]
    public async Task An_offer_at_the_cap_is_accepted_before_demand_goes_unserved(string design)
    {
        var point = await silos.RunAsync(
            Portfolio, $"market={{design: {design}, price_cap: 60, reserve_factor_conventional: 0, samples: 2}}", "strategies={rival: {markup: 500}}");

        Assert.Equal(42, point.Participants["rival"]["energy"].Mean, 1e-6);
        Assert.Equal(0, point.Participants["peak"]["energy"].Mean, 1e-6);
        Assert.Equal(60, point.System["energy_price"].Mean, 1e-9);
    }

    [Fact]
    public async Task A_cap_flattens_a_sloped_demand()
    {
        var point = await silos.RunAsync(Portfolio, "demand.load={price: 400, slope: 1}", "market.price_cap=60");

        Assert.Equal(260, point.Participants["load"]["energy"].Mean, 1e-6);
        Assert.Equal(60, point.System["energy_price"].Mean, 1e-6);
        Assert.Equal(260 * (400 - 130) - 1000 - 1800 - 3200, point.System["welfare"].Mean, 1e-6);
    }

    [Fact]
    public async Task An_activation_markup_raises_the_imbalance_price_and_not_the_cost()
    {
        var points = (await silos.AnalyseAsync<RunPoint>(Bench.Read(Bench.Reserves, "wind.w.bias=-10", "sweep={strategies.A: [truthful, {activation_markup: 7}]}"))).Points;

        Assert.Equal(7, points[1].VersusFirst.System["imbalance_price"].Mean, 1e-6);
        Assert.Equal(70, points[1].VersusFirst.Participants["A"]["profit"].Mean, 1e-6);
        Assert.Equal(0, points[1].VersusFirst.System["welfare"].Mean, 1e-6);
    }
}
