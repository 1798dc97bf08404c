using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Windfall.Markets;
using Windfall.Markets.Results;
using static Windfall.Grains.Tests.Simulation.Bench;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>What a game says of itself: all the equilibria found, its effort, and the ends of its ranges.</summary>
public class EquilibriumClaimTests(TestSilos silos) : IClassFixture<TestSilos>
{
    /// <summary>Either unit may offer at the cap. If the cheap one does, 50 MW come from the dear one in its place.</summary>
    private const string TwoEquilibria = """
        conventional: [{id: a, capacity: 100}, {id: b, capacity: 100, price: 40}]
        demand: [{id: load, quantity: 150}]
        market: {design: auction, price_cap: 100, value_of_lost_load: 1000}
        simulation: {scenarios: 2}
        game: {a: {markup: [0, 100]}, b: {markup: [0, 60]}}
        """;

    [Theory]
    [InlineData("a")]
    [InlineData("z")]
    public async Task The_span_holds_both_equilibria_whatever_a_unit_is_called(string name)
    {
        var point = await PointAsync(TwoEquilibria.Replace("id: a", $"id: {name}").Replace("{a:", $"{{{name}:"));
        Assert.Equal([150_000 - 4000, 150_000 - 2000], point.Span.Welfare);
        Assert.Equal([15_000, 15_000], point.Span.ConsumerCost);
        Assert.Equal(name == "a" ? 146_000 : 148_000, point.System["welfare"].Mean);
        Assert.Single(point.Others);
    }

    [Fact]
    public async Task One_start_is_tried_if_the_study_says_so()
    {
        var point = await PointAsync(TwoEquilibria, "simulation.starts=1");
        Assert.Equal((1, 0), (point.Starts, point.Others.Count));
        Assert.Equal([146_000, 146_000], point.Span.Welfare);
    }

    [Fact]
    public async Task The_spans_of_periods_that_are_played_apart_add_up()
    {
        var point = await PointAsync(TwoEquilibria, "demand.load.quantity=[150, 170]", "simulation.actions=per-period");
        Assert.Equal([320_000 - 4000 - 4000, 320_000 - 2000 - 2800], point.Span.Welfare);
    }

    /// <summary>Each of three units of 100 MW earns what it would by selling the last 50 MW at the cap.</summary>
    [Fact]
    public async Task Three_bidders_reach_their_Nash_bill()
    {
        string[] firms = ["a", "b", "c"];
        OneNodeGame game = new([.. firms.Select(firm => new OneNodeGame.Unit($"{firm}1", firm, 100, 0))], [250], 100, true, firms, ["markup"]);
        var point = await PointAsync(game.Yaml, "simulation={scenarios: 2, mixed_tolerance: 0.04, starts: 1}");
        Assert.Equal(EquilibriumKind.Mixed, point.Kind);
        Assert.Equal(15_000, point.System["consumer_cost"].Mean, 300.0);
        double best = game.BestProfit("a", point.Mixture.Select(play => (play.Actions, play.Probability)), [0]);
        Assert.Equal(best - point.Players["a"].Profit.Mean, point.Players["a"].Regret.Mean, 1.0);
        Assert.InRange(point.Players["a"].Regret.Mean, 0, 0.04 * point.Players["a"].Profit.Mean);
    }

