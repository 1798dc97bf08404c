using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using static Windfall.Markets.Tests.Designs.Bidding;
using static Windfall.Markets.Tests.Designs.Linked.Days;

namespace Windfall.Markets.Tests.Designs.Linked;

public class LinkedPropertyTests
{
    [Theory]
    [InlineData(6, 1, false, 0, 60)]
    [InlineData(3, 2, false, 0, 30)]
    [InlineData(3, 1, true, 0, 30)]
    [InlineData(3, 0, true, 3, 20)]
    public void No_pattern_of_on_and_off_beats_the_schedule(int periods, int committed, bool withStore, int blocks, int days)
    {
        for (int seed = 0; seed < days; seed++)
        {
            var (day, withReserve) = (new RandomDays(seed).Next(periods, committed, withStore, blocks), seed % 2 == 0);
            var cleared = day.ClearedBy(withReserve ? "co-optimized" : "auction");

            double best = PlainDay.BestWelfare(day, withReserve).Value;
            AssertNear([best, best], [new HorizonAccounts(day, cleared).Welfare, PlainDay.WelfareOf(day, cleared) ?? double.NaN], 0.01, $"seed {seed}");
            Assert.True(cleared[0].Horizon.IsOptimal);
        }
    }

    [Theory]
    [MemberData(nameof(LinkedExampleTests.NineDesigns), MemberType = typeof(LinkedExampleTests))]
    public void Every_design_keeps_every_rule(string design)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            var day = new RandomDays(seed).Next(3, seed % 3, withStore: true, blocks: seed % 2 * 2).Select(market => market.WithRobustness(seed % 3 / 2.0).Requiring(15, 10, 500));
            var cleared = day.ClearedBy(design);

            day = design == "stochastic" ? day.Select(market => market with { Bids = [.. market.Bids.Select(bid => bid with { Quantity = bid.Quantity + bid.RangeUp })] }) : day;
            AssertNear([new HorizonAccounts(day, cleared).Welfare], [PlainDay.WelfareOf(day, cleared) ?? double.NaN], 0.01, $"seed {seed}");
        }
    }

    [Fact]
    public void Light_robust_spends_one_rho_over_the_horizon()
    {
        for (int seed = 0; seed < 8; seed++)
        {
            var day = new RandomDays(seed).Next(3, 1, withStore: seed % 2 == 0);
            var assured = day.Select(market => market with { Bids = [.. market.Bids.Select(bid => bid with { Quantity = bid.Quantity - bid.RangeDown })] });
            var (nominal, safest) = (PlainDay.BestWelfare(day, false).Value, PlainDay.BestWelfare(assured, false).Value);
            var cleared = day.Select(market => market.WithRobustness(0.5)).ClearedBy("light-robust");

            var details = cleared[0].Horizon.Details();
            double exposure = cleared.Zip(day.Periods, (clearing, market) => Math.Max(clearing.Energy[3] - market.Bids[3].Quantity + 10, 0)).Sum() * day.PeriodLength.Hours;
            AssertNear([nominal, nominal - safest, exposure], [(double)details["nominal_welfare"], (double)details["rho_max"] * nominal, (double)details["exposure"]], 1e-3, $"seed {seed}");
            Assert.InRange(new HorizonAccounts(day, cleared).Welfare, (nominal + safest) / 2 - 1e-3, nominal + 1e-3);
        }
    }

    [Theory]
    [MemberData(nameof(LinkedExampleTests.NineDesigns), MemberType = typeof(LinkedExampleTests))]
    public void Ramps_that_never_bind_change_nothing(string design)
    {
        Bid[] bids = [Unit("a", 100, 20).Up(30, 2, 40).Down(30, 2, 10), Unit("b", 50, 20).Up(10, 2, 40).Down(10, 2, 10), Unit("c", 200, 50).Up(50, 5, 60), Farm("wind", 40, 10)];
        var day = Day([90, 150, 260], [.. bids.Select(bid => bid.Kind == ParticipantKind.Wind ? bid : bid.Ramping(1000))]).Select(market => market.Requiring(20, 10));

        foreach (var (market, linked) in day.Periods.Zip(day.ClearedBy(design)))
        {
            var alone = (market with { Bids = [.. bids, market.Bids[^1]] }).ClearedBy(design);
            AssertNear([.. alone.Energy, .. alone.ReserveUp, .. alone.ReserveDown, .. alone.EnergyPrices], [.. linked.Energy, .. linked.ReserveUp, .. linked.ReserveDown, .. linked.EnergyPrices]);
        }
    }

    [Fact]
    public void A_kept_model_of_a_large_horizon_clears_like_a_fresh_plain_one()
    {
        using var kept = HorizonClearer.Of(Fast("co-optimized"));
        var first = new RandomDays(1).Next(130, 0, withStore: true).Select(market => market with { Bids = [.. market.Bids.Select(bid => bid with { Price = Math.Abs(bid.Price) + 1 })] });
        foreach (var day in new[] { first, (first with { Periods = [.. first.Periods.Reverse()] }).From(0, new(Output: 55)).From(3, new(Level: 3)) })
        {
            using var plain = HorizonClearer.Of(Plain("co-optimized"));
            var (expected, actual) = (plain.Clear(day), kept.Clear(day));

            Assert.Equal(new HorizonAccounts(day, expected).Welfare, PlainDay.WelfareOf(day, actual).Value, 0.5);
            AssertNear(expected.Prices(), actual.Prices());
        }
    }
}
