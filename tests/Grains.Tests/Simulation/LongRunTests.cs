using Windfall.Grains.Hosting;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Experiments.Batches;

namespace Windfall.Grains.Tests.Simulation;

public sealed class LongRunTests(TestSilos silos) : IClassFixture<TestSilos>
{
    [Fact]
    public void A_long_run_has_a_few_thousand_batches_that_hold_each_scenario_once()
    {
        var study = new PreparedStudy(Bench.Read(Bench.TwoFarms, "simulation={hours: 168, scenarios: 999999999}"), Extensions.None);
        var plan = new BatchPlan(study, Experiment.Sweep(study));
        Batch[] batches = [.. Enumerable.Range(0, plan.Count).Select(index => plan[index])];

        Assert.InRange(plan.Count, 1536, 3072);
        Assert.InRange(batches[0].PartSize.Value, 1, batches[0].Scenarios.Count / 2);
        Assert.Equal([.. batches.Select(batch => batch.Scenarios.First), 999_999_999], [0, .. batches.Select(batch => batch.Scenarios.End)]);
    }

    [Fact]
    public async Task A_batch_in_parts_finds_what_it_finds_whole()
    {
        var study = new PreparedStudy(Bench.Read(Bench.TwoFarms, "simulation.hours=3", "sweep={simulation.scenarios: [1000, 300]}"), Extensions.None);
        var batch = new BatchPlan(study, Experiment.Sweep(study))[0];
        var compute = new SiloSettings().FindActors(silos.Grains, "parts");

        var (whole, parted) = (await compute(study, batch, default), await compute(study, batch with { PartSize = 128 }, default));

        static double[] Figures(TrialOutput output) =>
        [
            .. output.Ledger, .. output.Hourly.SelectMany(series => series),
            .. output.Summary.Metrics.Select(metric => metric.Moments).Concat(output.Summary.Differences).Concat(output.Summary.Milestones)
                .SelectMany(moments => new[] { moments.Count, moments.Mean, moments.Deviation(), moments.Min, moments.Max }),
        ];
        Assert.Equal([1000, 300], parted.Trials.Select(trial => trial.Summary.Metrics[0].Moments.Count));
        Assert.Equal(whole.Trials.SelectMany(Figures), parted.Trials.SelectMany(Figures), (a, b) => Math.Abs(a - b) <= 1e-7 * (1 + Math.Abs(a)));
    }
}
