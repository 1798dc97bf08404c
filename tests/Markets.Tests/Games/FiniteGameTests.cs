using Windfall.Markets.Games.FiniteGames;
using Windfall.Markets.Uncertainty;

namespace Windfall.Markets.Tests.Games;

public class FiniteGameTests
{
    private static readonly RandomStream Chance = new(1, Purpose.Play);

    /// <summary>Each player's payoffs by the first's action and then the second's, and the only equilibrium.</summary>
    public static TheoryData<string, double[], double[], double[], double[]> Textbook => new()
    {
        { "prisoner's dilemma", [3, 0, 5, 1], [3, 5, 0, 1], [0, 1], [0, 1] },
        { "matching pennies", [1, -1, -1, 1], [-1, 1, 1, -1], [0.5, 0.5], [0.5, 0.5] },
        { "inspection", [0, 3, 1, 1], [2, 0, -1, 0], [1 / 3.0, 2 / 3.0], [2 / 3.0, 1 / 3.0] },
        { "Shapley's game", [0, 1, 0, 0, 0, 1, 1, 0, 0], [0, 0, 1, 1, 0, 0, 0, 1, 0], [1 / 3.0, 1 / 3.0, 1 / 3.0], [1 / 3.0, 1 / 3.0, 1 / 3.0] },
        { "uneven rock, paper, scissors", [0, -1, 2, 1, 0, -1, -2, 1, 0], [0, 1, -2, -1, 0, 1, 2, -1, 0], [0.25, 0.5, 0.25], [0.25, 0.5, 0.25] },
    };

    [Theory]
    [MemberData(nameof(Textbook))]
    public void Pivoting_finds_the_only_equilibrium(string name, double[] first, double[] second, double[] ofFirst, double[] ofSecond)
    {
        double[][] found = Pivoted(new([ofFirst.Length, ofSecond.Length], [first, second]));
        Assert.True(ofFirst.Concat(ofSecond).Zip(found[0].Concat(found[1])).All(pair => Math.Abs(pair.First - pair.Second) < 1e-4), name);
    }

    /// <summary>Payoffs of 0 to at most 2 leave ties everywhere; with a bound of 1 they are all equal.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(1000)]
    public void Pivoting_leaves_no_regret_in_degenerate_games(int bound)
    {
        foreach (int seed in Enumerable.Range(0, 60))
        {
            var game = Draw(new(seed), players: 2, mostActions: 9, bound);
            Assert.InRange(LargestRegret(game, Pivoted(game)), -1e-9, 1e-4 * bound);
        }
    }

    [Theory]
    [MemberData(nameof(Textbook))]
    public void The_logit_path_ends_at_the_only_equilibrium(string name, double[] first, double[] second, double[] ofFirst, double[] ofSecond)
    {
        double[][] found = LogitPath.Solve(Scaled(new([ofFirst.Length, ofSecond.Length], [first, second]), 50), new());
        Assert.True(ofFirst.Concat(ofSecond).Zip(found[0].Concat(found[1])).All(pair => Math.Abs(pair.First - pair.Second) < 1e-3), name);
    }

    /// <summary>Diekmann's volunteer's dilemma, whose symmetric equilibrium is irrational.</summary>
    [Fact]
    public void Three_volunteers_each_stay_away_with_the_root_of_the_cost()
    {
        // Helping costs half of what it is worth, so each stays away with probability √0.5.
        double[] PayoffsOf(int player) => [.. NormalForm.Cells([2, 2, 2]).Select(cell => cell[player] == 0 ? 50.0 : cell.Contains(0) ? 100 : 0)];
        double[][] found = LogitPath.Solve(new([2, 2, 2], [PayoffsOf(0), PayoffsOf(1), PayoffsOf(2)]), new());
        Assert.All(found, own => Assert.Equal(Math.Sqrt(0.5), own[1], 1e-3));
    }

