using Windfall.Markets.Formulations;
using Windfall.Markets.Formulations.Sharing;
using static Windfall.Markets.Tests.Designs.Bidding;

namespace Windfall.Markets.Tests.Designs;

public class TieTests
{
    public static TheoryData<string> WithRequirement => ["sequential", "co-optimized", "light-robust-fixed", "light-robust-combined"];

    [Fact]
    public void Equal_offers_and_equal_bids_share_in_proportion_to_their_free_room()
    {
        var offers = Market(Unit("a", 100, 20), Unit("b", 350, 20) with { MustRun = 50 }, Load("d", 250));
        var bids = Market(Unit("g", 60, 20), Load("x", 30, 50), Load("y", 90, 50));
        Assert.All(SevenDesigns, design => AssertNear([50, 200, 250, 60, 15, 45], [.. offers.ClearedBy(design).Energy, .. bids.ClearedBy(design).Energy]));
    }

    [Fact]
    public void An_offer_and_a_bid_at_one_price_trade_all_they_can() =>
        Assert.All(SevenDesigns, design => AssertNear([70, 70], Market(Unit("g", 100, 20), Load("d", 70, 20)).ClearedBy(design).Energy));

    [Theory]
    [InlineData("light-robust")]
    [InlineData("light-robust-fixed")]
    public void Farms_give_up_their_risky_parts_in_proportion(string design)
    {
        var market = Market(Unit("small", 100, 20), Unit("large", 300, 20), Farm("x", 100, 30), Farm("y", 100, 60), Load("d", 430, 50));
        AssertNear([65, 195, 90, 80, 430], market.WithRobustness(1 / 3.0).ClearedBy(design).Energy);
    }

    [Theory]
    [InlineData("auction", 27.5, 27.5)]
    [InlineData("light-robust", 35, 20)]
    [InlineData("light-robust-fixed", 35, 20)]
    public void Firm_parts_fill_first_only_under_light_robust(string design, double first, double second) =>
        AssertNear([first, second, 55], Market(Farm("x", 100, 30), Farm("y", 100, 60), Load("d", 55)).ClearedBy(design).Energy);

    // 40 of the 60 MW are anticipated. Were all of the dear unit's among them, only the cheap one's would be free to set the price.
    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 1)]
    public void Equal_activation_offers_share_what_is_anticipated_so_their_order_sets_no_price(double first, double second)
    {
        var market = Market(
            Unit("a", 100, 60).Up(first == 1 ? 30 : 50, first, 16), Unit("b", 100, 60).Up(second == 1 ? 30 : 50, second, 16),
            Unit("base", 200, 20), Farm("w", 100, 40), Load("d", 150, 50)).Requiring(20);
        using var plain = Plain("light-robust-combined");
        Assert.All([market.ClearedBy("light-robust-combined"), plain.Clear(market)], cleared => AssertNear([30, 30, 2], [.. cleared.ReserveUp[..2], cleared.ReserveUpPrice]));
    }

    [Theory]
    [MemberData(nameof(WithRequirement))]
    public void Equal_reserve_offers_share_in_proportion(string design)
    {
        var market = Market(Unit("a", 200, 10).Up(20, 3).Down(30, 1), Unit("b", 200, 10).Up(60, 3).Down(10, 1), Load("d", 200)).Requiring(40, 20);
        var clearing = market.ClearedBy(design);
        AssertNear([10, 30, 0, 15, 5, 0], [.. clearing.ReserveUp, .. clearing.ReserveDown]);
    }

    [Fact]
    public void A_unit_passes_energy_to_an_equal_one_to_take_its_share_of_reserve()
    {
        var clearing = Market(Unit("a", 100, 10).Up(50, 3), Unit("b", 200, 10).Up(50, 3), Load("d", 250)).Requiring(40).ClearedBy("co-optimized");
        AssertNear([20, 20, 250 * 80 / 260.0, 250 * 180 / 260.0], [.. clearing.ReserveUp[..2], .. clearing.Energy[..2]]);
    }

    [Fact]
    public void Two_steps_at_one_price_do_not_count_their_room_twice()
    {
        var (idle, stepped) = (Unit("idle", 140, 30).Up(20, 4), Stepped("stepped", new(80, 10), new(10, 10)).Up(50, 4));
        var vertex = new Schedule(2) { Energy = { [1] = 80 }, Up = { [0] = 20 } };
        new Ties(new()).Share([idle, stepped], vertex);
        AssertNear([0, 80, 10, 10], [.. vertex.Energy, .. vertex.Up]);
    }

    [Fact]
    public void Reserve_is_shared_only_as_far_as_it_costs_nothing()
    {
        var market = Market(Unit("full", 100, 5).Up(50, 3), Unit("marginal", 100, 10).Up(50, 3), Unit("idle", 100, 30).Up(50, 3), Load("d", 190)).Requiring(40);
        AssertNear([0, 40 * 10 / 60.0, 40 * 50 / 60.0, 0], market.ClearedBy("co-optimized").ReserveUp);
    }

    [Theory]
    [InlineData(500, 70, 70)]
    [InlineData(50, 50, 100)]
    public void Equal_farms_at_two_buses_share_if_the_line_lets_them(double capacity, double mostOfFirst, double mostOfSecond)
    {
        var market = Market(Unit("g", 200, 20).At(1), Farm("x", 100, 60), Farm("y", 100, 60).At(1), Load("d", 140).At(1)).On(2, (0, 1, 0.1, capacity));
        Assert.All(["auction", "co-optimized", "light-robust", "light-robust-fixed"], design =>
        {
            var clearing = market.ClearedBy(design);
            Assert.InRange(clearing.Energy[1], 0, mostOfFirst + 1e-9);
            Assert.InRange(clearing.Energy[2], 0, mostOfSecond + 1e-9);
            AssertNear([140, clearing.Energy[1]], [clearing.Energy[1] + clearing.Energy[2], clearing.Flows[0]]);
        });
    }

    [Theory]
    [InlineData(0, 2, 0, 0)]
    [InlineData(8, 2, 2, 4)]
    [InlineData(16, 4, 4, 8)]
    [InlineData(30, 5, 10, 15)]
    [InlineData(500, 5, 100, 15)]
    public void Fair_shares_are_proportional_within_their_limits(double total, double first, double second, double third)
    {
        Claim[] claims = [new(1, 2, 5), new(1, 0, 100), new(2, 0, 15)];
        double rate = FairShares.Rate(claims, total);
        AssertNear([first, second, third], [.. claims.Select(claim => claim.At(rate))]);
    }
}
