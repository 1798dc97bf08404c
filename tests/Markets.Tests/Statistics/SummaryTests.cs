using System.Text.Json;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Windfall.Markets.Core.Columns;
using Windfall.Markets.Statistics;
using Windfall.Markets.Studies;

namespace Windfall.Markets.Tests.Statistics;

public class SummaryTests
{
    private static readonly Dictionary<string, Func<Random, double>> Shapes = new()
    {
        ["normal, far from zero"] = random => Normal.Sample(random, 1e8, 3),
        ["heavy tails"] = random => Cauchy.Sample(random, 0, 1),
        ["mostly zero"] = random => random.NextDouble() < 0.9 ? 0 : LogNormal.Sample(random, 5, 3),
        ["a few values"] = random => random.Next(7) * 0.1,
        ["a narrow body and far outliers"] = random => random.NextDouble() + (random.NextDouble() < 0.001 ? 1e9 : 0),
    };

    public static TheoryData<string, int> Cases
    {
        get
        {
            TheoryData<string, int> cases = [];
            foreach (string shape in Shapes.Keys)
            {
                cases.Add(shape, 16);
                cases.Add(shape, 1000);
                cases.Add(shape, 65_536);
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Merged_batches_match_the_sorted_whole(string shape, int batchSize)
    {
        var random = new Random(5);
        double[] values = [.. Enumerable.Range(0, 150_000).Select(_ => Shapes[shape](random))];
        var summary = values.Chunk(batchSize).Select(Of).Aggregate((earlier, later) => earlier.Merge(later));
        var found = summary.ToStatistic();
        Array.Sort(values);

        void AssertRank(double share, double quantile) =>
            Assert.InRange(quantile, values[(int)((share - 0.002) * values.Length)] - 1e-9, values[(int)((share + 0.002) * values.Length)] + 1e-9);
        AssertRank(0.05, found.P05);
        AssertRank(0.5, found.P50);
        AssertRank(0.95, found.P95);
        int tail = values.Length / 20;
        Assert.Equal(values[..tail].Mean(), found.TailLow, 1e-6 + 0.002 * (values[tail] - values[..tail].Mean()));
        Assert.Equal(values[^tail..].Mean(), found.TailHigh, 1e-6 + 0.002 * (values[^tail..].Mean() - values[^tail]));
        Assert.Equal(values.Mean(), found.Mean, 1e-4 * found.Sd);
        Assert.Equal(1, found.Sd / values.StandardDeviation(), 1e-5);
        Assert.Equal((values[0], values[^1]), (found.Min, found.Max));
        Assert.InRange(summary.Sketch.Means.Length, 1, 1000);
    }

    [Fact]
    public void A_few_values_give_the_quantiles_of_a_spreadsheet()
    {
        var found = Of([4, 1, 3, 2, 10]).ToStatistic();
        Assert.Equal([4, Math.Sqrt(12.5), Math.Sqrt(2.5), 1.2, 3, 8.8, 1, 10], [found.Mean, found.Sd, found.Se, found.P05, found.P50, found.P95, found.TailLow, found.TailHigh], (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void A_figure_that_never_varies_is_exact() =>
        Assert.Equal(new(0.1, 0, 0, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1), Of([0.1, 0.1, 0.1]).Merge(Summary.Of(0.1, 1000)).ToStatistic());

    [Fact]
    public void A_summary_survives_being_saved()
    {
        var random = new Random(1);
        var summary = Of([.. Enumerable.Range(0, 5000).Select(_ => random.NextDouble())]);
        Assert.Equal(summary.ToStatistic(), JsonSerializer.Deserialize<Summary>(JsonSerializer.Serialize(summary, WindfallJson.Compact), WindfallJson.Compact).ToStatistic());
    }

    [Theory]
    [InlineData(2, 12.706)]
    [InlineData(11, 2.228)]
    [InlineData(1001, 1.962)]
    public void Intervals_use_Students_t(int scenarios, double fromTables) => Assert.Equal(fromTables, Confidence.Multiplier(scenarios), 3);

    private static Summary Of(double[] values) => Summary.Of(new(values), values.Length);
}
