namespace Windfall.Markets.Games.Equilibria;

/// <summary>The system's figures under a mixture, on fresh scenarios.</summary>
internal static class MixedSystem
{
    /// <summary>Deviations and tails come from this many pairs of a play and a scenario.</summary>
    private const int Sample = 8192;

    private const int MostDrawsOfCertainWeather = 4096;
    private const int MostDraws = 64;

    /// <summary>Truthful bids and then the mixture, for every metric. The means are exact over the plays.</summary>
    public static async Task<PlayedTable> MeansAsync(Game whole, Attained attained)
    {
        int[] metrics = [.. Enumerable.Range(0, whole.Case.Metrics.Count)];
        var parts = attained.Games.Zip(attained.Solutions, (game, solution) => game.Part([game.All(Move.Truthful), game.All(Move.Drawn)], solution.Verdict.Plays, metrics));
        return (await whole.AskAsync(whole.Fresh(parts, attained.FreshScenarios)))[0].Require(0).Require(1);
    }

    public static async Task<IReadOnlyDictionary<string, Statistic>> StatisticsAsync(Game whole, Attained attained, PlayedTable means)
    {
        int most = Math.Min(attained.FreshScenarios == 1 ? MostDrawsOfCertainWeather : MostDraws, Math.Max(200_000 / attained.Games.Length, MostDraws));
        Play[][] drawn = attained.Solutions is [{ Verdict.Plays: var all }] && all.Length <= most
            ? [all]
            : [.. attained.Games.Zip(attained.Solutions, (game, solution) => Array.ConvertAll(
                Mixtures.Sample([.. solution.Verdict.Plays.Select(play => (play.Moves, play.Probability))], most, game.Random("system")), moves => new Play(moves, 1.0 / most)))];
        int[] metrics = [.. Enumerable.Range(0, Metrics.OfSystem)];
        var parts = attained.Games.Zip(drawn, (game, plays) => game.Part(plays.Select(play => play.Moves), [], metrics));
        var sample = (await whole.AskAsync(whole.Fresh(parts, Math.Min(attained.FreshScenarios, Sample / drawn[0].Length), TableDetail.EachScenario)))[0];
        return metrics.ToDictionary(metric => OutputKeys<SystemMetric>.All[metric], metric => Describe(
            [.. drawn[0].SelectMany((play, row) => sample.Require(row).EachScenario(row, metric).Select(value => (Value: value, Weight: play.Probability / sample.Scenarios))).OrderBy(entry => entry.Value)],
            means.Level(1, metric)));
    }

    /// <param name="sample">In order.</param>
    private static Statistic Describe((double Value, double Weight)[] sample, Estimate mean)
    {
        // A sketch counts values, so weights are made many.
        const double Count = 1e9;
        double centre = sample.Sum(entry => entry.Weight * entry.Value), variance = sample[0].Value == sample[^1].Value ? 0 : sample.Sum(entry => entry.Weight * (entry.Value - centre) * (entry.Value - centre));
        var sketch = new QuantileSketch(Array.ConvertAll(sample, entry => entry.Value), Array.ConvertAll(sample, entry => Math.Ceiling(entry.Weight * Count)));
        return new Summary(new((long)Count, centre, variance * (Count - 1), sample[0].Value, sample[^1].Value), sketch).ToStatistic() with { Mean = mean.Mean, Se = mean.Se };
    }
}
