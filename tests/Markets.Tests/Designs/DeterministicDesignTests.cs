using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using static Windfall.Markets.Tests.Designs.Bidding;

namespace Windfall.Markets.Tests.Designs;

public class DeterministicDesignTests
{
    private const double Unlimited = double.PositiveInfinity;

    // Example 3.1 of Morales, Conejo, Madsen, Pinson and Zugno, "Integrating Renewables in Electricity Markets".
    private static readonly MarketHour Duopoly = Market(Unit("A", 100, 10).Up(100, 0), Unit("B", 100, 30).Up(100, 25), Load("load", 130)).Requiring(20);

    public static TheoryData<string> Designs => [.. SevenDesigns];

    [Theory]
    [InlineData("sequential", 2400, 100, 25)]
    [InlineData("co-optimized", 2300, 80, 20)]
    public void The_books_duopoly(string design, double cost, double energyOfA, double reservePrice)
    {
        var clearing = Duopoly.ClearedBy(design);
        var accounts = new ClearingAccounts(Duopoly, clearing);
        AssertNear([cost, energyOfA, 30, reservePrice], [accounts.EnergyCost + accounts.ReserveCost, clearing.Energy[0], clearing.EnergyPrices[0], clearing.ReserveUpPrice]);
    }

    [Theory]
    [InlineData(0, -20)]
    [InlineData(60, -20)]
    [InlineData(100, -20)]
    [InlineData(200, 30)]
    [InlineData(200.001, 50)]
    [InlineData(300, 50)]
    [InlineData(350, 1000)]
    public void Every_design_takes_the_lowest_price_that_clears(double demand, double price)
    {
        var market = Market(Unit("base", 100, -20), Unit("idle", 0, 40), Stepped("rest", new(100, 30), new(100, 50)), Load("load", demand));
        Assert.All(SevenDesigns, design => Assert.Equal(price, market.ClearedBy(design).EnergyPrices[0], 1e-9));
    }

    [Fact]
    public void Rounding_in_a_sum_does_not_reach_the_next_step()
    {
        var market = Market(Unit("a", 0.3, 10), Unit("b", 1, 99), Load("x", 0.1), Load("y", 0.2));
        Assert.All(SevenDesigns, design => Assert.Equal((10, 0), (market.ClearedBy(design).EnergyPrices[0], market.ClearedBy(design).Energy[1])));
    }

    [Theory]
    [MemberData(nameof(Designs))]
    public void Must_run_sets_no_price_and_is_made_whole(string design)
    {
        var market = Market(Unit("cheap", 100, 10), Unit("old", 100, 50) with { MustRun = 30 }, Load("load", 80));
        var clearing = market.ClearedBy(design);
        AssertNear([50, 30, 10, 1200], [clearing.Energy[0], clearing.Energy[1], clearing.EnergyPrices[0], new ClearingAccounts(market, clearing).MakeWhole(1)]);
    }

    [Theory]
    [MemberData(nameof(Designs))]
    public void A_sloped_demand_is_met_to_within_a_step(string design) =>
        Assert.Equal(140, Market(Unit("g", 500, 30), Load("d", 200, 100) with { Slope = 0.5 }).ClearedBy(design).Energy[1], 1e-3);

    [Theory]
    [MemberData(nameof(Designs))]
    public void Must_run_above_demand_is_named(string design) => Assert.Contains(
        "must-run output of 90 MW exceeds all demand, 80 MW, by 10 MW",
        Assert.Throws<ClearingException>(() => Market(Unit("g", 100, 10) with { MustRun = 90 }, Load("d", 80)).ClearedBy(design)).Message);

    [Theory]
    [MemberData(nameof(Designs))]
    public void Must_run_behind_a_full_line_is_named(string design)
    {
        var market = Market(Unit("g", 100, 10).At(1) with { MustRun = 50 }, Load("d", 80)).On(2, (0, 1, 0.1, 30));
        Assert.Contains("20 MW of must-run output to any demand, from bus b1", Assert.Throws<ClearingException>(() => market.ClearedBy(design)).Message);
    }

