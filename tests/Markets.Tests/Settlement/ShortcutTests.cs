using System.Text.Json;
using Windfall.Markets.Core.Columns;
using Windfall.Markets.Formulations.Networks;
using Windfall.Markets.Settlement;
using Windfall.Markets.Solving;
using Windfall.Markets.Studies;
using static Windfall.Markets.Tests.Support.UncertainMarkets;

namespace Windfall.Markets.Tests.Settlement;

public class ShortcutTests
{
    [Fact]
    public void A_series_is_written_as_the_serializer_writes_its_numbers()
    {
        var random = new Random(1);
        double[] values =
        [
            0, -0.0, 0.001, 0.0001, 0.01, 10, 100.05, 999_999_999.999, 1e9, 1e15, 1e300, -1.5, double.MinValue, double.Epsilon, -1.2345678901234567e-100,
            .. Enumerable.Range(0, 20_000).Select(_ => Math.Round(random.NextDouble() * Math.Pow(10, random.Next(-2, 12)), random.Next(6))),
        ];

        Assert.Equal(JsonSerializer.Serialize(values, WindfallJson.Compact), JsonSerializer.Serialize(Hourly.Series(values), WindfallJson.Compact));
        Assert.Equal("[[1,null],[]]", JsonSerializer.Serialize<Hourly[]>([Hourly.Series(1, double.NaN), Hourly.Series()], WindfallJson.Compact));
    }

    [Fact]
    public void The_area_under_a_stepped_curve_is_the_same_by_column()
    {
        var (random, pool) = (new Random(2), new ColumnPool());
        var bid = Unit("g", 60, 10.1) with { Steps = [new(20.3, 10.1), new(9.7, 17.7), new(30, 31.3)] };
        pool.Reset(37);
        var energy = pool.Map(pool.Rent(), _ => 80 * random.NextDouble() - 10);

        Assert.Equal(energy.Values[..37].ToArray().Select(bid.AreaUpTo), pool.AreaUpTo(bid, energy).Values[..37].ToArray());
    }

    [Fact]
    public void Shift_factors_give_the_flows_of_the_linear_program()
    {
        int carried = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var market = Draw(random, random.Next(2, 8));
            double[] energy = [.. market.Bids.Select(_ => 15 * random.NextDouble())];
            energy[^1] += market.Bids.Select((bid, index) => bid.Sign * energy[index]).Sum();
            using PowerFlow fast = new(market.Grid, LpEngine.Glop), plain = new(market.Grid, LpEngine.PlainGlop);
            var (expected, found) = (plain.FlowsOf(market, energy), fast.FlowsOf(market, energy));

            Assert.Equal(expected is null, found is null);
            Assert.All((expected ?? []).Zip(found ?? []), pair => Assert.Equal(pair.First, pair.Second, 1e-8));
            carried += found is null ? 0 : 1;
        }

        Assert.InRange(carried, 50, 250);
    }
}
