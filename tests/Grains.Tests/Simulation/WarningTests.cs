using MathNet.Numerics.Distributions;
using Windfall.Markets.Results;

namespace Windfall.Grains.Tests.Simulation;

public class WarningTests(TestSilos silos) : IClassFixture<TestSilos>
{
    private const string ThinReserve = """
        conventional: [{id: g, capacity: 1000, price: 30, reserve_up: 300, reserve_down: 300, reserve_up_price: 4}]
        wind: [{id: w, capacity: 300, forecast: 150, error_sd: 20}]
        demand: [{id: d, quantity: 600}]
        market: {design: co-optimized, reserve_up: 60, reserve_down: 200}
        """;

    /// <summary>Expected shedding is the normal loss function. The fewest warnings come where shedding is common, or impossible.</summary>
    [Theory]
    [InlineData(20, 0)]
    [InlineData(32, 40)]
    [InlineData(45, 40)]
    [InlineData(60, 40)]
    [InlineData(80, 40)]
    [InlineData(150, 0)]
    public async Task Nine_runs_in_ten_cover_the_true_shedding_or_warn(double reserve, int mostWarnings)
    {
        double z = reserve / 20, truth = 20 * (Normal.PDF(0, 1, z) - z * Normal.CDF(0, 1, -z));
        int honest = 0, warnings = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var result = await silos.AnalyseAsync<RunPoint>(Bench.Read(ThinReserve, $"market.reserve_up={reserve}", $"simulation.seed={seed}"));
            var shed = result.Points[0].System["load_shed"];
            bool warned = result.Warnings.Any(warning => warning.Contains("scenarios would do"));
            (honest, warnings) = (honest + (warned || Math.Abs(shed.Mean - truth) <= 1.96 * shed.Se + 1e-9 ? 1 : 0), warnings + (warned ? 1 : 0));
        }

        Assert.InRange(honest, 36, 40);
        Assert.InRange(warnings, 0, mostWarnings);
    }

    [Theory]
    [InlineData("scenarios would do", "uncertainty.outcomes=[{probability: 0.00001, values: {w: 80}}, {probability: 0.99999, values: {w: 150}}]")]
    [InlineData("market.premium", "sweep={market.premium: [0, 30]}")]
    [InlineData("settlement.jump", "sweep={settlement.jump: [0, 30]}")]
    [InlineData("linear rule", "sweep={market.design: [auction, co-optimized]}")]
    [InlineData("priced out", "sweep={settlement.rule: [linear], wind.w.price: [40]}")]
    [InlineData("mean output of w", "wind.w.forecast=0")]
    [InlineData("activation_cost: offers", "sweep={conventional.g.activation_up_price: [90, 30]}")]
    public async Task What_could_mislead_is_pointed_out(string words, string change)
    {
        Assert.DoesNotContain((await silos.AnalyseAsync<RunPoint>(Bench.Read(ThinReserve, "market.reserve_up=150"))).Warnings, warning => warning.Contains(words));
        Assert.Contains((await silos.AnalyseAsync<RunPoint>(Bench.Read(ThinReserve, change))).Warnings, warning => warning.Contains(words));
    }
}
