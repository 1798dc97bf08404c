using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using static Windfall.Markets.Tests.Designs.Bidding;
using static Windfall.Markets.Tests.Designs.Linked.Days;

namespace Windfall.Markets.Tests.Designs.Linked;

public class LinkedExampleTests
{
    public static TheoryData<string> NineDesigns => [.. SevenDesigns, "stochastic", "robust"];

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

    [Theory]
    [MemberData(nameof(NineDesigns))]
    public void Equal_offers_share_as_far_as_ramps_and_levels_allow(string design)
    {
        var ramps = Day([60, 240], Unit("slow", 200, 20).Ramping(30), Unit("twin", 200, 20).Ramping(30), Unit("quick", 200, 20)).ClearedBy(design);
        var stores = Day([100, 180], Unit("base", 150, 10), Unit("peak", 200, 100), Store("small", 20, 100), Store("large", 40, 100)).ClearedBy(design);

        AssertNear([20, 50, 20, 50, 20, 140], [.. ramps.EnergyOf(0), .. ramps.EnergyOf(1), .. ramps.EnergyOf(2)]);
        AssertNear([.. stores.EnergyOf(2).Select(energy => 2 * energy)], stores.EnergyOf(3));
        Assert.InRange(stores[1].Energy[2], 10 - 1e-6, 20);
    }

    [Fact]
    public void A_reservoir_spills_only_what_it_cannot_hold()
    {
        var cleared = Day([10, 10, 10], Unit("free", 100, 0), Store("lake", 10, 50, inflow: 20) with { Price = 5 }).ClearedBy("auction");

        AssertNear([20, 40, 50], [.. cleared.Select(clearing => clearing.Levels[1])]);
    }

    [Fact]
    public void Sequential_reserve_is_what_the_ramps_leave()
    {
        var day = Day([100, 140], Unit("slow", 300, 20).Ramping(50).Up(100, 1), Unit("fast", 300, 70).Up(100, 9)).Select(market => market.Requiring(30));

        AssertNear([30, 10], [.. day.ClearedBy("sequential").Select(clearing => clearing.ReserveUp[0])]);
    }

    [Fact]
    public void A_start_that_pays_only_between_the_first_cuts_of_a_sloped_demand_is_found()
    {
        // Exactly 56.25 MW are worth 56.25 × (100 − 28.125) = 4,043, and half way between two cuts they seem worth 20 less.
        var lumpy = Unit("lumpy", 56.25, 0).With(new() { IsCommitted = true, MinOutput = 56.25, NoLoadCost = 4040 });

        AssertNear([56.25], Of([Market(lumpy, Load("town", 100, 100) with { Slope = 1 })]).ClearedBy("auction").EnergyOf(0));
    }

    [Theory]
    [MemberData(nameof(NineDesigns))]
    public void What_cannot_be_met_is_named_with_its_period(string design)
    {
        string Refusal(Horizon day) => Assert.Throws<ClearingException>(() => day.ClearedBy(design)).Message;
        var slow = Unit("slow", 300, 20).Ramping(50);

        Assert.StartsWith("in period 2, the output of slow is 40 MW more", Refusal(Day([200, 60], slow).From(0, new(Output: 200))));
        Assert.StartsWith("slow cannot keep to its ramps in period 2", Refusal(Of([Market(slow, Load("load", 200)), Market(slow with { Quantity = 10 }, Load("load", 200))]).From(0, new(Output: 200))));
        Assert.StartsWith("store cannot reach its final_level in period 2, even", Refusal(Day([10, 10], slow, Store("store", 10, 50, final: 30))));
        Assert.StartsWith("store cannot reach its final_level in period 2: there", Refusal(Day([10, 10], Unit("tiny", 5, 1), Store("store", 40, 50, final: 30))));
    }

    [Fact]
    public void Missing_reserve_is_named_with_its_period()
    {
        var day = Day([100, 100], Unit("slow", 300, 20).Ramping(20).Up(100, 1)).Select(market => market.Requiring(market.Hour * 500));

        Assert.StartsWith("in period 2, up reserve is 460 MW short", Assert.Throws<ClearingException>(() => day.ClearedBy("co-optimized")).Message);
    }
}
