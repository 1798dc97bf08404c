namespace Windfall.Markets.Games.Equilibria;

/// <summary>How low and how high welfare and consumer cost are among the equilibria that were found.</summary>
internal static class Spans
{
    private const string Step = "comparing the equilibria";

    private static readonly int[] Figures = [(int)SystemMetric.Welfare, (int)SystemMetric.ConsumerCost];

    /// <summary>Games of single periods may each end in any of their equilibria, so their spans add up.</summary>
    /// <param name="shown">The figures of the play that the point shows.</param>
    public static async Task<EquilibriumSpan> MeasureAsync(
        TableRunner runner, AllStarts starts, IReadOnlyDictionary<string, Statistic> shown)
    {
        double[] own = Array.ConvertAll(Figures, figure => shown[OutputKeys<SystemMetric>.All[figure]].Mean);
        var equilibria = starts.Equilibria;
        if (equilibria is [] or [{ Kind: not EquilibriumKind.Correlated }])
        {
            return new([own[0], own[0]], [own[1], own[1]]);
        }

        int scenarios = starts.Shown.FreshScenarios;
        var byGame = await runner.InStepAsync(starts.Shown.Games.Length, (inStep, place) =>
            RangesAsync(inStep, starts.Shown.Games[place], Array.ConvertAll(equilibria, found => found.Solutions[place]), scenarios));
        double[] SpanOf(int figure) =>
        [
            Outer(own[figure], Math.Min(byGame.Sum(ranges => ranges[figure].Low), own[figure])),
            Outer(own[figure], Math.Max(byGame.Sum(ranges => ranges[figure].High), own[figure])),
        ];

        return new(SpanOf(0), SpanOf(1));
    }

    /// <summary>Sums in another order differ by rounding, which is no width.</summary>
    private static double Outer(double own, double end) => Math.Abs(end - own) <= 1e-6 + 1e-10 * Math.Abs(own) ? own : end;

    /// <returns>By figure.</returns>
    private static async Task<(double Low, double High)[]> RangesAsync(TableRunner runner, Game game, Solution[] solutions, int scenarios)
    {
        TablePart PartOf(Solution solution) => solution is { Kind: EquilibriumKind.Correlated, FiniteGame: { } table }
            ? game.Part(table.Profiles, Figures)
            : game.Part([game.Drawn()], solution.Play, Figures) with { IsPlayedAsRun = game.TiesDependOnOrder && solution.Play.IsPure };

        var played = await runner.PlayAllAsync(
            Step, Array.ConvertAll(solutions, each => game.FreshTable([PartOf(each)], scenarios, TableDetail.Means)));
        (double Low, double High) RangeOf(int figure)
        {
            var ranges = solutions.Zip(played, (solution, table) => RangeIn(game, solution, table, figure)).ToList();
            ranges.RemoveAll(range => double.IsNaN(range.Low + range.High));
            return (ranges.Select(range => range.Low).DefaultIfEmpty().Min(), ranges.Select(range => range.High).DefaultIfEmpty().Max());
        }

        return [RangeOf(0), RangeOf(1)];
    }

    /// <summary>Of correlated play, over all the weights that keep the last finite game's regrets within the tolerance.</summary>
    private static (double Low, double High) RangeIn(Game game, Solution solution, PlayedTable played, int figure)
    {
        if (solution is not { Kind: EquilibriumKind.Correlated, FiniteGame: { } table })
        {
            return (played.Mean(0, figure), played.Mean(0, figure));
        }

        // A profile that fresh scenarios cannot clear is no part of any equilibrium.
        int[] cleared = [.. Enumerable.Range(0, table.Profiles.Length).Where(profile => played.Failure(profile) is null)];
        double[][] regrets = Array.ConvertAll(table.Rows, row => Array.ConvertAll(cleared, profile => row.Regrets[profile]));
        var program = new CorrelatedPlay(regrets, game.Random("span"), new());
        return program.Range(Array.ConvertAll(cleared, profile => played.Mean(profile, figure)), Math.Max(program.Minimise().Regret, 1));
    }
}
