using Windfall.Markets.Designs;
using Windfall.Markets.Solving;

namespace Windfall.Markets.Tests.Solving;

public class LinearProgramTests
{
    private const double Infinity = double.PositiveInfinity;

    public static TheoryData<string> Engines => [.. Enum.GetNames<LpEngine>()];

    [Theory]
    [InlineData(3)]
    [InlineData(30)]
    public void An_expression_keeps_the_last_coefficient_of_each_variable_in_whatever_order_they_are_set(int count)
    {
        using var program = new LinearProgram(LpEngine.PlainGlop);
        Variable[] variables = [.. Enumerable.Range(0, count).Select(_ => program.AddVariable())];
        var (expression, expected, random) = (new LinearExpression(), new Dictionary<int, double>(), new Random(count));
        for (int step = 0, at = 0; step < 500; step++, at = random.Next(3) == 0 ? random.Next(count) : (at + 1) % count)
        {
            expression.Set(variables[at], expected[variables[at].Index] = random.NextDouble());
            Assert.Equal(expected, expression.Terms.ToArray().ToDictionary(term => term.Variable, term => term.Coefficient));
        }
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Duals_are_slopes_in_either_direction_and_follow_every_kind_of_change(string engine)
    {
        using var program = new LinearProgram(Enum.Parse<LpEngine>(engine));
        var (cheap, dear) = (program.AddVariable(0, 100), program.AddVariable(0, 100));
        var demand = program.AddEqual(cheap + dear, 130);
        var cost = 10 * cheap + 30 * dear;
        void Expect(double objective, double dual, LpSolution solution) => Assert.Equal((objective, dual), (Math.Round(solution.Objective, 9), Math.Round(solution.Dual(demand), 9)));

        var first = program.Minimize(cost);
        Expect(-1900, -30, program.Maximize(-cost));
        demand.Fix(50);
        Expect(500, 10, program.Minimize(cost));
        cost.Set(dear, 5);
        Expect(250, 5, program.Minimize(cost));
        var cap = program.AddAtMost(dear, 20);
        Expect(400, 10, program.Minimize(cost));
        cap.SetTerms(2 * dear);
        Expect(450, 10, program.Minimize(cost));
        var import = program.AddVariable();
        demand.Add(import);
        Expect(290, 6, program.Minimize(cost + 6 * import));
        Expect(1900, 30, first);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Infeasible_is_null_and_unbounded_is_an_error(string engine)
    {
        using var program = new LinearProgram(Enum.Parse<LpEngine>(engine));
        var (x, y) = (program.AddVariable(0, 1), program.AddVariable());
        var row = program.AddAtLeast(x - y, 2);
        Assert.Null(program.TryMaximize(x));
        row.Relax();
        Assert.Equal(1, program.Maximize(x).Objective);
        Assert.Throws<ClearingException>(() => program.Maximize(y));
        x.SetBounds(2, 1);
        Assert.Null(program.TryMaximize(x));
    }

    [Fact]
    public void A_second_objective_chooses_among_the_optima_of_the_first_until_the_scope_ends()
    {
        using var program = new LinearProgram();
        var (x, y) = (program.AddVariable(0, 8), program.AddVariable(0, 8));
        program.AddAtMost(x + y, 10);
        using (program.Temporarily())
        {
            program.KeepOptimal(x + y, program.Maximize(x + y));
            Assert.Equal(2, program.Minimize(x).Objective, 1e-12);
        }

        Assert.Equal(0, program.Minimize(x).Objective, 1e-12);
    }

    [Fact]
    public void Warm_solves_agree_with_OR_Tools_and_hardly_ever_need_it()
    {
        var (solves, native, infeasible) = (0, 0, 0);
        for (int seed = 0; seed < 60; seed++)
        {
            using var warm = new LinearProgram();
            using var plain = new LinearProgram(LpEngine.PlainGlop);
            foreach (var (expected, actual) in RandomSolves(plain, seed).Zip(RandomSolves(warm, seed)))
            {
                Assert.Equal(expected is null, actual is null);
                Assert.Equal(expected?.Objective ?? 0, actual?.Objective ?? 0, 1e-6);
                (solves, infeasible) = (solves + 1, infeasible + (actual is null ? 1 : 0));
            }

            native += warm.NativeSolves;
        }

        Assert.InRange(infeasible, solves / 20, solves / 2);
        Assert.InRange(native, 60, solves / 25);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void While_only_bounds_move_remembered_bases_give_optima_that_meet_the_optimality_conditions(bool degenerate)
    {
        var (solves, recalled, infeasible) = (0, 0, 0);
        for (int seed = 0; seed < 25; seed++)
        {
            using var warm = new LinearProgram();
            using var plain = new LinearProgram(LpEngine.PlainGlop);
            foreach (var ((expected, _), (actual, objective)) in MovingBounds(plain, seed, degenerate).Zip(MovingBounds(warm, seed, degenerate)))
            {
                Assert.Equal(expected is null, actual is null);
                (solves, infeasible) = (solves + 1, infeasible + (actual is null ? 1 : 0));
                if (actual is not null)
                {
                    Assert.Equal(expected.Objective, actual.Objective, 1e-6);
                    Assert.Equal(actual[objective], actual.Objective, 1e-9);
                    Assert.InRange(Optimality.Residual(warm, objective, actual), 0, 1e-8);
                }
            }

            recalled += warm.RecalledSolves;
        }

        Assert.InRange(infeasible, 1, solves / 2);
        Assert.InRange(recalled, solves / 3, solves);
    }

    [Fact]
    public void A_remembered_basis_is_not_used_once_its_bound_is_gone_or_the_problem_changes()
    {
        using var program = new LinearProgram();
        var (x, y) = (program.AddVariable(0, 3), program.AddVariable(0, 100));
        var row = program.AddAtMost(x + y, 10);
        var gain = 2 * x + y;
        void Learn(double expected)
        {
            int before = program.RecalledSolves;
            Assert.All(Enumerable.Range(0, 120), _ => Assert.Equal(expected, program.Maximize(gain).Objective, 1e-9));
            Assert.True(program.RecalledSolves > before);
        }

        Learn(13);
        x.SetBounds(0, Infinity);
        Learn(20);
        gain.Set(y, 5);
        Learn(50);
        row.Add(y, 4);
        Learn(20);
        Assert.Equal(0, program.Minimize(gain).Objective, 1e-9);
    }

    /// <summary>A few bounds jump about, close up and vanish; everything else stays.</summary>
    private static IEnumerable<(LpSolution?, Linear)> MovingBounds(LinearProgram program, int seed, bool whole)
    {
        var random = new Random(seed);
        double Between(int low, int high) => whole ? random.Next(low, high + 1) : low + (high - low) * random.NextDouble();
        Variable[] variables = [.. Enumerable.Range(0, random.Next(4, 20)).Select(_ => program.AddVariable(-2, 6))];
        LinearExpression AnySum() => Linear.Sum(variables.Where(_ => random.Next(2) == 0).Select(variable => Between(-3, 3) * variable).ToList());
        Row[] rows = [.. Enumerable.Range(0, random.Next(2, 12)).Select(_ => program.AddAtMost(AnySum(), 5))];
        var free = program.AddFreeVariable();
        program.AddEqual(free - AnySum(), 1);
        var objective = AnySum() + free;
        for (int step = 0; step < 500; step++)
        {
            foreach (var variable in variables[..2])
            {
                double low = Between(-3, 2);
                variable.SetBounds(low, random.Next(4) == 0 ? low : low + Between(0, 4));
            }

            foreach (var row in rows[..2])
            {
                double low = Between(-8, 4);
                row.SetBounds(random.Next(3) == 0 ? -Infinity : low, random.Next(5) == 0 ? Infinity : low + Between(0, 6));
            }

            yield return (program.TryMaximize(objective), objective);
        }
    }

    /// <summary>Small whole numbers make most of these programs degenerate. One bound, cost or coefficient changes at a time.</summary>
    private static IEnumerable<LpSolution?> RandomSolves(LinearProgram program, int seed)
    {
        var random = new Random(seed);
        Variable[] variables = [.. Enumerable.Range(0, random.Next(4, 16)).Select(_ => program.AddVariable(-2, 6))];
        LinearExpression AnySum() => Linear.Sum(variables.Where(_ => random.Next(2) == 0).Select(variable => random.Next(-3, 4) * variable).ToList());
        Row[] rows = [.. Enumerable.Range(0, random.Next(2, 10)).Select(_ => program.AddAtMost(AnySum(), 5))];
        var free = program.AddFreeVariable();
        program.AddEqual(free - AnySum(), 1);
        var objective = AnySum() + free;
        for (int step = 0; step < 60; step++)
        {
            yield return step % 7 == 6 ? program.TryMinimize(objective) : program.TryMaximize(objective);
            var (variable, row, low) = (variables[random.Next(variables.Length)], rows[random.Next(rows.Length)], random.Next(-5, 3));
            Action[] changes =
            [
                () => variable.SetBounds(low, low + random.Next(8)),
                () => row.SetBounds(random.Next(3) == 0 ? -Infinity : low, random.Next(3) == 0 ? Infinity : low + random.Next(6)),
                () => objective.Set(variable, low),
                () => row.Add(variable, low / 2),
            ];
            changes[random.Next(changes.Length)]();
        }
    }
}
