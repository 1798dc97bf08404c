using Windfall.Markets.Balancers;
using Windfall.Markets.Balancers.Lines;
using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using Windfall.Markets.Formulations.Networks;
using Windfall.Markets.Formulations.Redispatching;
using Windfall.Markets.Tests.Support;
using static Windfall.Markets.Tests.Support.UncertainMarkets;

namespace Windfall.Markets.Tests.Settlement;

public class LineRedispatchTests
{
    [Theory]
    [InlineData(2, 150, true)]
    [InlineData(4, 200, true)]
    [InlineData(9, 100, true)]
    [InlineData(9, 100, false)]
    [InlineData(40, 15, false)]
    [InlineData(210, 1, false)]
    public void It_finds_the_moves_and_prices_of_the_general_program(int buses, int seeds, bool round)
    {
        int congested = 0, otherOptimum = 0;
        for (int seed = 0; seed < seeds; seed++)
        {
            var random = new Random(seed);
            var (market, clearing) = Scheduled(random, buses, round);
            var book = new BalancingBook(freeBids: true);
            book.Load(market, clearing);
            var lines = new LineRedispatch(ShiftFactors.Of(market.Grid));
            using var general = new CongestedRedispatch();
            lines.Load(market, book.Offers);
            general.Load(market, book.Offers);
            for (int draw = 0; draw < 3; draw++)
            {
                double[] actual = PlainRedispatch.Actual(market, clearing, DrawValues(random, market.Bids));
                actual = Array.ConvertAll(actual, value => Math.Max(value, 0));
                Balancing expected = new(actual.Length, buses), found = new(actual.Length, buses);
                Assert.True(general.TryBalance(actual, Injections(book, market, clearing, actual, expected), clearing.EnergyPrices,
                    expected));

                Assert.True(lines.TryBalance(actual, Injections(book, market, clearing, actual, found), clearing.EnergyPrices, found), $"seed {seed}");

                Assert.Equal(PlainRedispatch.Cost(market, clearing, actual, freeBids: true), found.Cost, 1e-4);
                Assert.Equal(found.Cost, PlainRedispatch.Cost(market, clearing, actual, freeBids: true, found.Prices), 1e-4);

                // With round figures, moves at unequal prices now and then cost exactly the same, and no rule chooses between them.
                if (round && NetByPrice(book, expected).Zip(NetByPrice(book, found)).Any(pair => Math.Abs(pair.First - pair.Second) > 1e-5))
                {
                    otherOptimum++;
                    continue;
                }

                AssertClose([.. expected.Activated, .. expected.Curtailed, expected.Dumped], [.. found.Activated, .. found.Curtailed, found.Dumped], seed);
                AssertAsNear(book, clearing, expected, found, seed);
                congested += found.Prices.Distinct().Count() > ShiftFactors.Of(market.Grid).Islands.Length ? 1 : 0;
            }
        }

        Assert.InRange(congested, seeds / 4, 3 * seeds);
        Assert.InRange(otherOptimum, 0, seeds / 100);
    }

    [Fact]
    public void A_realisation_has_the_same_bits_whatever_came_before_it_and_from_memory()
    {
        var random = new Random(1);
        var (market, clearing) = Scheduled(random, 12, round: false);
        double[][] actuals = [.. Enumerable.Range(0, 40).Select(_ => PlainRedispatch.Actual(market, clearing, DrawValues(random, market.Bids)))];
        using var kept = new NetworkBalancer(market.Grid, freeBids: true);
        var (memory, result) = (new RedispatchMemory(), new Balancing(market.Bids.Count, 12));
        foreach (double[] actual in actuals)
        {
            Assert.False(memory.TryRecall(actual, result));
            kept.Balance(market, clearing, actual, result);
            memory.Remember(actual, result);
        }

        Assert.Equal(0, kept.GeneralSolves);
        foreach (double[] actual in actuals)
        {
            using var fresh = new NetworkBalancer(market.Grid, freeBids: true);
            var alone = new Balancing(market.Bids.Count, 12);
            fresh.Balance(market, clearing, actual, alone);
            Assert.True(memory.TryRecall(actual, result));
            Assert.Equal<double>([.. alone.Activated, .. alone.Curtailed, .. alone.Prices, alone.Cost, alone.Dumped], [.. result.Activated, .. result.Curtailed, .. result.Prices, result.Cost, result.Dumped]);
        }
    }

