using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Windfall.Markets.Cases;
using Windfall.Markets.Core.Columns;
using Windfall.Markets.Experiments;
using Windfall.Markets.Studies;
using Windfall.Markets.Uncertainty;
using Distribution = Windfall.Markets.Studies.Distribution;
using Pearson = MathNet.Numerics.Statistics.Correlation;

namespace Windfall.Markets.Tests.Uncertainty;

public class WeatherTests
{
    private const int Scenarios = 100_000;

    [Theory]
    [InlineData(null, null, 5.0, 10, 10, 5)]
    [InlineData(8.0, null, null, 8, 8, 4)]
    [InlineData(8.0, 16.0, null, 8, 16, 6)]
    [InlineData(null, 120.0, null, 100, 100, 60)]
    [InlineData(null, null, null, 0, 0, 0)]
    public void Ranges_and_deviation_default_to_each_other(double? down, double? up, double? deviation, double expectedDown, double expectedUp, double expectedDeviation)
    {
        var farm = Farm("a") with { RangeDown = down, RangeUp = up, ErrorSd = deviation };
        Assert.Equal(new(expectedDown, expectedUp, expectedDeviation), Prepare(new(), farm).Weather.Spread(0, 0));
    }

    [Theory]
    [InlineData(0.6)]
    [InlineData(-0.4)]
    [InlineData(1)]
    public void Farms_and_hours_are_correlated_as_asked(double correlation)
    {
        var draws = Draw(Prepare(new() { Correlation = correlation, Autocorrelation = 0.8 }, Farm("a"), Farm("b")), hours: 3);
        Assert.Equal(correlation, Pearson.Pearson(draws[2][0], draws[2][1]), 0.012);
        Assert.Equal(0.8 * 0.8, Pearson.Pearson(draws[0][1], draws[2][1]), 0.012);
        Assert.All(draws, hour => Assert.Equal(10, hour[0].StandardDeviation(), 0.1));
    }

    [Fact]
    public void A_matrix_follows_the_order_of_the_file()
    {
        var matrix = new UncertaintySettings { CorrelationMatrix = [[1, 0.7, 0], [0.7, 1, -0.3], [0, -0.3, 1]] };
        double[][] byId = Draw(Prepare(matrix, Farm("c"), Farm("a"), Farm("b")))[0];
        Assert.Equal(0.7, Pearson.Pearson(byId[2], byId[0]), 0.012);
        Assert.Equal(-0.3, Pearson.Pearson(byId[0], byId[1]), 0.012);
        Assert.Equal(0, Pearson.Pearson(byId[2], byId[1]), 0.012);
    }

    [Fact]
    public void Adding_a_farm_leaves_the_others_weather_alone()
    {
        var settings = new UncertaintySettings { Correlation = 0.5 };
        Assert.Equal(Draw(Prepare(settings, Farm("b"), Farm("c")))[0][0], Draw(Prepare(settings, Farm("a"), Farm("b"), Farm("c")))[0][1]);
    }

    [Theory]
    [InlineData(100, 10)]
    [InlineData(10, 20)]
    [InlineData(100, 90)]
    [InlineData(195, 0.5)]
    public void Beta_quantiles_invert_the_distribution_function(double mean, double deviation)
    {
        double concentration = mean * (200 - mean) / (deviation * deviation) - 1;
        var marginal = new BetaMarginal(mean, deviation, 200);
        for (double z = -3.99; z < 1; z += 0.137)
        {
            double share = marginal.At(z, new()).Constant / 200;
            Assert.Equal(Normal.CDF(0, 1, z), Beta.CDF(concentration * mean / 200, concentration * (1 - mean / 200), share), 1e-6);
        }
    }

    [Theory]
    [InlineData(Distribution.Normal)]
    [InlineData(Distribution.Beta)]
    [InlineData(Distribution.Uniform)]
    [InlineData(Distribution.Budget)]
    public void The_declared_shares_of_imbalance_are_those_that_are_drawn(Distribution distribution)
    {
        var prepared = Prepare(new() { Distribution = distribution }, Farm("a") with { Forecast = 40, ErrorSd = null, RangeDown = 40, RangeUp = 80, Bias = 5 }, Farm("b"));
        double[] output = Draw(prepared)[0][0];
        Assert.All(output, value => Assert.InRange(value, 0, 200));
        Assert.Equal(output.Average(value => Math.Max(value - 40, 0)) / 40, prepared.TrueBid(0, 0).UncertaintyUp, 0.01);
        Assert.Equal(output.Average(value => Math.Max(40 - value, 0)) / 40, prepared.TrueBid(0, 0).UncertaintyDown, 0.01);
    }

    /// <summary>On a simplex of n sizes that sum to at most 1, each has the mean 1 / (n + 1).</summary>
    [Fact]
    public void The_budget_distribution_is_uniform_on_a_tiny_corner_of_the_cube()
    {
        var prepared = Prepare(new() { Distribution = Distribution.Budget }, [.. Enumerable.Range(0, 12).Select(farm => Farm($"f{farm}"))]);
        double[][] sizes = [.. Draw(prepared)[0].Select(farm => farm.Select(value => Math.Abs(value - 100) / 20).ToArray())];
        Assert.All(sizes, farm => Assert.Equal(1 / 13.0, farm.Average(), 0.001));
        Assert.InRange(Enumerable.Range(0, Scenarios).Max(scenario => sizes.Sum(farm => farm[scenario])), 0.999, 1 + 1e-12);
    }

