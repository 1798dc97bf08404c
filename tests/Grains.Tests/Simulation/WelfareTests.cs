using Windfall.Markets.Results;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Small cases whose figures can be worked out by hand.</summary>
public class WelfareTests(TestSilos silos) : IClassFixture<TestSilos>
{
    private const string TwoUnits = """
        conventional: [{id: coal, capacity: 210, price: 30, reserve_up: 60}, {id: gas, capacity: 200, price: 90}]
        wind: [{id: w, capacity: 200, forecast: 100}]
        demand: [{id: d, quantity: 300}]
        market: {design: auction}
        simulation: {scenarios: 2}
        """;

    [Fact]
    public async Task Withheld_wind_is_exported_at_the_truthful_price()
    {
        var points = (await silos.AnalyseAsync<RunPoint>(Bench.Read(TwoUnits, "sweep={strategies.w: [truthful, {withhold: 20}]}"))).Points;

        Assert.Equal(-10 * 30 - 10 * 90 + 20 * 30 - 0.1 * 20 * 20 / 2, points[1].VersusFirst.System["welfare"].Mean, 1e-6);
    }

    /// <summary>A bias of b saves 30 b outside, less the slope's 0.05 b². The noise is the same at every point, so it all but cancels.</summary>
    [Theory]
    [InlineData("[0, 20, 10]", 1, 2)]
    [InlineData("[20, 0, 10]", 0, 2)]
    [InlineData("[10, 0, 20]", 2, 0)]
    public async Task The_best_point_is_paired_with_its_runner_up(string biases, int best, int next)
    {
        var points = (await silos.AnalyseAsync<RunPoint>(Bench.Read(TwoUnits, "wind.w.error_sd=10", "simulation.scenarios=400", $"sweep={{wind.w.bias: {biases}}}"))).Points;

        Assert.Same(points[best], Assert.Single(points, point => point.VersusRunnerUp is not null));
        Assert.Equal(next, points[best].VersusRunnerUp.Point);
        Bench.AssertNear(30 * 10 - 0.05 * (400 - 100), points[best].VersusRunnerUp.System["welfare"]);
        Assert.InRange(points[best].VersusRunnerUp.System["welfare"].Se, 0, points[best].System["welfare"].Se / 10);
    }

    [Fact]
    public async Task A_shortfall_is_no_bargain_under_dual_pricing()
    {
        var point = await silos.RunAsync(TwoUnits, "market={design: co-optimized, reserve_up: 50}", "wind.w.bias=-20", "settlement.pricing=dual");

        Assert.Equal(30, point.System["imbalance_price"].Mean, 1e-6);
        Assert.Equal(-20 * 90, point.Ledger["w"]["imbalance"], 1e-6);
    }

    [Theory]
    [InlineData("curve", 620)]
    [InlineData("offers", 520)]
    public async Task Activation_premiums_are_rent_or_cost(string cost, double profit)
    {
        var point = await silos.RunAsync(Bench.Reserves, "wind.w.bias=-30", $"settlement.activation_cost={cost}");

        Assert.Equal(20 * 5 + 10 * 10, point.System["activation_premium"].Mean, 1e-6);
        Assert.Equal(profit, point.Participants["A"]["profit"].Mean, 1e-6);
    }

    [Fact]
    public async Task Stochastic_schedules_no_wind_that_cannot_come()
    {
        var point = await silos.RunAsync(TwoUnits, "market.design=stochastic", "demand.d.quantity=600");

        Assert.Equal(100, point.Participants["w"]["energy"].Mean, 1e-6);
        Assert.Equal(90, point.System["load_shed"].Mean, 1e-6);
    }

    [Fact]
    public async Task Two_units_behind_a_large_fringe_reach_the_Cournot_price()
    {
        var point = (await silos.AnalyseAsync<EquilibriumPoint>(Bench.Read("""
            conventional: [{id: a, capacity: 80, price: 10}, {id: b, capacity: 80, price: 10}, {id: fringe, capacity: 3900}]
            demand: [{id: d, price: 4000, slope: 1}]
            market: {design: auction}
            simulation: {scenarios: 2}
            game: {a: {withhold: [0, 80]}, b: {withhold: [0, 80]}}
            """))).Points[0];

        Assert.Equal(40, point.System["energy_price"].Mean, 0.5);
    }

    [Fact]
    public async Task A_consumer_moves_for_a_share_of_its_bill()
    {
        var study = Bench.Read(TwoUnits, "conventional.coal.capacity=895", "conventional.gas.price=30.3", "demand.d.quantity=1000", "game={d: {withhold: [0, 50]}}");

        Assert.InRange((await silos.AnalyseAsync<EquilibriumPoint>(study)).Points[0].Players["d"].Action["withhold"], 5, 6);
    }
}
