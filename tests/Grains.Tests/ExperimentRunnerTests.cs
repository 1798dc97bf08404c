using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Windfall.Grains.Batches;
using Windfall.Grains.Runs;
using Windfall.Library;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Experiments.Tallies;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests;

public sealed class ExperimentRunnerTests(TestSilos silos) : IClassFixture<TestSilos>
{
    private static readonly Study Small = SmallStudy.Of(scenarios: 50);
    private static readonly RunStatus Begun = new() { Run = "", Name = "", Command = Analysis.Run, Started = default };

    [Fact]
    public async Task Experiments_side_by_side_are_computed_once_each_and_found_again_in_any_order()
    {
        Func<Checkpoint, ExperimentRunner> keeperFrom = await KeepersAsync(Small);
        Experiment[] asked = [.. Enumerable.Range(0, 200).Select(index => Withholding(index % 100 / 10.0) with { Label = $"{index}" })];
        ExperimentRunner first = keeperFrom(Checkpoint.Empty);
        Task<ExperimentTally[]> working = Task.WhenAll(asked.Select(experiment => Task.Run(() => first.RunAsync(experiment, default))));
        Checkpoint? saved = null;
        for (bool over = false; !over; await Task.Delay(5))
        {
            over = working.IsCompleted;
            saved = first.TakeCheckpoint() ?? saved;
        }

        string[] found = [.. (await working).Select(Json)];
        Assert.Equal((100, 100), (saved.Tallies.Count, found.Distinct().Count()));
        Assert.Equal(saved.Tallies.Sum(tally => tally.Merged), Computed(first));

        ExperimentRunner second = keeperFrom(Stored(saved));
        Assert.Equal(found.Reverse(), (await Task.WhenAll(asked.Reverse().Select(experiment => second.RunAsync(experiment, default)))).Select(Json));
        second.Finish();
        Assert.Equal((0, false), (Computed(second), second.Describe(Begun).Recomputed));
        Assert.Equal(found[37], Json(await keeperFrom(Checkpoint.Empty).RunAsync(asked[37], default)));
    }

    [Fact]
    public async Task A_saved_tally_is_kept_until_it_is_asked_for_and_reported_if_it_never_is()
    {
        Func<Checkpoint, ExperimentRunner> keeperFrom = await KeepersAsync(Small);
        ExperimentRunner first = keeperFrom(Checkpoint.Empty);
        await first.RunAsync(Withholding(1), default);
        ExperimentRunner second = keeperFrom(Stored(first.TakeCheckpoint()));
        await second.RunAsync(Withholding(2), default);

        Assert.Equal((2, false), (second.TakeCheckpoint().Tallies.Count, second.Describe(Begun).Recomputed));
        second.Finish();
        Assert.True(second.Describe(Begun).Recomputed);
    }

    [Theory]
    [InlineData("\"revision\":", "\"revision\":1")]
    [InlineData("\"method\":\"", "\"method\":\"0")]
    [InlineData("\"farm.profit\"", "\"farm.gain\"")]
    [InlineData("\"merged\":", "\"merged\":100")]
    public async Task A_tally_that_does_not_match_is_computed_again_and_that_is_told_after_a_recovery_too(string text, string changed)
    {
        Func<Checkpoint, ExperimentRunner> keeperFrom = await KeepersAsync(Small);
        ExperimentRunner first = keeperFrom(Checkpoint.Empty);
        string fresh = Json(await first.RunAsync(Withholding(1), default));
        ExperimentRunner second = keeperFrom(Read<Checkpoint>(Json(first.TakeCheckpoint()).Replace(text, changed, StringComparison.Ordinal)));

        Assert.Equal(fresh, Json(await second.RunAsync(Withholding(1), default)));
        Assert.Equal((Computed(first), true), (Computed(second), second.Describe(Begun).Recomputed));
        Checkpoint next = Stored(second.TakeCheckpoint());
        Assert.Single(next.Tallies);
        Assert.True(keeperFrom(next).Describe(Begun).Recomputed);
    }

