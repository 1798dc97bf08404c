using Windfall.Library;
using Windfall.Markets;
using Windfall.Markets.Bids;
using Windfall.Markets.Core.Columns;
using Windfall.Markets.Designs;
using Windfall.Markets.Results;
using static Windfall.Grains.Tests.Simulation.Bench;

namespace Windfall.Grains.Tests.Simulation;

public class GameTests(TestSilos silos) : IClassFixture<TestSilos>
{
    private const string Duopoly = """
        conventional: [{id: a, capacity: 100}, {id: b, capacity: 100}]
        demand: [{id: load, quantity: 150}]
        market: {design: auction, price_cap: 100, payment: pay-as-bid}
        game: {a: {markup: [0, 100]}, b: {markup: [0, 100]}}
        """;

    [Fact]
    public async Task The_best_range_and_its_effects_are_their_closed_forms()
    {
        var farm = await PlayerAsync("a", TwoFarms);
        Assert.Equal(20, farm.Best["shrink_down"], 0.3);
        Assert.Equal(40, farm.Gain.Mean, 0.5);
        Assert.True(farm.Significant);

        // The system goes from 10 MW short to 30, which costs slope × (30² − 10²) / 2.
        Assert.Equal(-40, farm.WelfareChange.Mean, 1.5);
        Assert.All(farm.Curve, point => AssertNear(40 - 0.1 * Math.Pow(point.Action["shrink_down"] - 20, 2), point.Gain));
    }

    [Fact]
    public async Task Two_levers_that_do_the_same_find_the_same_gain()
    {
        var farm = await PlayerAsync("a", TwoFarms, "game.a={shrink_down: [-30, 13], withhold: [-40, 40]}");
        Assert.Equal(20, farm.Best["shrink_down"] - farm.Best["withhold"], 0.3);
        Assert.Equal(40, farm.Gain.Mean, 0.5);
    }

    [Fact]
    public async Task The_best_markup_lies_just_under_the_next_step()
    {
        var unit = await PlayerAsync("mid", Pivotal);
        Assert.Equal(19.99, unit.Best["markup"]);
        AssertNear(50 * 19.99, unit.Gain);
    }

    [Fact]
    public async Task A_consumer_gains_by_bidding_for_less_than_it_takes()
    {
        var load = await PlayerAsync("load", Pivotal, "game={load: {withhold: [0, 80]}}");
        Assert.Equal(50, load.Best["withhold"]);
        AssertNear(150 * 30 - (100 * 10 + 50 * 15), load.Gain);
    }

    [Fact]
    public async Task A_lever_that_does_nothing_stays_at_the_truth()
    {
        var farm = await PlayerAsync("a", TwoFarms, "market.design=auction");
        Assert.Equal((0, new Estimate(0, 0), false), (farm.Best["shrink_down"], farm.Gain, farm.Significant));
    }

    [Fact]
    public async Task An_infeasible_action_is_shown_and_never_chosen()
    {
        var unit = await PlayerAsync("B", Reserves, "game={B: {withhold: [0, 100]}}");
        Assert.All(unit.Curve, point => Assert.Equal(point.Action["withhold"] > 80, point.Infeasible is not null));
        Assert.Contains(unit.Curve, point => point.Infeasible is not null);
        Assert.InRange(unit.Best["withhold"], 0, 80);
    }

    /// <summary>Without a bias the truth is best, yet every search finds a gain in its own sample.</summary>
    [Fact]
    public async Task A_player_with_nothing_to_gain_is_reported_so_at_the_stated_confidence()
    {
        const int Seeds = 120;
        var result = await silos.AnalyseAsync<IncentivesPoint>(Read(
            TwoFarms, "market.design=auction", "wind.b.bias=0", "game.a={withhold: [-10, 10]}", "simulation.scenarios=100",
            $"sweep={{simulation.seed: [{string.Join(", ", Enumerable.Range(1, Seeds))}]}}"));
        PlayerIncentive[] found = [.. result.Points.Select(point => point.Players["a"])];
        Assert.InRange(found.Count(farm => farm.Curve.Max(point => point.Gain.Mean) > 0), 0.9 * Seeds, Seeds);
        Assert.InRange(found.Count(farm => farm.Significant), 0, 0.05 * Seeds);

        // The true gain of withholding x is −slope × x², and 95 % of the intervals should hold it.
        Assert.InRange(found.Count(farm => Math.Abs(farm.Gain.Mean + 0.1 * Math.Pow(farm.Best["withhold"], 2)) <= 1.984 * farm.Gain.Se), 0.89 * Seeds, Seeds);
    }

