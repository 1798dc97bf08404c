using Windfall.Markets.Results;
using static Windfall.Grains.Tests.Simulation.Bench;
using Actions = System.Collections.Generic.IReadOnlyDictionary<string, System.Collections.Generic.IReadOnlyDictionary<string, double>>;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Gains and regrets of seeded random games, recomputed from the returned actions without the product's search or market.</summary>
public class BruteForceGameTests(TestSilos silos) : IClassFixture<TestSilos>
{
    private static readonly Actions Truth = new Dictionary<string, IReadOnlyDictionary<string, double>>();

    [Theory]
    [InlineData(false, false, "markup")]
    [InlineData(false, false, "withhold")]
    [InlineData(false, false, "2.withhold")]
    [InlineData(false, true, "withhold")]
    [InlineData(true, false, "markup")]
    [InlineData(true, true, "1.markup")]
    [InlineData(true, false, "1.markup", "2.markup")]
    [InlineData(false, false, "1.withhold", "2.withhold")]
    [InlineData(false, false, "markup", "withhold")]
    public async Task No_action_gains_more_than_the_best_one(bool payAsBid, bool byPeriod, params string[] levers) =>
        await AssertBestAsync([1, 2, 3], payAsBid, byPeriod, levers, share: 0.995);

    /// <summary>Without crossed breakpoints, the last climb, the corners and the first climb, in this order, each of these falls short.</summary>
    [Theory]
    [InlineData(35, true, "1.markup", "2.markup")]
    [InlineData(50, false, "1.withhold", "2.withhold")]
    [InlineData(1, false, "1.markup", "2.withhold", "1.withhold")]
    [InlineData(3, false, "1.markup", "2.withhold", "1.withhold")]
    public async Task Peaks_that_no_single_lever_leads_to_are_found(int seed, bool payAsBid, params string[] levers) =>
        await AssertBestAsync([seed], payAsBid, byPeriod: false, levers, share: 0.99);

    [Fact]
    public async Task Where_five_must_mix_the_play_is_correlated_and_its_regrets_are_honest()
    {
        string[] firms = ["a", "b", "c", "d", "e"];
        OneNodeGame game = new([.. firms.Select(firm => new OneNodeGame.Unit($"{firm}1", firm, 100, 0))], [450], 100, true, firms, ["markup"]);
        var point = await AssertHonestAsync(game, byPeriod: false);
        Assert.Equal(EquilibriumKind.Correlated, point.Kind);

        // In Nash play each earns what it would by selling the last 50 MW at the cap.
        Assert.InRange(5 * 5000, point.Span.ConsumerCost[0], point.Span.ConsumerCost[1]);
    }

    private async Task AssertBestAsync(int[] seeds, bool payAsBid, bool byPeriod, string[] levers, double share)
    {
        foreach (int seed in seeds)
        {
            var game = OneNodeGame.Draw(seed, 2 + seed % 2, payAsBid, levers);
            var point = (await silos.AnalyseAsync<IncentivesPoint>(Read(game.Yaml, Timing(byPeriod)))).Points[0];
            foreach (var (firm, found) in point.Players)
            {
                double Gain(Func<int[], double> profit) => Games(game, byPeriod).Sum(hours => profit(hours) - game.Profit(firm, Truth, hours));
                Actions Playing(int hour) => new Dictionary<string, IReadOnlyDictionary<string, double>>
                {
                    [firm] = byPeriod ? ((LeversByPeriod)found.Best).Lists.ToDictionary(lever => lever.Key, lever => lever.Value[hour]) : found.Best,
                };

                double most = Gain(hours => game.BestProfit(firm, [(Truth, 1)], hours));
                Assert.Equal(Gain(hours => game.Profit(firm, Playing(hours[0]), hours)), found.Gain.Mean, 0.01);
                Assert.True(found.Gain.Mean >= share * most - 0.01, $"Seed {seed}: {firm} gains {found.Gain.Mean} of {most}.");
            }
        }
    }

    [Theory]
    [InlineData(2, 2, true, false, "markup")]
    [InlineData(4, 2, false, false, "markup")]
    [InlineData(5, 2, false, false, "withhold")]
    [InlineData(6, 3, true, false, "markup")]
    [InlineData(7, 3, true, true, "markup")]
    [InlineData(8, 3, false, false, "withhold")]
    public async Task Regrets_are_honest_and_within_the_tolerance(int seed, int firms, bool payAsBid, bool byPeriod, params string[] levers) =>
        await AssertHonestAsync(OneNodeGame.Draw(seed, firms, payAsBid, levers), byPeriod);

    private async Task<EquilibriumPoint> AssertHonestAsync(OneNodeGame game, bool byPeriod)
    {
        var point = (await silos.AnalyseAsync<EquilibriumPoint>(Read(game.Yaml, Timing(byPeriod)))).Points[0];
        Assert.NotEqual(EquilibriumKind.None, point.Kind);
        (int[] Hours, JointPlay[] Plays)[] games = [.. Games(game, byPeriod).Select(hours => (hours, point.Mixture.Where(play => !byPeriod || play.Period == hours[0]).ToArray()))];
        double Expected(Func<Actions, int[], double> figure) => games.Sum(each => each.Plays.Sum(play => play.Probability * figure(play.Actions, each.Hours)));
        Assert.All(games, each => Assert.Equal(1, each.Plays.Sum(play => play.Probability), 1e-9));
        Assert.Equal(Expected(game.Bill), point.System["consumer_payment"].Mean, 0.01);

        var profits = game.Firms.ToDictionary(firm => firm, firm => Expected((actions, hours) => game.Profit(firm, actions, hours)));
        foreach (var (firm, profit) in profits)
        {
            double allowed = 0.02 * Math.Max(profit, profits.Values.Average() / 10) + 0.01;
            double regret = games.Sum(each => game.BestProfit(firm, each.Plays.Select(play => (play.Actions, play.Probability)), each.Hours)) - profit;
            Assert.Equal(profit, point.Players[firm].Profit.Mean, 0.01);
            Assert.InRange(regret, double.MinValue, allowed);
            Assert.InRange(regret - point.Players[firm].Regret.Mean, double.MinValue, allowed / 20 + 0.02);
            if (point.Kind == EquilibriumKind.Mixed && !byPeriod)
            {
                // In a Nash equilibrium every action that is played is as good as the mixture.
                Assert.All(point.Mixture.GroupBy(play => string.Join(' ', play.Actions[firm].Values)), same => Assert.InRange(
                    profit + regret - same.Sum(play => play.Probability * game.Profit(firm, play.Actions, games[0].Hours)) / same.Sum(play => play.Probability), double.MinValue, allowed));
            }
        }

        return point;
    }

    private static string Timing(bool byPeriod) => $"simulation.actions={(byPeriod ? "per-period" : "constant")}";

    /// <summary>The hours that share an action.</summary>
    private static IEnumerable<int[]> Games(OneNodeGame game, bool byPeriod) => Enumerable.Range(0, game.Demand.Length).Chunk(byPeriod ? 1 : game.Demand.Length);
}
