using Windfall.Markets.Bids;
using Windfall.Markets.Designs.Pricing;
using Windfall.Markets.Solving;
using Windfall.Markets.Studies;
using static Windfall.Markets.Tests.Designs.Bidding;
using static Windfall.Markets.Tests.Designs.Linked.Days;

namespace Windfall.Markets.Tests.Designs.Linked;

public class NoLossTests
{
    private const int Blocks = 6;

    [Fact]
    public void A_block_that_would_bring_the_price_below_its_own_is_rejected_although_it_would_gain()
    {
        var day = NoLoss(Day([150, 140], Unit("base", 100, 10), Unit("peak", 100, 90), Block("block", 60, 30)));

        var cleared = day.ClearedBy("auction");

        var lost = new LostOpportunity(day, cleared, new(day, cleared));
        AssertNear([90, 90], cleared.Prices());
        Assert.True(lost.IsParadoxicallyRejected(2));
        Assert.Equal(2 * 60 * (90 - 30), lost.ByBid[2], 1e-6);
    }

    [Fact]
    public void Where_many_prices_are_valid_it_takes_the_lowest_that_carries_the_block() =>
        AssertNear([30], NoLoss(Day([160], Unit("base", 100, 10), Unit("peak", 100, 90), Block("block", 60, 30))).ClearedBy("auction").Prices());

    /// <summary>The block needs a mean of 30. In the last case the first hour's price is 10, since the base unit has room there.</summary>
    [Theory]
    [InlineData(new[] { 150.0, 150 }, new[] { 30.0, 30 })]
    [InlineData(new[] { 150.0, 150, 150, 150, 150 }, new[] { 30.0, 30, 30, 30, 30 })]
    [InlineData(new[] { 140.0, 150, 150 }, new[] { 10.0, 40, 40 })]
    public void Equal_hours_get_equal_prices(double[] loads, double[] prices) =>
        AssertNear(prices, NoLoss(Day(loads, Unit("base", 100, 10), Unit("peak", 100, 90), Block("block", 50, 30))).ClearedBy("auction").Prices());

    /// <summary>The lowest sum is 180, of which the inner hours must have at least 100.</summary>
    [Fact]
    public void Overlapping_blocks_get_the_prices_with_the_least_sum_of_squares()
    {
        Bid[] Hour(double inner) => [Unit("base", 100, 10), Unit("peak", 100, 200), Block("all", 10, 45), Block("inner", inner, 50), Load("load", 110 + inner)];
        var day = NoLoss(Of([Market(Hour(0)), Market(Hour(20)), Market(Hour(20)), Market(Hour(0))]));

        AssertNear([40, 50, 50, 40], day.ClearedBy("auction").Prices());
    }

    [Fact]
    public void A_divisible_block_is_rejected_if_that_lets_a_better_one_in()
    {
        // With both, the base unit sets a price of 10. Alone, the large block leaves 5 MW to the peak unit, and the divisible one 95.
        var day = NoLoss(Day([205], Unit("base", 100, 10), Unit("peak", 200, 90), Block("large", 100, 30), Block("divisible", 10, 5, least: 0)));

        AssertNear([0, 0, 1, 0, 0], day.ClearedBy("auction")[0].Horizon.Ratios);
    }

