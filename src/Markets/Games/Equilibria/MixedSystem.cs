namespace Windfall.Markets.Games.Equilibria;

/// <summary>The system's figures under some play, on fresh scenarios.</summary>
/// <param name="Means">For every metric, under truthful bids and under the play. They are exact over a mixture's profiles.</param>
internal sealed record MixedSystem(FoundPlay Found, PlayedTable Means)
{
    public const string Step = "comparing with truthful bids";

    private const int RowOfTruth = 0;
    private const int RowOfPlay = 1;

    /// <summary>Deviations and tails come from this many pairs of a profile and a scenario.</summary>
    private const int SampleSize = 8192;

    private const int MostDrawsOfCertainWeather = 4096;
    private const int MostDraws = 64;
    private const int MostDrawsOfAllGames = 200_000;

    public Moments Shedding => Means.Spread(RowOfPlay, (int)SystemMetric.LoadShed);

    /// <param name="explains">Whether to break the players' profits down.</param>
    public static async Task<MixedSystem> MeasureAsync(TableRunner runner, FoundPlay found, bool explains = false)
    {
        int[] metrics = [.. Enumerable.Range(0, found.Whole.Case.Metrics.Count)];
        var parts = found.Games.Zip(found.Solutions, (game, solution) =>
            game.Part([game.All(Move.Truthful).Moves, game.Drawn()], solution.Play, metrics) with
            {
                IsPlayedAsRun = game.TiesDependOnOrder && solution.Play.IsPure,
                BrokenDown = explains ? found.Whole.Members : null,
            });
        var means = await runner.PlayAsync(Step, found.Whole.FreshTable(parts, found.FreshScenarios));
        return new(found, means.Require(RowOfTruth).Require(RowOfPlay));
    }

    public Estimate Level(SystemMetric metric) => Means.Level(RowOfPlay, (int)metric);

    public Figures<Estimate> VersusTruthful() => Found.Whole.Case.Metrics.Arrange(metric => Means.Change(RowOfPlay, metric));

    public async Task<IReadOnlyDictionary<string, Statistic>> StatisticsAsync(TableRunner runner)
    {
        var drawn = Draw();
        int[] metrics = [.. Enumerable.Range(0, Metrics.OfSystem)];
        var parts = Found.Games.Zip(drawn, (game, mixture) => game.Part(mixture.Profiles, metrics));
        int scenarios = Math.Min(Found.FreshScenarios, SampleSize / drawn[0].Count);
        var sample = await runner.PlayAsync(Step, Found.Whole.FreshTable(parts, scenarios, TableDetail.EachScenario));
        IEnumerable<Weighted<double>> ValuesOf(int metric) =>
            from play in drawn[0].Plays.Index()
            from value in sample.Require(play.Index).EachScenario(play.Index, metric)
            orderby value
            select new Weighted<double>(value, play.Item.Probability / scenarios);

        return metrics.ToDictionary(
            metric => OutputKeys<SystemMetric>.All[metric], metric => Describe([.. ValuesOf(metric)], Level((SystemMetric)metric)));
    }

    /// <param name="sample">In order.</param>
    private static Statistic Describe(Weighted<double>[] sample, Estimate mean)
    {
        // A sketch counts values, so weights are made many.
        const double Count = 1e9;
        double least = sample[0].Item;
        double most = sample[^1].Item;
        double centre = sample.Sum(value => value.Probability * value.Item);
        double variance = least == most ? 0 : sample.Sum(value => value.Probability * (value.Item - centre) * (value.Item - centre));
        var sketch = new QuantileSketch(
            Array.ConvertAll(sample, value => value.Item), Array.ConvertAll(sample, value => Math.Ceiling(value.Probability * Count)));
        var summary = new Summary(new((long)Count, centre, variance * (Count - 1), least, most), sketch);
        return summary.ToStatistic() with { Mean = mean.Mean, Se = mean.Se };
    }

    /// <summary>By game: as many profiles as each other, which are played together in their order.</summary>
    private Mixture[] Draw()
    {
        int wanted = Found.FreshScenarios == 1 ? MostDrawsOfCertainWeather : MostDraws;
        int draws = Math.Min(wanted, Math.Max(MostDrawsOfAllGames / Found.Games.Length, MostDraws));
        if (Found.Solutions is [var only] && only.Play.Count <= draws)
        {
            return [only.Play];
        }

        Mixture DrawnFrom(Game game, Solution solution) =>
            new(solution.Play.Plays.Sample(draws, game.Random("system")).Select(play => new Weighted<Profile>(play, 1.0 / draws)));

        return [.. Found.Games.Zip(Found.Solutions, DrawnFrom)];
    }
}
