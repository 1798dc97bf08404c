using System.Diagnostics;
using System.Text.Json.Nodes;
using Windfall.Grains.Crew;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests;

public sealed class RehearsalTests
{
    private static readonly MarketCase Small = SmallStudy.Of().Points[0].Case;

    [Theory]
    [InlineData("auction", "truthful")]
    [InlineData("light-robust", "anticipate")]
    [InlineData("co-optimized", "learn")]
    public async Task A_rehearsal_plays_one_hour_without_a_silo_and_leaves_no_span(string design, string strategy)
    {
        using Activity root = new Activity("test").Start();
        int spans = 0;
        using ActivityListener listener = new()
        {
            ShouldListenTo = source => source.Name == "Windfall",
            Sample = (ref options) => options.Parent.TraceId == root.TraceId ? ActivitySamplingResult.AllData : ActivitySamplingResult.None,
            ActivityStarted = span => spans += span.TraceId == root.TraceId ? 1 : 0,
        };
        ActivitySource.AddActivityListener(listener);
        var source = Small with
        {
            Market = new() { Design = design },
            Strategies = new Dictionary<string, StrategySettings> { ["farm"] = new() { Kind = strategy, Foresight = strategy == "anticipate" ? 0.5 : 0 } },
        };

        var point = JsonNode.Parse(await Rehearsal.Of(Study.Of("small", source)).SummariseAsync(CancellationToken.None))["points"][0];

        Assert.Equal((1, 30), ((int)point["hours"], (double)point["system"]["energy_price"]["mean"]));
        Assert.Equal(0, spans);
    }

    [Fact]
    public void A_slow_design_or_long_series_is_not_rehearsed()
    {
        MarketCase[] heavy =
        [
            Small with { Market = new() { Design = "stochastic", Samples = 1000 } },
            Small with { Demand = [new() { Id = "town", Quantity = Hourly.Series(Enumerable.Repeat(120.0, 200_000).ToArray()) }] },
        ];
        foreach (var source in heavy)
        {
            Assert.Null(Rehearsal.Of(Study.Of("heavy", source)));
        }
    }
}
