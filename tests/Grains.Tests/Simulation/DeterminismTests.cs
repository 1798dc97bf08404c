using System.Globalization;
using Windfall.Markets;
using Windfall.Markets.Core.Columns;
using Windfall.Markets.Experiments;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

public class DeterminismTests(TestSilos silos) : IClassFixture<TestSilos>
{
    [Theory]
    [InlineData("light-robust", 2, SettlementRule.Linear, 30_000)]
    [InlineData("light-robust-variable", 2, SettlementRule.Activation, 300)]
    [InlineData("co-optimized", 1, SettlementRule.Activation, 300)]
    public async Task Row_order_locale_cores_and_silos_change_nothing(string design, int seed, SettlementRule rule, int scenarios)
    {
        var source = RandomStudies.Create(seed, design, rule).Anticipating() with { Simulation = new() { Scenarios = scenarios } };
        var reversed = source with
        {
            Conventional = [.. source.Conventional.Reverse()],
            Wind = [.. source.Wind.Reverse()],
            Demand = [.. source.Demand.Reverse()],
            Lines = [.. source.Lines.Reverse()],
        };
        byte[] expected = await silos.SummariseAsync(Study.Of("random", source));

        CultureInfo.CurrentCulture = new("tr-TR");
        await using var alone = await TestSilos.StartAsync(1, new() { Cores = 1 });
        Assert.Equal(expected, await alone.SummariseAsync(Study.Of("random", reversed)));
    }

    /// <summary>The run cuts the year by hours and replays the weather's memory; the detail keeps each scenario whole.</summary>
    [Fact]
    public async Task Splitting_by_hours_changes_nothing()
    {
        var study = Bench.Read(Bench.TwoFarms, "simulation={hours: 8760, scenarios: 40}", "uncertainty.autocorrelation=0.9", "strategies.a={kind: anticipate, foresight: 0.5}");
        var prepared = new PreparedStudy(study, Extensions.None);
        Assert.InRange(new BatchPlan(prepared, Experiment.Sweep(prepared)).PeriodsPerBatch(0), 24, 4000);

        var found = (await silos.AnalyseAsync<RunPoint>(study)).Points[0].Participants["a"]["profit"];
        double[] whole = (await silos.DetailAsync(study, DetailLevel.Scenarios))["a.profit"];
        Assert.Equal([whole.Average(), whole.Min(), whole.Max()], [found.Mean, found.Min, found.Max], (a, b) => Math.Abs(a - b) < 1e-5);
    }

    /// <summary>The run takes wide tiles through the day in several rounds; its detail takes narrow ones through it in one.</summary>
    [Fact]
    public async Task The_width_of_a_large_markets_tiles_changes_nothing()
    {
        var source = Bench.Read(Bench.TwoFarms, "simulation={hours: 24, scenarios: 700}", "uncertainty.autocorrelation=0.9", "strategies.a={kind: anticipate, foresight: 0.5}").Points[0].Case;
        var study = Study.Of("large", source with { Demand = [.. Enumerable.Range(0, 100).Select(index => source.Demand[0] with { Id = $"load{index}", Quantity = 5 })] });
        var trial = new TrialSetup(new(study, Extensions.None), new(0, []));
        Assert.True(trial.TileWidth > trial.Case.Work.NarrowTile && trial.RoundPeriods(700) < 24);

        var found = (await silos.AnalyseAsync<RunPoint>(study)).Points[0].Participants["a"]["profit"];
        double[] days = [.. (await silos.DetailAsync(study, DetailLevel.Hours))["a.profit"].Chunk(24).Select(day => day.Sum())];
        Assert.Equal([days.Average(), days.Min(), days.Max()], [found.Mean, found.Min, found.Max], (a, b) => Math.Abs(a - b) < 1e-6);
    }

    /// <summary>Make-whole is never due in these designs, but paying it takes the operator off its column path.</summary>
    [Theory]
    [InlineData("auction")]
    [InlineData("light-robust")]
    public async Task Clearing_by_column_equals_clearing_each_scenario(string design)
    {
        var source = RandomStudies.Create(4, design, SettlementRule.Linear).Anticipating();
        Task<Dictionary<string, double[]>> Rows(bool makeWhole) =>
            silos.DetailAsync(Study.Of("random", source with { Settlement = source.Settlement with { MakeWhole = makeWhole } }), DetailLevel.Hours);
        var (byColumn, each) = (await Rows(false), await Rows(true));
        Assert.All(each, column => Assert.Equal(column.Value, byColumn[column.Key], (a, b) => Math.Abs(a - b) < 1e-6));
    }
}