    [Fact]
    public void Listed_outcomes_come_with_their_probabilities_and_give_the_ranges()
    {
        static ListedOutcome Outcome(double probability, double value) => new(probability, new Dictionary<string, Hourly> { ["a"] = value });
        var prepared = Prepare(new() { Outcomes = [Outcome(0.2, 70), Outcome(0, 0), Outcome(0.8, 110)] }, Farm("a") with { ErrorSd = null }, Farm("b"));
        double[][] draws = Draw(prepared)[0];
        Assert.Equal([70, 110], draws[0].Distinct().Order());
        Assert.Equal(0.2, draws[0].Average(value => value == 70 ? 1 : 0), 0.005);
        Assert.All(draws[1], value => Assert.Equal(100, value));
        Assert.Equal((30, 10), (prepared.TrueBid(0, 0).RangeDown, prepared.TrueBid(0, 0).RangeUp));
    }

    [Fact]
    public void History_draws_whole_days_together_from_the_sixty_with_the_nearest_forecast()
    {
        // Day d is forecast at 10 + d, and its error of d / 100 gives it away.
        static Hourly Days(Func<int, double> value) => Hourly.Series([.. Enumerable.Range(0, 150 * 24).Select(hour => value(hour / 24))]);
        static WindFarm Past(string id, double sign) => Farm(id) with { ErrorSd = null, Forecast = Days(day => 10 + day), Actual = Days(day => 10 + day + sign * day / 100) };
        var prepared = Prepare(new() { Distribution = Distribution.History }, Past("a", 1), Past("b", -1));
        var draws = Draw(prepared, hours: 25);
        int[] DaysAt(int hour, int farm) => [.. draws[hour][farm].Select(value => (int)Math.Round(Math.Abs(value - 10 - hour / 24) * 100))];
        Assert.Equal(Enumerable.Range(0, 60), DaysAt(0, 0).Distinct().Order());
        Assert.Equal(DaysAt(0, 0), DaysAt(23, 1));
        Assert.NotEqual(DaysAt(0, 0), DaysAt(24, 0));
        Assert.Equal(0.59, prepared.TrueBid(0, 0).RangeUp, 1e-9);
    }

    /// <summary>The figures are the uncertain-pays paper's example.</summary>
    [Fact]
    public void A_replay_is_one_scenario_of_the_actuals_and_they_give_the_shares()
    {
        var farm = Farm("a") with { Forecast = Hourly.Series(50, 70, 100, 80, 65, 65), Actual = Hourly.Series(41, 73, 92, 80, 63, 69) };
        var prepared = Prepare(new() { Distribution = Distribution.Replay }, farm);
        Assert.Equal(1, prepared.Scenarios);
        Assert.Equal([41, 73, 92, 80, 63, 69], Draw(prepared, hours: 6).Select(hour => hour[0][0]));
        Assert.Equal(0.0163, prepared.TrueBid(0, 0).UncertaintyUp, 5e-5);
        Assert.Equal(0.0442, prepared.TrueBid(0, 0).UncertaintyDown, 5e-5);
    }

    [Fact]
    public void A_belief_is_the_expected_output_given_a_signal_that_explains_the_foresight()
    {
        var (path, pool) = Start(Prepare(new() { Correlation = 0.5 }, Farm("a"), Farm("b")));
        var actual = path.Draw(0, pool);
        double[] truth = Values(actual[0]), belief = Values(path.Foresee(0, 0.3, actual, pool)[0]);
        Assert.Equal(Math.Sqrt(0.3), Pearson.Pearson(truth, belief), 0.012);
        Assert.Equal(1, truth.Covariance(belief) / belief.Variance(), 0.025);
    }

    [Fact]
    public void A_design_never_samples_the_scenarios_that_it_is_judged_on()
    {
        var prepared = Prepare(new(), Farm("a"));
        double[] samples = [.. WeatherPath.DesignOutcomes(prepared.Weather, 0, 2000).Select(outcome => outcome.Values[0])];
        Assert.Equal(10, samples.StandardDeviation(), 0.6);
        Assert.Equal(0, Pearson.Pearson(samples, Draw(prepared)[0][0][..2000]), 0.09);
    }

    private static WindFarm Farm(string id) => new() { Id = id, Capacity = 200, Forecast = 100, ErrorSd = 10 };

    private static PreparedCase Prepare(UncertaintySettings uncertainty, params WindFarm[] farms) =>
        new PreparedStudy(Study.Of("weather", new() { Wind = farms, Market = new() { Design = "auction", Budget = 1 }, Uncertainty = uncertainty }), Extensions.None).Cases[0];

    private static (WeatherPath Path, ColumnPool Pool) Start(PreparedCase prepared)
    {
        var (path, pool) = (new WeatherPath(prepared.Weather), new ColumnPool());
        pool.Reset(Scenarios);
        path.Start(new(0, Scenarios));
        return (path, pool);
    }

    /// <summary>By hour, farm and scenario.</summary>
    private static double[][][] Draw(PreparedCase prepared, int hours = 1)
    {
        var (path, pool) = Start(prepared);
        return [.. Enumerable.Range(0, hours).Select(hour => Array.ConvertAll(path.Draw(hour, pool), Values))];
    }

    private static double[] Values(Column column) => [.. Enumerable.Range(0, Scenarios).Select(scenario => column[scenario])];
}
