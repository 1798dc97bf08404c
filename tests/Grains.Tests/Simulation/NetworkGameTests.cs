using Windfall.Markets.Results;
using static System.FormattableString;
using static Windfall.Grains.Tests.Simulation.Bench;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>A game on a congested network takes short cuts that a run does not, so runs of the same actions must agree with it.</summary>
public class NetworkGameTests(TestSilos silos) : IClassFixture<TestSilos>
{
    private const int Hours = 24;

    [Theory]
    [InlineData(1, "base", "withhold", 0, 120)]
    [InlineData(2, "base", "markup", 0, 60)]
    [InlineData(3, "mid", "markup", 0, 60)]
    [InlineData(4, "mid", "withhold", 0, 90)]
    [InlineData(5, "north", "withhold", -40, 60)]
    [InlineData(6, "hedge", "withhold", 0, 40)]
    public async Task Its_curve_is_that_of_runs_and_no_action_on_a_finer_grid_gains_more(int seed, string player, string lever, double low, double high)
    {
        string study = Draw(new(seed));
        var found = (await silos.AnalyseAsync<IncentivesPoint>(Read(study, Invariant($"game={{{player}: {{{lever}: [{low}, {high}]}}}}")))).Points[0].Players[player];
        CurvePoint[] curve = [.. found.Curve.Where(point => point.Scenarios is null)];
        CurvePoint[] sampled = [.. curve.Where((_, place) => place % 8 == 0), curve.MaxBy(point => point.Gain.Mean)];
        double[] actions = [0, .. sampled.Select(point => point.Action[lever]), .. Enumerable.Range(0, 60).Select(step => low + (high - low) * (step + 0.5) / 60)];
        var runs = await silos.AnalyseAsync<RunPoint>(Read(study, Invariant(
            $"strategies={{{player}: {{kind: fixed, {lever}: 0}}}}"), $"sweep={{strategies.{player}.{lever}: [{string.Join(", ", actions.Select(action => Invariant($"{action:R}")))}]}}"));
        double[] gains = [.. runs.Points.Skip(1).Select(point => point.VersusFirst.Participants[player]["profit"].Mean)];

        Assert.All(sampled.Zip(gains), pair => Assert.Equal(pair.Second, pair.First.Gain.Mean, 1e-3));
        Assert.InRange(gains.Max(), double.MinValue, 1.01 * sampled[^1].Gain.Mean + 1e-3);
    }

    /// <summary>Only mid and peak hold reserve. Real time reaches hedge through the output that it has bought, and base not at all.</summary>
    internal static string Draw(Random random)
    {
        string Around(double value) => Invariant($"{value * (0.7 + 0.6 * random.NextDouble()):F3}");
        string Series(double value) => $"[{string.Join(", ", Enumerable.Range(0, Hours).Select(_ => Around(value)))}]";
        string outcomes = string.Join(", ", Enumerable.Range(0, 5).Select(_ => $"{{probability: 0.2, values: {{north: {Around(50)}, south: {Around(30)}}}}}"));
        return $$$"""
            conventional:
              - {id: base, bus: a, capacity: 120, price: {{{Around(10)}}}}
              - {id: mid, bus: b, capacity: 90, price: {{{Around(25)}}}, reserve_up: 30, reserve_down: 30, reserve_up_price: 2.1, reserve_down_price: 1.3}
              - {id: hedge, bus: b, capacity: 40, price: {{{Around(16)}}}}
              - {id: peak, bus: c, capacity: 300, price: {{{Around(55)}}}, reserve_up: 80, reserve_down: 40, reserve_up_price: 4.7, reserve_down_price: 3.1}
            wind:
              - {id: north, bus: a, capacity: 100, forecast: {{{Series(50)}}}, price: 0.5}
              - {id: south, bus: c, capacity: 60, forecast: {{{Series(30)}}}, price: 1}
            demand: [{id: town, bus: c, quantity: {{{Series(260)}}}}]
            lines: [{from: a, to: b, reactance: 0.1}, {from: b, to: c, reactance: 0.13}, {from: a, to: c, reactance: 0.17, capacity: {{{Around(110)}}}}]
            contracts: [{seller: north, buyer: hedge, price: 20, quantity: output}]
            market: {design: co-optimized, reserve_up: 40, reserve_down: 10, value_of_lost_load: 300}
            uncertainty: {outcomes: [{{{outcomes}}}]}
            simulation: {scenarios: 2000}
            """;
    }
}
