using Windfall.Markets.Balancers;
using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using Windfall.Markets.Designs.TwoStage;
using Windfall.Markets.Formulations.Redispatching;
using Windfall.Markets.Tests.Support;
using static Windfall.Markets.Tests.Support.UncertainMarkets;

namespace Windfall.Markets.Tests.Settlement;

public class BalancerTests
{
    private static readonly MarketHour Paper = Hour(
        Unit("A", 200, 20) with { ReserveUp = 20, ReserveDown = 30, ActivationUpPrice = 25, ActivationDownPrice = 15 },
        Unit("B", 100, 40) with { ReserveUp = 30, ActivationUpPrice = 50 },
        Farm("w", 150, 80),
        Load("load", 200, 200));

    private static readonly Clearing OnPaper = new() { Energy = [120, 0, 80, 200], ReserveUp = [20, 20, 0, 0], ReserveDown = [25, 0, 0, 0], EnergyPrices = [20] };

    [Theory]
    [InlineData(80, 20, 0)]
    [InlineData(60, 25, 500)]
    [InlineData(50, 50, 1000)]
    [InlineData(40, 50, 1500)]
    [InlineData(30, 200, 3500)]
    [InlineData(105, 15, -375)]
    [InlineData(120, 0, -375)]
    public void The_price_is_that_of_the_last_megawatt_moved(double wind, double price, double cost)
    {
        var result = Balance(Paper, OnPaper, [0, 0, wind, 200]);
        Assert.Equal((price, cost), (result.Prices[0], result.Cost));
    }

    [Fact]
    public void Free_bids_admit_reserve_that_was_not_bought() =>
        Assert.Equal([20, 30, 0, 0], Balance(Paper, OnPaper, [0, 0, 30, 200], freeBids: true).Activated);

    [Fact]
    public void Surplus_that_nobody_can_absorb_is_dumped()
    {
        var result = Balance(Paper, OnPaper, [0, 0, 80, 90]);
        Assert.Equal((5, 80, -500), (result.Dumped, result.Curtailed[2], result.Prices[0]));
    }

    [Theory]
    [InlineData(100, 10, 20)]
    [InlineData(4, 4, 26)]
    public void Equal_offers_at_two_buses_share_as_far_as_the_line_allows(double capacity, double remote, double local)
    {
        var market = Hour(Unit("a", 50, 30) with { ReserveUp = 20 }, Unit("b", 50, 30, 1) with { ReserveUp = 40 }, Farm("w", 50, 50, 1), Load("d", 50, 200, 1));
        market = market with { Grid = new(["1", "2"], [new("line", 0, 1, 0.1, capacity)]) };
        var clearing = new Clearing { Energy = [0, 0, 50, 50], ReserveUp = [20, 40, 0, 0], ReserveDown = new double[4], EnergyPrices = [0, 0] };
        var result = Balance(market, clearing, [0, 0, 20, 50]);
        Assert.Equal(remote, result.Activated[0], 1e-9);
        Assert.Equal(local, result.Activated[1], 1e-9);
        Assert.Equal([30, 30], result.Prices);
    }

    [Fact]
    public void Behind_a_full_line_where_nothing_moves_the_day_ahead_price_stands()
    {
        var market = Hour(Unit("g", 100, 30, 1) with { ReserveDown = 10, ActivationDownPrice = 20 }, Farm("w", 80, 40), Load("d", 100, 200, 1));
        market = market with { Grid = new(["1", "2"], [new("line", 0, 1, 0.1, 40)]) };
        var clearing = new Clearing { Energy = [60, 40, 100], ReserveUp = new double[3], ReserveDown = [10, 0, 0], EnergyPrices = [5, 30] };
        Assert.Equal([0, 30], Balance(market, clearing, [0, 50, 100]).Prices);
    }