    /// <summary>Round quantities make whole ranges of prices valid.</summary>
    [Fact]
    public void It_finds_the_best_of_all_choices_that_some_valid_prices_carry()
    {
        int bitten = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            Random random = new(seed);
            Bid[] units = [Unit("a", 60, 10), Unit("b", 30, 40), Unit("c", 30, 70), Unit("d", 500, 100)];
            Bid[] blocks = [.. Enumerable.Range(0, Blocks).Select(block => Block(
                $"k{block}", 0, random.Next(20, 80), buys: random.Next(4) == 0, parent: block > 0 && random.Next(4) == 0 ? units.Length + random.Next(block) : null, group: random.Next(4) == 0 ? "g" : null))];
            var day = NoLoss(Of([.. Enumerable.Range(0, 2).Select(_ => Market([.. units, .. blocks.Select(block => block with { Quantity = 10 * random.Next(6) }), Load("load", 10 * random.Next(13, 19))]))]));
            var choices = Enumerable.Range(0, 1 << Blocks).Select(choice => Judge(day, units, block => (choice >> block & 1) == 1)).Where(choice => choice.Welfare > double.NegativeInfinity)
                .OrderByDescending(choice => choice.Welfare).ToList();
            double best = choices.First(choice => choice.IsCarried()).Welfare;
            bitten += best < choices[0].Welfare ? 1 : 0;

            var cleared = day.ClearedBy("auction");

            var accounts = new HorizonAccounts(day, cleared);
            Assert.Equal(best, accounts.Welfare, 1e-5);
            Assert.All(Enumerable.Range(0, Blocks), block => Assert.True(Family(blocks, block, units.Length).Sum(member => accounts.Surplus(units.Length + member)) > -1e-5));
            var rough = day.Select(market => market with { Settings = market.Settings with { Gap = 0.05 } }).ClearedBy("auction");
            var roughly = new HorizonAccounts(day, rough);
            Assert.InRange(best - roughly.Welfare, -1e-5, rough[0].Horizon.Gap * roughly.Cost + 1e-5);
            Assert.InRange(rough[0].Horizon.Gap, 0, 0.05);
            Assert.All(new LostOpportunity(day, cleared, accounts).ByBid[..units.Length], lost => Assert.Equal(0, lost));
        }

        Assert.InRange(bitten, 5, 30);
    }

    private static Horizon NoLoss(Horizon day) => day.Select(market => market with { Settings = market.Settings with { Pricing = PricingRule.NoLoss } });

    private static IEnumerable<int> Family(IReadOnlyList<Bid> blocks, int block, int first) =>
        Enumerable.Range(0, Blocks).Where(child => blocks[child].Block.Parent == first + block).SelectMany(child => Family(blocks, child, first)).Append(block);

    /// <summary>Walks the merit order in each period for the welfare and the range of valid prices.</summary>
    private static (double Welfare, Func<bool> IsCarried) Judge(Horizon day, Bid[] units, Func<int, bool> isAccepted)
    {
        Bid[][] blocks = Array.ConvertAll(day.Periods, market => market.Bids.Skip(units.Length).Take(Blocks).ToArray());
        int[] accepted = [.. Enumerable.Range(0, Blocks).Where(isAccepted)];
        bool isAllowed = accepted.All(block => blocks[0][block].Block.Parent is not { } parent || isAccepted(parent - units.Length))
            && accepted.Count(block => blocks[0][block].Block.Group is not null) <= 1;
        var (welfare, ranges) = (0.0, new List<(double Low, double High)>());
        foreach (var (market, own) in day.Periods.Zip(blocks))
        {
            double left = market.Bids[^1].Quantity - accepted.Sum(block => own[block].Sign * own[block].Quantity), low = double.NegativeInfinity, high = double.PositiveInfinity;
            isAllowed &= left >= 0;
            welfare += market.Bids[^1].Quantity * market.Bids[^1].Price - accepted.Sum(block => own[block].Sign * own[block].Quantity * own[block].Price);
            foreach (var unit in units)
            {
                double taken = Math.Min(left, unit.Quantity);
                (left, welfare, low, high) = (left - taken, welfare - taken * unit.Price, taken > 0 ? unit.Price : low, taken < unit.Quantity ? Math.Min(high, unit.Price) : high);
            }

            ranges.Add((low, high));
        }

        bool IsCarried()
        {
            using LinearProgram program = new(LpEngine.PlainGlop);
            var prices = ranges.ConvertAll(range => program.AddVariable(range.Low, range.High));
            foreach (int block in accepted)
            {
                var sales = Family(blocks[0], block, units.Length).Where(isAccepted).SelectMany(member => blocks.Zip(prices, (own, price) => (Bid: own[member], Price: price))).ToList();
                program.AddAtLeast(Linear.Sum(sales.Select(sale => sale.Bid.Sign * sale.Bid.Quantity * sale.Price)), sales.Sum(sale => sale.Bid.Sign * sale.Bid.Quantity * sale.Bid.Price));
            }

            return program.TryMaximize(new LinearExpression()) is not null;
        }

        return (isAllowed ? welfare : double.NegativeInfinity, IsCarried);
    }
}
