using Windfall.Markets.Solving;
using Windfall.Markets.Solving.Highs;

namespace Windfall.Markets.Tests.Solving;

public class HighsTests
{
    /// <summary>Hillier and Lieberman's glass works: 2 doors and 6 windows earn 36, and the plants' hours are worth 0, 1.5 and 1.</summary>
    [Fact]
    public void A_kept_simplex_follows_new_bounds_costs_and_rows()
    {
        using var program = new LinearProgram();
        var (doors, windows) = (program.AddVariable(), program.AddVariable());
        Row[] plants = [program.AddAtMost(doors, 4), program.AddAtMost(2 * windows, 12), program.AddAtMost(3 * doors + 2 * windows, 18)];
        using var highs = new HighsSimplex(program);
        LpSolution Solve(Linear objective, bool maximize = true) =>
            highs.TrySolve(new(objective, maximize), out var solution) ? solution : throw new InvalidOperationException("HiGHS gave up.");

        var first = Solve(3 * doors + 5 * windows);
        Assert.Equal([36, 2, 6, 0, 1.5, 1], Rounded([first.Objective, first[doors], first[windows], .. plants.Select(first.Dual)]));

        var negated = Solve(-3 * doors - 5 * windows, maximize: false);
        Assert.Equal([-36, -1.5], Rounded([negated.Objective, negated.Dual(plants[1])]));

        plants[2].AtMost(24);
        Assert.Equal(42, Solve(3 * doors + 5 * windows).Objective, 1e-9);

        program.AddAtMost(doors + windows, 7);
        Assert.Equal(33, Solve(3 * doors + 5 * windows).Objective, 1e-9);

        plants[0].Add(windows);
        Assert.Equal(20, Solve(3 * doors + 5 * windows).Objective, 1e-9);

        program.AddAtLeast(windows, 5);
        Assert.Null(Solve(3 * doors + 5 * windows));
    }

    [Fact]
    public void A_simplex_stops_when_it_is_cancelled_and_its_program_can_be_solved_again()
    {
        var random = new Random(1);
        using var program = new LinearProgram();
        Variable[] amounts = [.. Enumerable.Range(0, 60).Select(_ => program.AddVariable())];
        Linear Weighted() => Linear.Sum(amounts.Select(amount => random.NextDouble() * amount).ToList());
        Array.ForEach(amounts, _ => program.AddAtMost(Weighted(), 1));
        Goal goal = new(Weighted(), Maximize: true);
        using var highs = new HighsSimplex(program);

        using (new SolverInterruption(new(canceled: true)))
        {
            Assert.Throws<OperationCanceledException>(() => highs.TrySolve(goal, out _));
            Assert.Throws<OperationCanceledException>(() => program.Solve(goal));
        }

        Assert.True(highs.TrySolve(goal, out var solution));
        Assert.Equal(program.Solve(goal).Objective, solution.Objective, 1e-7);
    }

    [Fact]
    public void A_search_packs_a_knapsack_as_well_as_brute_force()
    {
        foreach (int seed in Enumerable.Range(0, 20))
        {
            using var sack = new Knapsack(new(seed));
            var found = sack.Search.Run();
            Assert.True(found.IsFinished);
            Assert.Equal(sack.Best(_ => true), sack.ValueOf(found), 1e-6);
            Assert.Equal(sack.Best(_ => true), found.Bound, 1e-6);
        }
    }

    [Fact]
    public void A_search_keeps_implied_rows_and_seeks_nothing_below_its_cutoff()
    {
        using var sack = new Knapsack(new(3));
        var forced = (sack.Search with { Implied = [new(sack.Taken[0] + sack.Taken[1], 2)], Baseline = 100 }).Run();
        Assert.Equal(sack.Best(set => (set & 3) == 3), sack.ValueOf(forced), 1e-6);
        Assert.True(sack.ValueOf(forced) < sack.Best(_ => true));

        var beyond = (sack.Search with { Cutoff = sack.Best(_ => true) + 5 }).Run();
        Assert.InRange(beyond.Bound, sack.Best(_ => true), double.MaxValue);
        Assert.InRange(beyond.Values is null ? 0 : sack.ValueOf(beyond), 0, sack.Best(_ => true));
    }

    [Fact]
    public void A_search_says_so_when_it_is_infeasible_or_cancelled()
    {
        using var sack = new Knapsack(new(1));
        Assert.Null((sack.Search with { Implied = [new(Linear.Sum(sack.Taken), sack.Taken.Length)] }).Run().Values);
        Assert.Throws<OperationCanceledException>(() => (sack.Search with { Cancellation = new(canceled: true) }).Run());
    }

    private static double[] Rounded(double[] values) => Array.ConvertAll(values, value => Math.Round(value, 9) + 0.0);

    private sealed class Knapsack : IDisposable
    {
        private const int Items = 12;
        private const double Room = 200;

        private readonly LinearProgram _program = new();
        private readonly double[] _weights;
        private readonly double[] _values;

        public Knapsack(Random random)
        {
            _weights = [.. Enumerable.Range(0, Items).Select(_ => (double)random.Next(20, 70))];
            _values = [.. Enumerable.Range(0, Items).Select(_ => (double)random.Next(10, 100))];
            Taken = Array.ConvertAll(_weights, _ => _program.AddVariable(0, 1));
            _program.AddAtMost(Linear.Sum(Taken.Zip(_weights, (taken, weight) => weight * taken)), Room);
            Search = new(_program, new(Linear.Sum(Taken.Zip(_values, (taken, value) => value * taken)), Maximize: true), Taken);
        }

        public Variable[] Taken { get; }

        public WholeSearch Search { get; }

        public double ValueOf(WholeSolution found) => Taken.Zip(_values, (taken, value) => value * Math.Round(found.Values[taken.Index])).Sum();

        /// <param name="allows">From the set of items, as bits.</param>
        public double Best(Func<int, bool> allows) =>
            Enumerable.Range(0, 1 << Items).Where(set => allows(set) && Total(_weights, set) <= Room).Max(set => Total(_values, set));

        public void Dispose() => _program.Dispose();

        private static double Total(double[] byItem, int set) => byItem.Where((_, item) => (set >> item & 1) == 1).Sum();
    }
}
