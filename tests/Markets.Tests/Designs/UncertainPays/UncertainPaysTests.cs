using Windfall.Markets.Bids;
using Windfall.Markets.Core.Columns;
using Windfall.Markets.Designs.UncertainPays;
using Windfall.Markets.Studies;
using Windfall.Markets.Tests.Support;
using static Windfall.Markets.Tests.Support.UncertainMarkets;

namespace Windfall.Markets.Tests.Designs.UncertainPays;

public class UncertainPaysTests
{
    private static readonly UncertainPaysClearer Clearer = new();

    // The farm's 50 MW earn 1,500 and need 10 MW of cover, which costs 80.
    [Theory]
    [InlineData(1420, 50, 80)]
    [InlineData(1421, 0, 0)]
    public void A_farm_is_live_only_if_its_surplus_pays_for_its_cover(double minSurplus, double energy, double bill)
    {
        var clearing = Clearer.Clear(Hour(Unit("g", 200, 30), Reserve(40, 8), Windy("w", 50) with { MinSurplus = minSurplus }, Load("d", 100, 200)));
        Assert.Equal((energy, bill, 30), (clearing.Energy[2], clearing.Charges[2], clearing.EnergyPrices[0]));
        Assert.Equal(energy == 0 ? 1 : 0, clearing.Details()["rejected"].AsArray().Count);
    }

    [Theory]
    [InlineData(0, 4, 8)]
    [InlineData(882, 2, 10)]
    public void Short_reserve_is_rationed_in_proportion_as_far_as_each_can_pay(double minSurplus, double small, double large)
    {
        var clearing = Clearer.Clear(Hour(Unit("g", 200, 30), Reserve(12, 8), Windy("a", 30) with { MinSurplus = minSurplus }, Windy("b", 60), Load("d", 100, 200)));
        Assert.Equal(9, clearing.ReserveUpPrice);
        Assert.Equal(9 * small, clearing.Charges[2], 1e-6);
        Assert.Equal(9 * large, clearing.Charges[3], 1e-6);
    }

    [Fact]
    public void No_megawatt_is_sold_twice_and_must_run_is_sold_at_any_price()
    {
        var clearing = Clearer.Clear(Hour(
            Unit("cheap", 50, 10) with { ReserveUp = 20 }, Unit("dear", 50, 300) with { MustRun = 5 }, Unit("none", 50, 5) with { ReserveUp = 50 }, Load("d", 100, 200)));
        Assert.Equal([30, 5, 0, 35], clearing.Energy);
        Assert.Contains("none has no energy", Assert.Single(clearing.Warnings));
    }

    [Fact]
    public void A_requirement_is_a_bid_at_the_value_of_lost_load()
    {
        var market = Hour(Unit("g", 200, 30), Reserve(12, 8), Load("d", 100, 200));
        var clearing = Clearer.Clear(market with { Settings = market.Settings with { ReserveUp = 20 } });
        Assert.Equal((12, 200, 8), (clearing.ReserveUp[1], clearing.ReserveUpPrice, clearing.Detail("reserve_up_shortfall")));
    }

    [Fact]
    public void A_search_that_is_stopped_says_so()
    {
        var market = DrawBooks(new Random(1), sellers: 60, buyers: 60);
        var clearing = Clearer.Clear(market with { Settings = market.Settings with { TimeLimit = 1e-6 } });
        Assert.False(clearing.Details()["optimal"].GetValue<bool>());
        Assert.Contains(clearing.Warnings, warning => warning.Contains("time_limit", StringComparison.Ordinal));
    }

    [Fact]
    public void It_equals_brute_force_on_small_books()
    {
        // With the last four, a welfare row at the edge of the solver's tolerance loses the lowest prices.
        foreach (int seed in Enumerable.Range(0, 100).Concat([228, 387, 523, 762]))
        {
            var market = DrawBooks(new Random(seed), sellers: 4, buyers: 2);
            var books = new OrderBooks(market);
            var (welfare, priceSum) = BruteForce.Solve(books);
            foreach (var found in new[] { new AcceptanceSearch(books, timeLimit: null).Run().Best, new AcceptanceSearch(books, timeLimit: null).RunIntegerProgram().Best })
            {
                Assert.True(Math.Abs(welfare - found.Welfare) < 1e-5, $"seed {seed}: welfare {found.Welfare}, not {welfare}");
                Assert.True(Math.Abs(priceSum - found.Prices.Sum()) < 1e-5, $"seed {seed}: prices {found.Prices.Sum()}, not {priceSum}");
            }
        }
    }

    [Fact]
    public void The_search_over_packages_accepts_what_the_integer_program_does()
    {
        int answered = 0;
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var market = DrawBooks(random, sellers: 6, buyers: 3);
            var books = new OrderBooks(market with { Bids = [.. market.Bids.Select(bid => bid with { MustRun = bid.Sells ? random.Pick(0, 0, 0, 5) : 0 })] });
            if (new PackageSearch(books, () => false).TryFindOnlyBest() is { } found)
            {
                var expected = new AcceptanceSearch(books, timeLimit: null).RunIntegerProgram().Best;
                double[] Figures(Acceptance acceptance) => [.. acceptance.Prices, .. acceptance.Accepted];
                Assert.True(Figures(expected).Zip(Figures(found)).All(pair => Math.Abs(pair.First - pair.Second) < 1e-5), $"seed {seed}");
                answered++;
            }
        }

        Assert.InRange(answered, 30, 40);
    }

    private static Bid Reserve(double quantity, double price) => Unit("r", quantity, 0) with { ReserveUp = quantity, ReserveUpPrice = price };

    private static Bid Windy(string id, double forecast) => Farm(id, 100, forecast) with { UncertaintyDown = 0.2 };

    private static MarketHour DrawBooks(Random random, int sellers, int buyers)
    {
        Bid Uncertain(Bid bid) => bid with { UncertaintyUp = random.Pick(0, 0, 0.2), UncertaintyDown = random.Pick(0, 0.05, 0.3), MinSurplus = random.Pick(0, 0, 50, 300) };
        Bid Seller(int index)
        {
            double capacity = 10 * random.Next(2, 6), price = 10 * random.Next(0, 6);
            return Unit($"s{index}", capacity, price) with
            {
                Steps = random.Pick<PriceStep[]>(null, null, [new(capacity / 2, price), new(capacity / 2, price + 10)]),
                ReserveUp = random.Pick(0, 5, 10),
                ReserveDown = random.Pick(0, 5, 10),
                ReserveUpPrice = random.Pick(0, 10, 40),
                ReserveDownPrice = random.Pick(0, 10, 40),
            };
        }

        var market = Hour(
        [
            .. Enumerable.Range(0, sellers).Select(Seller).Select(Uncertain),
            .. Enumerable.Range(0, buyers).Select(index => Uncertain(Load($"b{index}", 10 * random.Next(2, 9), random.Pick(30, 50, 4000)))),
        ]);
        ReserveBid[] bids = [new(random.Pick(ReserveProduct.ReserveUp, ReserveProduct.ReserveDown), random.Pick(0.0, 5), random.Pick(10.0, 41, 60))];
        return market with { Settings = market.Settings with { ReserveBids = bids, ReserveUp = random.Pick(0.0, 0, 8), ValueOfLostLoad = 4000 } };
    }
}
