using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using static Windfall.Markets.Tests.Designs.Bidding;
using static Windfall.Markets.Tests.Designs.Linked.Days;

namespace Windfall.Markets.Tests.Designs.Linked;

public class LinkedExampleTests
{
    public static TheoryData<string> NineDesigns => ["auction", "sequential", "co-optimized"];

    [Theory]
    [MemberData(nameof(NineDesigns))]
    public void A_ramp_makes_the_hour_before_it_cheap(string design)
    {
        var cleared = Day([100, 200], Unit("slow", 300, 20).Ramping(50), Unit("fast", 300, 70)).ClearedBy(design);

        AssertNear([100, 150], cleared.EnergyOf(0));
        AssertNear([20 - (70 - 20), 70], cleared.Prices());
    }

    [Theory]
    [MemberData(nameof(NineDesigns))]
    public void A_store_buys_cheap_and_sells_what_is_left(string design)
    {
        var cleared = Day([100, 250], Unit("base", 150, 10), Unit("peak", 200, 100), Store("store", 40, 100, efficiency: 0.9)).ClearedBy(design);

        AssertNear([-40, 32.4], cleared.EnergyOf(2));
        AssertNear([36, 0], [.. cleared.Select(clearing => clearing.Levels[2])]);
        AssertNear([10, 100], cleared.Prices());
    }

    [Fact]
    public void A_full_store_burns_no_energy_at_a_negative_price()
    {
        var day = Day([50, 50], Farm("wind", 200, 0, price: -30), Store("store", 40, 100, efficiency: 0.5, final: 100)).From(1, new(Level: 100));

        // It can only make room in one period and fill it in the next.
        AssertNear([10, -40], day.ClearedBy("auction").EnergyOf(1));
    }

    /// <summary>Scarf's example as Hogan and Ring (2003) extend it.</summary>
    [Theory]
    [MemberData(nameof(NineDesigns))]
    public void Scarfs_61_megawatts_cost_388(string design)
    {
        static IEnumerable<Bid> Plants(int count, double capacity, double price, UnitTerms terms) =>
            Enumerable.Range(0, count).Select(plant => Unit($"{capacity}-{plant}", capacity, price).With(terms with { IsCommitted = true }));
        var day = Day([61], [.. Plants(6, 16, 3, new() { NoLoadCost = 53 }), .. Plants(5, 7, 2, new() { NoLoadCost = 30 }), .. Plants(5, 6, 7, new() { MinOutput = 2 })]);

        var cleared = day.ClearedBy(design);

        Assert.Equal(388, new HorizonAccounts(day, cleared).Cost, 1e-6);
        Assert.Equal((0, true), (cleared[0].Horizon.Gap, cleared[0].Horizon.IsOptimal));
    }

    [Fact]
    public void A_block_that_is_too_large_is_rejected_though_it_is_cheap()
    {
        var cleared = Day([80, 120], Unit("unit", 200, 50), Block("large", 100, 10), Block("divisible", 100, 20, least: 0.5)).ClearedBy("co-optimized");

        AssertNear([0, 0, 0.8, 0], cleared[0].Horizon.Ratios);
        AssertNear([20 - (50 - 20), 50], cleared.Prices());
    }
}