    [Fact]
    public void The_fingerprint_follows_the_cuts_and_the_names_of_the_figures()
    {
        MarketCase market = Small.Points[0].Case;
        Study renamed = Study.Of("small", market with { Demand = [market.Demand[0] with { Id = "village" }] });
        Fingerprint[] prints = [.. new[] { Small, renamed, SmallStudy.Of() }.Select(study => Fingerprint.Of(SweepOf(study)))];

        Assert.Single(prints.DistinctBy(print => print.Experiment));
        Assert.Distinct(prints.Select(print => print.Method));
    }

    [Theory]
    [InlineData("scenarios")]
    [InlineData("hours")]
    [InlineData("learner")]
    public async Task A_tally_saved_after_any_batch_comes_back_whole(string kind)
    {
        MarketCase market = Small.Points[0].Case;
        MarketCase byHours = market with { Market = new() { Design = "stochastic" } };
        Study study = kind switch
        {
            "scenarios" => SmallStudy.Of(),
            "hours" => Small with { Points = [new() { Case = Varying(byHours, 50) }, new() { Case = Varying(byHours, 40) }] },
            _ => Study.Of("small", market with { Strategies = new Dictionary<string, StrategySettings> { ["farm"] = new() { Kind = StrategySettings.Learn } } }),
        };
        BatchPlan plan = SweepOf(study);
        (ExperimentTally tally, bool paired) = (new(), false);
        await foreach (BatchResult result in Dispatcher(await AdmitAsync(study)).ComputeAsync(Enumerable.Range(0, plan.Count).Select(batch => plan[batch]), 2, default))
        {
            tally.Merge(plan, result);
            paired |= tally is { FirstTotals: not null, PartialTotals: not null };
            Assert.Equal(Json(tally), Json(Read<SavedTally>(Json(SavedTally.Of(tally, plan))).Restore(plan, tally.Merged)));
            Assert.Equal(Json(tally), Json(Read<SavedTally>(Json(SavedTally.Of(tally, plan, mostPlainMetrics: 0))).Restore(plan, tally.Merged)));
        }

        Assert.Equal(kind == "hours", paired);

        static MarketCase Varying(MarketCase market, double forecast) => market with
        {
            Wind = [market.Wind[0] with { Forecast = Hourly.Series([.. Enumerable.Range(0, 12).Select(hour => forecast + hour)]) }],
            Simulation = new() { Scenarios = 20, Hours = 12 },
        };
    }

    private static Experiment Withholding(double power)
    {
        int farm = new PreparedStudy(Small, Extensions.None).Cases[0].Participants.Index().Single(entry => entry.Item.Id == "farm").Index;
        return new("", [new(0, []), new(0, [new(farm, new(Withhold: power))])]);
    }

    private static BatchPlan SweepOf(Study study)
    {
        PreparedStudy prepared = new(study, Extensions.None);
        return new(prepared, Experiment.Sweep(prepared));
    }

    private static int Computed(ExperimentRunner runner) => runner.Describe(Begun).Silos.Values.Sum();

    private static string Json<T>(T value) => JsonSerializer.Serialize(value, WindfallJson.Compact);

    private static T Read<T>(string json) => JsonSerializer.Deserialize<T>(json, WindfallJson.Compact);

    private static Checkpoint Stored(Checkpoint checkpoint) => Read<Checkpoint>(Json(checkpoint));

    /// <summary>Workers find a study by its run.</summary>
    private async Task<string> AdmitAsync(Study study)
    {
        RunHandle run = await silos.BeginAsync(study);
        await run.CancelAsync(default);
        return run.Id;
    }

    private BatchDispatcher Dispatcher(string run) => new(silos.Cluster.Silos[0].ServiceProvider.GetRequiredService<WorkerPool>(), run, null, NullLogger.Instance);

    private async Task<Func<Checkpoint, ExperimentRunner>> KeepersAsync(Study study)
    {
        string run = await AdmitAsync(study);
        return saved => new(new(study, Extensions.None), saved, Dispatcher(run), new(run));
    }
}
