using System.Text.Json;
using Windfall.Inputs;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Grains.Tests.Simulation;

/// <summary>Small studies with closed forms, and ways to run them on the testing host.</summary>
internal static class Bench
{
    /// <summary>The price is always 5, so profit(a) = 5 × output − slope × own imbalance × system imbalance.</summary>
    public const string TwoFarms = """
        conventional: [{id: g, capacity: 1000, price: 5}]
        wind:
          - {id: a, capacity: 400, forecast: 200, error_sd: 5, range_down: 50}
          - {id: b, capacity: 400, forecast: 100, error_sd: 6, bias: -60, range_down: 0}
        demand: [{id: load, quantity: 500}]
        market: {design: light-robust, robustness: 1, value_of_lost_load: 100}
        settlement: {rule: linear, slope: 0.1}
        simulation: {scenarios: 50000}
        game: {a: {shrink_down: [-30, 50]}}
        """;

    /// <summary>The marginal unit can raise its offer up to that of the next.</summary>
    public const string Pivotal = """
        conventional: [{id: base, capacity: 100, price: 10}, {id: mid, capacity: 100, price: 30}, {id: peak, capacity: 100, price: 50}]
        demand: [{id: load, quantity: 150}]
        market: {design: auction}
        simulation: {scenarios: 10}
        game: {mid: {markup: [0, 33]}}
        """;

    /// <summary>A holds 20 MW up and 25 down, B holds 20 up; the prices are 20, 2 and 1.</summary>
    public const string Reserves = """
        conventional:
          - {id: A, capacity: 200, price: 20, reserve_up: 20, reserve_up_price: 1, activation_up_price: 25, reserve_down: 30, reserve_down_price: 1, activation_down_price: 15}
          - {id: B, capacity: 100, price: 40, reserve_up: 30, reserve_up_price: 2, activation_up_price: 50}
        wind: [{id: w, capacity: 150, forecast: 80, error_sd: 0}]
        demand: [{id: load, quantity: 200}]
        market: {design: co-optimized, reserve_up: 40, reserve_down: 25, value_of_lost_load: 1000}
        simulation: {scenarios: 10}
        """;

    public static Study Read(string yaml, params string[] overrides) => Read(yaml, Extensions.None, overrides);

    public static Study Read(string yaml, Extensions extensions, params string[] overrides)
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllText(path, yaml);
            return StudyFile.Load(path, overrides, extensions) with { Name = "test" };
        }
        finally
        {
            File.Delete(path);
        }
    }

    public static async Task<RunPoint> RunAsync(this TestSilos silos, string yaml, params string[] overrides) =>
        (await silos.AnalyseAsync<RunPoint>(Read(yaml, overrides))).Points[0];

    public static async Task<StudyResult<TPoint>> AnalyseAsync<TPoint>(this TestSilos silos, Study study)
        where TPoint : PointResult
    {
        var analysis = typeof(TPoint) == typeof(RunPoint) ? Analysis.Run : typeof(TPoint) == typeof(IncentivesPoint) ? Analysis.Incentives : Analysis.Equilibrium;
        return JsonSerializer.Deserialize<StudyResult<TPoint>>(await silos.SummariseAsync(study, analysis), WindfallJson.Compact);
    }

    /// <summary>The first point's rows, by column name.</summary>
    public static async Task<Dictionary<string, double[]>> DetailAsync(this TestSilos silos, Study study, DetailLevel level)
    {
        var run = await silos.BeginAsync(study);
        await run.FollowAsync(_ => { }, default);
        var blocks = await run.StreamDetailAsync(level, default).Where(block => block.Point == 0).ToListAsync();
        return new PreparedStudy(study, Extensions.None).Cases[0].Metrics.Names.Index()
            .Select(name => (name.Item, blocks.SelectMany(block => block.Columns[name.Index]).ToArray()))
            .Append(("hour", [.. blocks.SelectMany(block => block.Period ?? []).Select(hour => (double)hour)])).ToDictionary();
    }

    public static void AssertNear(double expected, Statistic found) => AssertNear(expected, new Estimate(found.Mean, found.Se));

    public static void AssertNear(double expected, Estimate found) => Assert.Equal(expected, found.Mean, 4 * found.Se + 1e-6);
}