    [Fact]
    public void A_line_that_only_some_optima_fill_earns_no_rent()
    {
        var market = Hour(
            Unit("near", 50, 20) with { ReserveDown = 10 }, Unit("far", 50, 0, 1) with { ReserveDown = 20 }, Farm("w", 80, 20), Load("d", 50, 200));
        market = market with { Grid = new(["1", "2"], [new("line", 0, 1, 0.1, 20)]) };
        var clearing = new Clearing { Energy = [10, 20, 20, 50], ReserveUp = new double[4], ReserveDown = [10, 20, 0, 0], EnergyPrices = [20, 0] };
        using var congested = new CongestedRedispatch();
        var (book, result) = (new BalancingBook(freeBids: false), new Balancing(4, 2));
        book.Load(market, clearing);
        congested.Load(market, book.Offers);
        Assert.True(congested.TryBalance([0, 0, 35, 50], [-5, 20], clearing.EnergyPrices, result));
        Assert.Equal([-10, -5, 0, 0], result.Activated);
        Assert.Equal([0, 0], result.Prices);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void It_costs_what_the_linear_program_does_and_its_prices_are_duals(int buses)
    {
        for (int seed = 0; seed < 120; seed++)
        {
            var random = new Random(seed);
            bool freeBids = seed % 2 == 0;
            var grid = Draw(random, buses).Grid;
            using var balancer = Balancer.Create(grid, freeBids);
            for (int hour = 0; hour < 2; hour++)
            {
                var market = Draw(random, buses) with { Grid = grid };
                int twin = random.Next(market.Bids.Count);
                market = market.WithTwin(twin);
                var clearing = new StochasticClearer().Clear(market);
                var result = new Balancing(market.Bids.Count, buses);
                for (int draw = 0; draw < 4; draw++)
                {
                    double[] values = DrawValues(random, market.Bids);
                    values[twin + 1] = values[twin];
                    double[] actual = PlainRedispatch.Actual(market, clearing, values);
                    balancer.Balance(market, clearing, actual, result);
                    AssertOptimal(market, clearing, actual, freeBids, result);
                    Assert.Equal(result.Activated[twin], result.Activated[twin + 1], 1e-6);
                    Assert.Equal(result.Curtailed[twin], result.Curtailed[twin + 1], 1e-6);
                }
            }
        }
    }

    [Fact]
    public void One_node_allocates_nothing_for_a_realisation()
    {
        using var balancer = Balancer.Create(Grid.SingleNode, freeBids: false);
        var result = new Balancing(4, 1);
        double[] actual = [0, 0, 30, 200];
        balancer.Balance(Paper, OnPaper, actual, result);
        long before = GC.GetAllocatedBytesForCurrentThread();
        balancer.Balance(Paper, OnPaper, actual, result);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static void AssertOptimal(MarketHour market, Clearing clearing, double[] actual, bool freeBids, Balancing result)
    {
        Assert.Equal(PlainRedispatch.Cost(market, clearing, actual, freeBids), result.Cost, 1e-4);
        double delivered = market.Bids.Select((bid, index) => result.Activated[index] + bid.Kind switch
        {
            ParticipantKind.Conventional => clearing.Energy[index],
            ParticipantKind.Wind => actual[index] - result.Curtailed[index],
            _ => result.Curtailed[index] - actual[index],
        }).Sum();
        Assert.Equal(result.Dumped, delivered, 1e-6);

        // An island where nothing moved keeps its day-ahead prices, which need not be duals.
        if (result.Prices.Zip(clearing.EnergyPrices).All(pair => pair.First != pair.Second))
        {
            Assert.Equal(result.Cost, PlainRedispatch.Cost(market, clearing, actual, freeBids, result.Prices), 1e-4);
        }
    }

    private static Balancing Balance(MarketHour market, Clearing clearing, double[] actual, bool freeBids = false)
    {
        using var balancer = Balancer.Create(market.Grid, freeBids);
        var result = new Balancing(market.Bids.Count, market.Grid.Buses.Count);
        balancer.Balance(market, clearing, actual, result);
        return result;
    }
}