    /// <summary>Allaz and Vila's duopoly without contracts: each sells 300 MW, and 4,500 of welfare is lost.</summary>
    [Fact]
    public async Task Starts_that_lead_to_one_smooth_equilibrium_agree_closely()
    {
        var point = await PointAsync("""
            conventional: [{id: a, capacity: 600, price: 10}, {id: b, capacity: 600, price: 10}]
            demand: [{id: d, price: 100, slope: 0.1}]
            market: {design: auction}
            simulation: {scenarios: 2}
            game: {a: {withhold: [0, 600]}, b: {withhold: [0, 600]}}
            """);
        Assert.All(point.Span.Welfare, welfare => Assert.Equal(40_500 - 4500, welfare, 10.0));
        Assert.Empty(point.Others);
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-4)]
    public async Task A_search_that_runs_out_of_effort_gives_its_best_play_and_claims_nothing(double effort)
    {
        var result = await silos.AnalyseAsync<EquilibriumPoint>(Read(TwoEquilibria, "market.payment=pay-as-bid", FormattableString.Invariant($"simulation.effort={effort}")));
        var point = result.Points[0];
        Assert.Equal((EquilibriumKind.None, false, 1), (point.Kind, point.Converged, point.Starts));
        Assert.Equal(1, point.Mixture.Sum(play => play.Probability), 1e-9);
        Assert.Contains(point.Players.Values, player => player.Regret.Mean > player.AllowedRegret);
        Assert.Contains(result.Warnings, warning => warning.Contains("simulation.effort"));
    }

    [Theory]
    [InlineData("mid: {markup: [0, 10]}", "[]", true)]
    [InlineData("mid: {markup: [0, 33]}", "[]", false)]
    [InlineData("base: {withhold: [0, 10]}", "[]", false)]
    [InlineData("mid: {markup: [0, 33]}", "[{seller: mid, price: 30, quantity: 90}]", true)]
    public async Task An_action_is_at_its_limit_if_a_step_beyond_would_gain(string game, string contracts, bool isAtLimit)
    {
        var study = Read(Pivotal, $"game={{{game}}}", $"contracts={contracts}", "demand.load.quantity=140");
        var alone = (await silos.AnalyseAsync<IncentivesPoint>(study)).Points[0].Players.Values.Single();
        var settled = (await silos.AnalyseAsync<EquilibriumPoint>(study)).Points[0].Players.Values.Single();
        Assert.Equal(isAtLimit ? ["markup"] : [], alone.AtLimit);
        Assert.Equal(alone.AtLimit, settled.AtLimit);
    }

    /// <summary>The store can cover 40 MW for three quarters, so only withholding in the whole last hour raises the price to 100.</summary>
    [Theory]
    [InlineData(8, 4)]
    [InlineData(5, 5)]
    public async Task A_gain_that_needs_a_run_of_periods_is_found(int before, int peak)
    {
        string demand = string.Join(", ", Enumerable.Repeat(110, before).Concat(Enumerable.Repeat(190, peak)).Concat(Enumerable.Repeat(110, 12 - before - peak)));
        var study = Read($$$"""
            conventional: [{id: firm, capacity: 100, price: 10}, {id: rival, capacity: 100, price: 30}, {id: peak, capacity: 200, price: 100}]
            storage: [{id: s, power: 80, energy: 30, initial_level: 0}]
            demand: [{id: load, quantity: [{{{demand}}}]}]
            market: {design: auction}
            simulation: {scenarios: 2, period: 15, actions: per-period}
            game: {firm: {withhold: [0, 100]}}
            """);

        // It sells 90 MW less the store's 30 MWh at 100, in place of 100 MW at 30.
        double hours = peak / 4.0;
        double gain = (await silos.AnalyseAsync<IncentivesPoint>(study)).Points[0].Players["firm"].Gain.Mean;
        Assert.InRange(gain, 0.99 * (90 * (90 * hours - 30) - 20 * 100 * hours), double.MaxValue);
    }

    [Fact]
    public async Task A_search_shows_its_round_its_regret_and_its_effort_as_metrics()
    {
        ConcurrentQueue<(string Name, object Run, double Value)> seen = [];
        using MeterListener listener = new();
        listener.InstrumentPublished = (instrument, own) =>
        {
            if (instrument.Name.StartsWith("windfall.game.", StringComparison.Ordinal))
            {
                own.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<int>((instrument, value, tags, _) => seen.Enqueue((instrument.Name, tags[0].Value, value)));
        listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => seen.Enqueue((instrument.Name, tags[0].Value, value)));
        listener.Start();

        var run = await silos.BeginAsync(Read(TwoEquilibria, "market.payment=pay-as-bid", "simulation.starts=1"), Analysis.Equilibrium);
        await run.FollowAsync(_ => { }, default);
        var values = seen.Where(each => run.Id.Equals(each.Run)).ToLookup(each => each.Name["windfall.game.".Length..], each => each.Value);
        Assert.InRange(values["round"].Max(), 10, 100);
        Assert.True(values["regret"].First() > 1 && values["regret"].Last() < 1);
        Assert.Equal(values["effort"].Order(), values["effort"]);
        Assert.InRange(values["effort"].Last(), 1e-4, 0.1);
    }

    private async Task<EquilibriumPoint> PointAsync(string yaml, params string[] overrides) =>
        (await silos.AnalyseAsync<EquilibriumPoint>(Read(yaml, overrides))).Points[0];
}