    [Theory]
    [InlineData(3, 3)]
    [InlineData(3, 1000)]
    [InlineData(4, 1000)]
    public void The_logit_path_leaves_little_regret_among_more_players(int players, int bound)
    {
        NormalForm[] games = [.. Enumerable.Range(0, 25).Select(seed => Scaled(Draw(new(seed), players, mostActions: 4, bound), 50.0 / bound))];
        var solved = games.Select(game => (Game: game, Play: LogitPath.Solve(game, new()))).Where(each => each.Play is not null).ToList();
        Assert.InRange(solved.Count, 23, 25);
        Assert.All(solved, each => Assert.InRange(LargestRegret(each.Game, each.Play), -1e-9, 0.1));
    }

    /// <summary>Aumann's example: the sum of the payoffs is highest at 10.5, with half on the truce, and lowest at 7.2, with a fifth on the crash.</summary>
    [Fact]
    public void The_correlated_equilibria_of_chicken_span_their_known_range()
    {
        var (low, high) = new CorrelatedPlay(RegretsOf(Chicken), Chance, new()).Range([0, 9, 9, 12], bound: 0);
        Assert.Equal((7.2, 10.5), (Math.Round(low, 5), Math.Round(high, 5)));
    }

    [Fact]
    public void The_least_regret_in_chicken_avoids_the_crash_and_the_truce()
    {
        var least = new CorrelatedPlay(RegretsOf(Chicken), Chance, new()).Minimise();
        Assert.Equal([0, 0.5, 0.5, 0], least.Weights.Select(weight => Math.Round(weight, 6)));
        Assert.Equal(-0.5, least.Regret, 1e-6);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(1000)]
    public void Every_game_has_correlated_play_without_regret_and_its_proof_is_tight(int bound)
    {
        foreach (int seed in Enumerable.Range(0, 40))
        {
            var regrets = RegretsOf(Draw(new(seed), players: 3, mostActions: 5, bound));
            var least = new CorrelatedPlay(regrets, Chance, new()).Minimise();
            double proven = Enumerable.Range(0, regrets[0].Length).Min(cell => regrets.Zip(least.Binding, (row, weight) => weight * row[cell]).Sum());
            Assert.InRange(least.Regret, double.MinValue, 1e-5 * bound);
            Assert.Equal(least.Regret, proven, 1e-4 * bound);
        }
    }

    /// <summary>Each dares or yields.</summary>
    private static NormalForm Chicken => new([2, 2], [[0, 7, 2, 6], [0, 2, 7, 6]]);

    private static NormalForm Scaled(NormalForm game, double factor) =>
        game with { Payoffs = Array.ConvertAll(game.Payoffs, own => Array.ConvertAll(own, payoff => factor * payoff)) };

    private static double[][] Pivoted(NormalForm game) =>
        LemkePath.Solve(game, Array.ConvertAll(game.Actions, count => Enumerable.Repeat(1.0 / count, count).ToArray()), 1e-6, Chance, new());

    private static NormalForm Draw(Random random, int players, int mostActions, int bound)
    {
        int[] actions = [.. Enumerable.Range(0, players).Select(_ => random.Next(1, mostActions + 1))];
        int cells = actions.Aggregate((product, count) => product * count);
        return new(actions, Array.ConvertAll(actions, _ => Enumerable.Range(0, cells).Select(_ => (double)random.Next(bound)).ToArray()));
    }

    /// <summary>By each action of each player, then cell.</summary>
    private static double[][] RegretsOf(NormalForm game)
    {
        int[][] cells = [.. NormalForm.Cells(game.Actions).Select(cell => cell.ToArray())];
        double Deviating(int player, int action, int[] cell) =>
            game.Payoffs[player][cell.Index().Aggregate(0, (place, own) => place * game.Actions[own.Index] + (own.Index == player ? action : own.Item))];

        return
        [
            .. from player in Enumerable.Range(0, game.Players)
               from action in Enumerable.Range(0, game.Actions[player])
               select cells.Select((cell, place) => Deviating(player, action, cell) - game.Payoffs[player][place]).ToArray(),
        ];
    }

    private static double LargestRegret(NormalForm game, double[][] mixture)
    {
        double[] joint = [.. NormalForm.Cells(game.Actions).Select(cell => cell.Index().Aggregate(1.0, (product, own) => product * mixture[own.Index][own.Item]))];
        Assert.Equal(1, joint.Sum(), 1e-9);
        return RegretsOf(game).Max(row => CorrelatedPlay.Expected(row, joint));
    }
}