    [Fact]
    public async Task Without_a_game_every_farm_plays_and_the_result_says_so()
    {
        var result = await silos.AnalyseAsync<IncentivesPoint>(Read(TwoFarms, "game=null", "simulation.scenarios=2000"));
        Assert.Equal(["a", "b"], result.Points[0].Players.Keys);
        Assert.Equal(40, result.Points[0].Players["a"].Gain.Mean, 3.0);
        Assert.Contains(result.Warnings, warning => warning.Contains("no game section"));
    }

    /// <summary>Each of two players ends a third of b's 60 MW shortfall long.</summary>
    [Fact]
    public async Task Two_farms_reach_the_Cournot_outcome()
    {
        var point = (await silos.AnalyseAsync<EquilibriumPoint>(Read(
            TwoFarms.Replace("wind:", "wind:\n  - {id: c, capacity: 400, forecast: 200, error_sd: 5, range_down: 50}"),
            "demand.load.quantity=700", "game.c={shrink_down: [-30, 50]}", "simulation.tolerance=0.000001", "simulation.starts=1"))).Points[0];
        Assert.True(point.Converged);
        Assert.Null(point.Cycle);
        Assert.All(point.Players.Values, player => Assert.Equal(30, player.Action["shrink_down"], 0.4));
        Assert.All(point.Players.Values, player => Assert.Equal(0, player.Regret.Mean, 0.02));
        AssertNear(40, point.TruthfulSystem["imbalance"]);
        Assert.Equal(-60, point.VersusTruthful.System["imbalance"].Mean, 0.5);
    }

    [Fact]
    public async Task Matching_pennies_cycles_and_then_mixes()
    {
        var extensions = Extensions.None.WithDesign(new("pennies", () => new MatchingPennies()));
        await using var simulator = await Simulator.StartAsync(extensions);
        var study = Read(Pivotal, extensions, "market.design=pennies", "game={base: {markup: [0, 2]}, mid: {markup: [0, 2]}}");
        var point = (await simulator.EquilibriumAsync(study)).Points[0];
        Assert.False(point.Converged);
        Assert.Equal(3, point.Cycle.Count);
        Assert.Equal(point.Cycle[0].Actions, point.Cycle[^1].Actions);

        // Each marks up by more than 1 half of the time, and then nothing else wins more.
        Assert.Equal(EquilibriumKind.Mixed, point.Kind);
        Assert.All(point.Players.Keys, id => Assert.Equal(0.5, point.Mixture.Where(play => play.Actions[id]["markup"] > 1).Sum(play => play.Probability), 1e-6));
    }

    [Fact]
    public async Task Running_out_of_rounds_is_not_convergence()
    {
        var point = (await silos.AnalyseAsync<EquilibriumPoint>(Read(TwoFarms, "simulation={rounds: 1, scenarios: 100}", "game.b={withhold: [-80, 80]}"))).Points[0];
        Assert.Equal((false, 1, null), (point.Converged, point.Rounds, point.Cycle));
    }

