using Windfall.Markets.Bids;
using static Windfall.Markets.Tests.Designs.Bidding;

namespace Windfall.Markets.Tests.Designs;

public class SlopedDemandTests
{
    public static TheoryData<string> Designs => [.. Extensions.None.Designs.Select(design => design.Name)];

    /// <summary>Bisection on the price finds where a stack of offers meets the curve.</summary>
    [Theory]
    [MemberData(nameof(Designs))]
    public void Every_design_clears_a_sloped_demand_on_its_curve(string design)
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            Bid[] units = [.. Enumerable.Range(0, 4).Select(unit => Unit($"g{unit}", 20 + 900 * random.NextDouble(), 100 * random.NextDouble()))];
            double top = seed % 2 == 0 ? 4000 : 150, slope = top / (200 + 3000 * random.NextDouble()), low = 0, high = top;
            while (high - low > 1e-9)
            {
                double price = (low + high) / 2;
                (low, high) = units.Where(unit => unit.Price <= price).Sum(unit => unit.Quantity) < (top - price) / slope ? (price, high) : (low, price);
            }

            var market = Market([.. units, Load("d", top / slope, top) with { Slope = slope }]);
            var clearing = (market with { Settings = market.Settings with { ReserveFactorConventional = 0 } }).ClearedBy(design);

            Assert.Equal(high, clearing.EnergyPrices[0], 1e-3);
            Assert.Equal(high, top - slope * clearing.Energy[^1], 1e-3);
        }
    }

    /// <summary>With s MW of the farm's 40 risky ones left out, the price is 20 + s and welfare falls by 20 s + s² / 2, of 1,600 in all.</summary>
    [Theory]
    [InlineData("light-robust")]
    [InlineData("light-robust-fixed")]
    public void Robustness_is_measured_along_the_curve_too(string design)
    {
        var clearing = Market(Unit("g", 3880, 0), Farm("w", 100, 40), Load("d", 4000, 4000) with { Slope = 1 }).WithRobustness(0.25).ClearedBy(design);

        Assert.Equal(Math.Sqrt(20 * 20 + 2 * 400), clearing.EnergyPrices[0], 1e-3);
    }

    [Theory]
    [InlineData("light-robust-variable", 0)]
    [InlineData("light-robust-combined", 5)]
    public void A_shortfall_price_covers_the_reserve_that_ranges_call_for(string design, double required)
    {
        // The farm may exceed its schedule by 30 MW, and only 10 can be held against that.
        var market = Market(Unit("g", 200, 30).Down(10, 1, 20), Farm("w", 50, 0, up: 30), Load("d", 150));

        var clearing = market.Requiring(0, required, shortfallPrice: 500).ClearedBy(design);

        Assert.Equal(20 + required, clearing.Detail("reserve_down_shortfall"), 1e-6);
        Assert.Equal(500, clearing.ReserveDownPrice, 1e-6);
        Assert.Equal(500 * (20 + required) - 10 * 20, clearing.Detail("anticipated_activation_cost"), 1e-4);
        Assert.Contains("reserve_shortfall_price", Assert.Throws<Markets.Designs.ClearingException>(() => market.Requiring(0, required).ClearedBy(design)).Message);
    }
}