    [Theory]
    [InlineData("sequential", 430)]
    [InlineData("co-optimized", 300)]
    [InlineData("light-robust-fixed", 300)]
    [InlineData("light-robust-combined", 300)]
    public void A_requirement_that_cannot_be_met_names_product_and_megawatts(string design, int missing) =>
        Assert.Contains($"up reserve is {missing} MW short", Assert.Throws<ClearingException>(() => Duopoly.Requiring(500).ClearedBy(design)).Message);

    [Fact]
    public void Products_that_compete_for_one_unit_are_named_together()
    {
        var market = Market(Unit("g", 100, 10).Up(100, 1).Down(100, 1), Load("d", 100)).Requiring(60, 70);
        Assert.Contains("together they are 30 MW short", Assert.Throws<ClearingException>(() => market.ClearedBy("co-optimized")).Message);
    }

    [Theory]
    [InlineData("sequential")]
    [InlineData("co-optimized")]
    [InlineData("light-robust-fixed")]
    [InlineData("light-robust-combined")]
    public void A_priced_shortfall_sets_the_price_and_is_reported(string design)
    {
        var clearing = Duopoly.Requiring(100, 5, shortfallPrice: 200).ClearedBy(design);
        AssertNear([30, 5, 200, 200], [clearing.Detail("reserve_up_shortfall"), clearing.Detail("reserve_down_shortfall"), clearing.ReserveUpPrice, clearing.ReserveDownPrice]);
        Assert.Equal(2, clearing.Warnings.Count);
    }

    [Theory]
    [MemberData(nameof(Designs))]
    public void A_full_line_in_a_triangle_prices_the_far_bus_above_every_offer(string design)
    {
        var market = Market(Unit("a", 200, 10), Unit("b", 200, 30).At(1), Load("d", 120).At(2)).On(3, (0, 1, 1, Unlimited), (0, 2, 1, 60), (2, 1, 1, Unlimited));
        var clearing = market.ClearedBy(design);
        AssertNear([60, 60, 120, 10, 30, 50, 0, 60, -60], [.. clearing.Energy, .. clearing.EnergyPrices, .. clearing.Flows]);
    }

    [Theory]
    [InlineData(0.3, 75, -25)]
    [InlineData(-0.3, 150, 50)]
    public void Parallel_lines_share_by_susceptance(double reactance, double first, double second) =>
        AssertNear([first, second], Market(Unit("g", 200, 10), Load("d", 100).At(1)).On(2, (0, 1, 0.1, Unlimited), (1, 0, reactance, Unlimited)).ClearedBy("auction").Flows);

    [Fact]
    public void Islands_have_their_own_prices_and_share_reserve()
    {
        var market = Market(Unit("a", 100, 10), Unit("b", 100, 30).At(2).Up(50, 4), Load("x", 50).At(1), Load("y", 40).At(2), Load("z", 5).At(3));
        var clearing = market.On(4, (0, 1, 0.1, Unlimited)).Requiring(20).ClearedBy("co-optimized");
        AssertNear([50, 40, 50, 40, 0, 10, 10, 30, 1000, 4], [.. clearing.Energy, .. clearing.EnergyPrices, clearing.ReserveUpPrice]);
    }

    [Fact]
    public void A_kept_model_follows_a_lines_capacity()
    {
        var market = Market(Unit("a", 200, 10), Unit("b", 200, 30).At(1), Load("d", 100).At(1));
        using var clearer = Fast("auction");
        double[] capacities = [40, 70, 0, 150];
        AssertNear([40, 70, 0, 100], [.. capacities.Select(capacity => clearer.Clear(market.On(2, (0, 1, 0.1, capacity))).Flows[0])]);
    }
}