    /// <summary>Fabra, von der Fehr and Harbord (2006): each offers at most b with probability 2 − 100 / b.</summary>
    [Fact]
    public async Task The_pay_as_bid_duopoly_mixes_as_its_closed_form_says()
    {
        var point = (await silos.AnalyseAsync<EquilibriumPoint>(Read(Duopoly))).Points[0];
        Assert.Equal((EquilibriumKind.Mixed, false), (point.Kind, point.Converged));
        Assert.Equal(10_000, point.System["consumer_payment"].Mean, 100.0);
        Assert.All((double[])[49, 60, 75, 90, 100], offer =>
            Assert.Equal(Math.Max(2 - 100 / offer, 0), point.Mixture.Where(play => play.Actions["a"]["markup"] <= offer).Sum(play => play.Probability), 0.03));
        Assert.Equal((7500, 15_000), (Math.Round(point.System["consumer_payment"].Min / 500) * 500, Math.Round(point.System["consumer_payment"].Max / 500) * 500));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    public async Task Undercutting_ends_at_the_higher_cost_in_a_few_rounds(double cost)
    {
        var point = (await silos.AnalyseAsync<EquilibriumPoint>(Read(
            Duopoly, "market.payment=uniform", "demand.load.quantity=80", $"conventional.b.price={cost}", "strategies={a: {markup: 50}, b: {markup: 50}}"))).Points[0];
        Assert.True(point.Converged);
        Assert.InRange(point.Rounds, 1, 8);
        Assert.Equal(cost, point.System["energy_price"].Mean, 0.01);
    }

    /// <summary>Either firm may be the one that offers at the cap, and sells only 50 MW.</summary>
    [Fact]
    public async Task Other_starting_points_find_the_other_equilibrium()
    {
        var point = (await silos.AnalyseAsync<EquilibriumPoint>(Read(Duopoly, "market.payment=uniform", "simulation.starts=6"))).Points[0];
        var other = Assert.Single(point.Others);
        Assert.Equal((5000, 10_000, 15_000), (point.Players["a"].Profit.Mean, other.Players["a"].Profit.Mean, other.ConsumerCost.Mean));
    }

    [Fact]
    public async Task Actions_by_period_earn_their_gain_when_played_back_where_periods_are_linked()
    {
        string[] linked = ["demand.load.quantity=[150, 90, 190]", "conventional.base.ramp_up=200", "game={base: {withhold: [0, 100]}}"];
        var constant = await PlayerAsync("base", Pivotal, linked);
        var byPeriod = await PlayerAsync("base", Pivotal, [.. linked, "simulation.actions=per-period"]);
        var played = await silos.RunAsync(Pivotal, [.. linked, $"strategies={{base: {{withhold: [{string.Join(", ", ((LeversByPeriod)byPeriod.Best).Lists["withhold"])}]}}}}"]);

        // It withholds nothing, 10 and 10 MW, and so sells 100 MW at 30, 90 at 30 and 90 at 50, in place of 100 at 30, 90 at 10 and 100 at 30.
        Assert.Equal(3400, byPeriod.Gain.Mean, 5.0);
        Assert.True(constant.Gain.Mean < 3300);
        Assert.Equal(byPeriod.Profit.Mean + byPeriod.Gain.Mean, played.Participants["base"]["profit"].Mean, 1e-6);
    }

    [Fact]
    public async Task Hopeless_actions_are_dropped_and_the_best_is_still_found()
    {
        var farm = await PlayerAsync("a", TwoFarms, "simulation.scenarios=600000");
        Assert.Contains(farm.Curve, point => point.Scenarios is not null);
        Assert.Equal(20, farm.Best["shrink_down"], 0.1);
    }

    [Fact]
    public async Task Shedding_that_no_scenario_met_is_warned_of()
    {
        var result = await silos.AnalyseAsync<IncentivesPoint>(Read(Reserves, "wind.w.error_sd=12", "game={B: {reserve_markup: [0, 1]}}"));
        Assert.Contains(result.Warnings, warning => warning.StartsWith("Load can be shed", StringComparison.Ordinal));
    }

    private async Task<PlayerIncentive> PlayerAsync(string id, string yaml, params string[] overrides) =>
        (await silos.AnalyseAsync<IncentivesPoint>(Read(yaml, overrides))).Points[0].Players[id];

    /// <summary>The first unit wins 1 from the second if both or neither mark up by more than 1, and else loses 1.</summary>
    private sealed class MatchingPennies : IMarketClearer
    {
        public Clearing Clear(MarketHour market)
        {
            double won = market.Bids[0].Price > 11 == market.Bids[1].Price > 31 ? 1 : -1;
            return new() { Energy = new double[4], ReserveUp = new double[4], ReserveDown = new double[4], EnergyPrices = [0], Charges = [-won, won, 0, 0] };
        }

        public void Dispose()
        {
        }
    }
}
