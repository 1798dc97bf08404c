using MathNet.Numerics.Distributions;
using Windfall.Markets.Core.Columns;
using Windfall.Markets.Uncertainty;
using Pearson = MathNet.Numerics.Statistics.Correlation;

namespace Windfall.Markets.Tests.Uncertainty;

public class RandomStreamTests
{
    private const int Count = 1 << 20;
    private static readonly RandomStream Root = new(1, Purpose.Realisation);
    private static readonly double[] Sample = Normals(Root.For("a").At(0));

    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(2, 1, 2)]
    [InlineData(3, 0, 15)]
    [InlineData(4, 3, 96)]
    public void Normals_have_the_moments_of_the_normal_distribution(int power, double expected, double variance) =>
        Assert.Equal(expected, Sample.Average(z => Math.Pow(z, power)), 4 * Math.Sqrt(variance / Count));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Both_tails_are_as_heavy_as_they_should_be(double level)
    {
        double expected = Count * Normal.CDF(0, 1, -level);
        Assert.Equal(expected, Sample.Count(z => z > level), 4 * Math.Sqrt(expected));
        Assert.Equal(expected, Sample.Count(z => z < -level), 4 * Math.Sqrt(expected));
    }

    [Fact]
    public void Normals_and_uniforms_pass_a_Kolmogorov_Smirnov_test()
    {
        static double Distance(IEnumerable<double> uniforms) => uniforms.Order().Select((u, rank) => Math.Abs(u - (rank + 0.5) / Count)).Max();
        double criticalAtOnePerMille = 1.95 / Math.Sqrt(Count);
        Assert.InRange(Distance(Sample.Select(z => Normal.CDF(0, 1, z))), 0, criticalAtOnePerMille);
        Assert.InRange(Distance(Enumerable.Range(0, Count).Select(Root.Uniform)), 0, criticalAtOnePerMille);
    }

    [Fact]
    public void Hours_farms_purposes_and_seeds_are_independent()
    {
        RandomStream[] others =
        [
            Root.For("a").At(1), Root.For("b").At(0), Root.For("aa").At(0), Root.At(0),
            new RandomStream(1, Purpose.Signal).For("a").At(0), new RandomStream(2, Purpose.Realisation).For("a").At(0),
        ];
        Assert.All(others, other => AssertIndependent(Sample, Normals(other)));
    }

    /// <summary>Scenarios eight apart come from the same bits.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(16)]
    public void Scenarios_are_independent(int lag) => AssertIndependent(Sample[..^lag], Sample[lag..]);

    [Theory]
    [InlineData(0, 5)]
    [InlineData(7, 1)]
    [InlineData(13, 40)]
    [InlineData(4096, 100)]
    public void A_scenario_gets_the_same_number_in_whichever_range_it_is_drawn(int first, int count)
    {
        double[] part = new double[ColumnPool.Padded(count)];
        Root.For("a").At(0).FillNormal(new(first, count), part);
        Assert.Equal(Sample[first..(first + count)], part[..count]);
    }

    [Fact]
    public void The_power_series_agree_with_the_runtimes_functions()
    {
        var random = new Random(1);
        foreach (ulong bits in Enumerable.Range(0, 20_000).Select(i => (ulong)random.NextInt64(long.MinValue, long.MaxValue) >> (i % 41)).Append(0UL).Append(ulong.MaxValue))
        {
            double radius = Math.Sqrt(-2 * Math.Log(((bits >> 24) + 0.5) / (1UL << 40)));
            double angle = ((((bits >> 2) & 0x3FFFFF) + 0.5) / (1 << 22) - 0.5) * Math.PI / 2;
            double cosine = Math.Cos(angle) * ((bits & 1) == 0 ? 1 : -1), sine = Math.Sin(angle);
            BoxMuller.Pair(PlainLanes.AllBits(bits), BoxMuller.SquaredRadius(PlainLanes.AllBits(bits)), out var first, out var second);
            Assert.Equal(radius * ((bits & 2) == 0 ? cosine : sine), first.First, 1e-10);
            Assert.Equal(radius * ((bits & 2) == 0 ? sine : cosine), second.First, 1e-10);
        }
    }

    [Fact]
    public void Both_widths_of_vector_give_the_same_normals()
    {
        double[] wide = new double[4096], plain = new double[4096];
        Root.FillGroups<WideLanes>(3, wide.Length, wide);
        Root.FillGroups<PlainLanes>(3, plain.Length, plain);
        Assert.Equal(wide, plain);
    }

    [Fact]
    public void Halves_of_32_bits_give_the_whole_product()
    {
        var random = new Random(1);
        ulong[] numbers = [0, 1, uint.MaxValue, 1UL << 32, ulong.MaxValue, .. Enumerable.Range(0, 50).Select(_ => (ulong)random.NextInt64(long.MinValue, long.MaxValue))];
        Assert.All(numbers, a => Assert.All(numbers, b => Assert.Equal(a * b, BitConverter.DoubleToUInt64Bits(PlainLanes.MultiplyBits(PlainLanes.AllBits(a), b).First))));
    }

    private static double[] Normals(RandomStream stream)
    {
        double[] values = new double[Count];
        stream.FillNormal(new(0, Count), values);
        return values;
    }

    private static void AssertIndependent(double[] a, double[] b)
    {
        Assert.Equal(0, Pearson.Pearson(a, b), 4 / Math.Sqrt(Count));
        Assert.Equal(0, Pearson.Pearson(a.Select(z => z * z), b.Select(z => z * z)), 4 / Math.Sqrt(Count));
    }
}