    [Fact]
    public void Reactances_that_cancel_go_to_the_general_program()
    {
        var market = Hour(Unit("g", 50, 30) with { ReserveUp = 20 }, Load("d", 10, 200, 1)) with { Grid = new(["1", "2"], [new("a", 0, 1, 0.1, 50), new("b", 0, 1, -0.1, 50)]) };
        var clearing = new Clearing { Energy = [0, 0], ReserveUp = [20, 0], ReserveDown = [0, 0], EnergyPrices = [30, 200] };
        using var balancer = new NetworkBalancer(market.Grid, freeBids: false);
        var result = new Balancing(2, 2);
        balancer.Balance(market, clearing, [0, 10], result);
        Assert.Equal((1, 10), (balancer.GeneralSolves, result.Curtailed[1]));
    }

    [Fact]
    public void A_schedule_that_no_move_can_rescue_is_an_error()
    {
        var market = Hour(Unit("g", 50, 30), Unit("taker", 50, 30, 1)) with { Grid = new(["1", "2"], [new("line", 0, 1, 0.1, 5)]) };
        var clearing = new Clearing { Energy = [10, -10], ReserveUp = [0, 0], ReserveDown = [0, 0], EnergyPrices = [30, 30] };
        using var balancer = new NetworkBalancer(market.Grid, freeBids: false);
        Assert.Throws<ClearingException>(() => balancer.Balance(market, clearing, [0, 0], new(2, 2)));
    }

    /// <summary>Round reactances and capacities make degenerate optima the rule. Equal prices are common either way.</summary>
    private static (MarketHour Market, Clearing Clearing) Scheduled(Random random, int buses, bool round)
    {
        var parts = Enumerable.Range(0, 1 + buses / 4).Select(_ => Draw(random, buses)).ToArray();
        var branches = parts.Take(round ? 1 : 2).SelectMany(part => part.Grid.Branches).Select(branch => round ? branch
            : branch with { Reactance = branch.Reactance * (1 + random.NextDouble()), Capacity = branch.Capacity * (0.5 + random.NextDouble()) });
        var market = Hour([.. parts.SelectMany(part => part.Bids).Select((bid, index) => bid with { Id = $"p{index}" }).OrderBy(bid => bid.Kind)]);
        market = market with { Grid = parts[0].Grid with { Branches = [.. branches] } };
        using var clearer = Windfall.Markets.Designs.Deterministic.Auction.Design.CreateClearer();
        return (market, clearer.Clear(market));
    }

    private static double[] Injections(BalancingBook book, MarketHour market, Clearing clearing, double[] actual, Balancing result)
    {
        double[] injections = new double[result.Prices.Length];
        book.Open(actual, injections, result);
        foreach (var (index, bid) in market.Bids.Index())
        {
            injections[bid.Bus] += bid.Sign * clearing.Energy[index];
        }

        return injections;
    }

    private static IEnumerable<double> NetByPrice(BalancingBook book, Balancing result) => book.Offers.ToArray().GroupBy(offer => offer.Price, (_, offers) => offers.Sum(offer =>
        offer.Direction * (offer.Remedy is Remedy.Shed or Remedy.Spill ? result.Curtailed[offer.Bid] : Math.Max(offer.Direction * result.Activated[offer.Bid], 0))));

    private static void AssertClose(double[] expected, double[] found, int seed) =>
        Assert.All(expected.Zip(found), pair => Assert.True(Math.Abs(pair.First - pair.Second) < 1e-5, $"seed {seed}: {pair}"));

    /// <summary>Several sets of valid prices may be equally near their targets, so it is the distance that must agree.</summary>
    private static void AssertAsNear(BalancingBook book, Clearing clearing, Balancing expected, Balancing found, int seed)
    {
        double[] net = new double[found.Prices.Length];
        foreach (var offer in book.Offers.ToArray().DistinctBy(offer => offer.Bid))
        {
            net[offer.Bus] += found.Activated[offer.Bid] + (offer.Remedy == Remedy.Shed ? 1 : -1) * found.Curtailed[offer.Bid];
        }

        // A bus that moved is nearer its last MW's price the lower it is if it gave, and the higher if it took.
        double Distance(double[] prices) => prices.Select((price, bus) => Math.Abs(net[bus]) > 1e-7 ? 1e4 * Math.Sign(net[bus]) * price : Math.Abs(price - clearing.EnergyPrices[bus])).Sum();
        Assert.True(Math.Abs(Distance(expected.Prices) - Distance(found.Prices)) < 1e-2, $"seed {seed}: {string.Join(' ', expected.Prices)} against {string.Join(' ', found.Prices)}");
    }
}
