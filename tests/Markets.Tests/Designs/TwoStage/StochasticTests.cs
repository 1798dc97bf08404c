using Windfall.Markets.Balancers;
using Windfall.Markets.Bids;
using Windfall.Markets.Core.Columns;
using Windfall.Markets.Designs;
using Windfall.Markets.Designs.TwoStage;
using Windfall.Markets.Formulations.Redispatching;
using Windfall.Markets.Tests.Support;
using static Windfall.Markets.Tests.Support.UncertainMarkets;

namespace Windfall.Markets.Tests.Designs.TwoStage;

public class StochasticTests
{
    private static readonly StochasticClearer Clearer = new();

    [Theory]
    [InlineData(100, 360, 2620)]
    [InlineData(40, 180, 3060)]
    public void Table_3_2_of_the_textbook(double line, double reserveCost, double total)
    {
        var market = Textbook.Example3(line);
        var clearing = Clearer.Clear(market);
        Assert.Equal(reserveCost, new ClearingAccounts(market, clearing).ReserveCost, 1e-6);
        Assert.Equal(total, clearing.Detail("expected_cost"), 1e-6);
    }

    [Fact]
    public void Table_3_5_of_the_textbook_with_its_misprint_corrected()
    {
        var clearing = Clearer.Clear(Textbook.Example5(100));
        Assert.Equal([50, 40, 40, 10, 40, 100], clearing.Energy.Select(energy => Math.Round(energy, 6)));
        Assert.All(clearing.EnergyPrices, price => Assert.Equal(30, price, 1e-6));
        Assert.Equal(25.67, clearing.OutcomePrices[0][0], 0.005);
        Assert.Equal(36.5, clearing.OutcomePrices[1][0], 1e-6);
    }

    [Theory]
    [InlineData(0.05, 20, 2310)]
    [InlineData(0.005, 0, 2000)]
    public void Example_3_2_buys_reserve_only_against_a_likely_surge(double probability, double reserve, double cost)
    {
        var market = Hour(Unit("A", 100, 10) with { ReserveUp = 100 }, Unit("B", 100, 30) with { ReserveUp = 100, ReserveUpPrice = 25 }, Load("load", 130, 1000))
            .WithOutcomes("load", (probability, 150), (1 - probability, 130));
        var clearing = Clearer.Clear(market with { Settings = market.Settings with { ValueOfLostLoad = 1000 } });
        Assert.Equal(reserve, clearing.ReserveUp.Sum(), 1e-6);
        Assert.Equal(cost, clearing.Detail("expected_cost"), 1e-6);
    }

    [Fact]
    public void An_outcome_that_cannot_happen_changes_nothing_and_still_has_prices()
    {
        var clearing = Clearer.Clear(Textbook.Example3(100).WithOutcomes("w", (0, 0), (0.6, 50), (0.4, 10)));
        Assert.Equal(2620, clearing.Detail("expected_cost"), 1e-6);
        Assert.Equal([200, 200], clearing.OutcomePrices[0]);
    }

    [Theory]
    [InlineData(0, 20, 40)]
    [InlineData(25, 25, 35)]
    public void A_bus_shares_its_wind_by_forecast_within_what_is_not_withheld(double withheld, double small, double large)
    {
        var market = Hour(Unit("g", 100, 30), Farm("a", 60, 20), Farm("b", 60, 40) with { Limit = 60 - withheld }, Load("d", 100, 150));
        var clearing = Clearer.Clear(market);
        Assert.Equal(small, clearing.Energy[1], 1e-6);
        Assert.Equal(large, clearing.Energy[2], 1e-6);
    }

    [Theory]
    [InlineData(100, 20)]
    [InlineData(15, 15)]
    public void Farms_at_two_buses_share_by_forecast_as_far_as_the_line_allows(double line, double remote)
    {
        var market = Hour(Unit("g", 100, 30), Farm("a", 60, 20, bus: 1), Farm("b", 60, 40), Load("d", 60, 150));
        market = market.WithOutcomes("b", (1, 60)) with { Grid = new(["1", "2"], [new("line", 1, 0, 0.1, line)]) };
        var clearing = Clearer.Clear(market);
        Assert.Equal(remote, clearing.Energy[1], 1e-6);
        Assert.Equal(remote, clearing.Flows[0], 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void In_expectation_producers_recover_their_costs_and_the_operator_runs_no_deficit(int buses)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            var market = Draw(new Random(seed), buses, farms: seed % 4);
            var clearing = Clearer.Clear(market);
            var (payments, costs, balancingCost) = Expectations(market, clearing);
            Assert.True(payments.Sum() <= 1e-5, $"seed {seed}: a deficit of {payments.Sum()}");
            Assert.All(market.Bids.Index().Where(entry => entry.Item.IsProducer), entry => Assert.True(payments[entry.Index] >= costs[entry.Index] - 1e-5, $"seed {seed}"));
            Assert.Equal(balancingCost, clearing.Detail("expected_balancing_cost"), 1e-4);
        }
    }

    [Fact]
    public void Twins_get_the_same_and_the_order_of_outcomes_changes_nothing()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var market = Draw(random, 1 + seed % 3);
            int twin = random.Next(market.Bids.Count);
            market = market.WithTwin(twin);
            var clearing = Clearer.Clear(market);
            Assert.All([clearing.Energy, clearing.ReserveUp, clearing.ReserveDown], amounts => Assert.Equal(amounts[twin], amounts[twin + 1], 1e-6));

            var reversed = Clearer.Clear(market with { Outcomes = [.. market.Outcomes.Reverse()] });
            Assert.Equal(clearing.Energy, reversed.Energy);
            Assert.Equal(clearing.OutcomePrices, reversed.OutcomePrices.Reverse());
        }
    }

    [Fact]
    public void Reusing_the_clearing_without_withholding_loses_no_welfare_and_breaks_no_limit()
    {
        using var shortcut = new LimitsLast(new StochasticClearer());
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var truthful = Draw(random, 1 + seed % 3);
            for (int scenario = 0; scenario < 4; scenario++)
            {
                Bid Withholding(Bid farm, double withhold) => farm with
                {
                    Quantity = Math.Clamp(farm.Quantity - withhold, farm.LeastEnergy, farm.Capacity),
                    Limit = withhold > 0 ? Math.Max(farm.Capacity - withhold, farm.LeastEnergy) : null,
                };
                var market = WeighedOutcomes.Rebid(truthful, bid => bid.Kind == ParticipantKind.Wind ? Withholding(bid, random.Pick(-10, 10, 45)) : bid);
                var clearing = shortcut.Clear(market);
                Assert.Equal(Clearer.Clear(market).Detail("expected_welfare"), clearing.Detail("expected_welfare"), 1e-5);
                Assert.All(market.Bids.Zip(clearing.Energy).Where(pair => pair.First.IsProducer), pair => Assert.True(pair.Second <= (pair.First.Limit ?? pair.First.Capacity) + 1e-9));
            }
        }
    }

    private static (double[] Payments, double[] Costs, double BalancingCost) Expectations(MarketHour market, Clearing clearing)
    {
        double[] payments = [.. market.Bids.Select((bid, index) => (bid.IsProducer ? 1 : -1) * clearing.EnergyPrices[bid.Bus] * clearing.Energy[index])];
        double[] costs = [.. market.Bids.Select((bid, index) =>
            bid.AreaUpTo(clearing.Energy[index]) + bid.ReserveUpPrice * clearing.ReserveUp[index] + bid.ReserveDownPrice * clearing.ReserveDown[index])];
        double balancingCost = 0;
        using var balancer = Balancer.Create(market.Grid, freeBids: false);
        var result = new Balancing(market.Bids.Count, market.Grid.Buses.Count);
        foreach (var ((probability, values), prices) in market.Outcomes.Zip(clearing.OutcomePrices))
        {
            double[] actual = PlainRedispatch.Actual(market, clearing, values);
            balancer.Balance(market, clearing, actual, result);
            balancingCost += probability * PlainRedispatch.Cost(market, clearing, actual);
            foreach (var (index, bid) in market.Bids.Index())
            {
                double activated = result.Activated[index];
                double deviation = bid.Kind == ParticipantKind.Conventional ? 0 : actual[index] - result.Curtailed[index] - clearing.Energy[index];
                payments[index] += probability * prices[bid.Bus] * (activated + (bid.IsProducer ? deviation : -deviation));
                costs[index] += probability * (bid.Price * deviation + activated * (activated > 0 ? bid.ActivationUpPrice : bid.ActivationDownPrice));
            }
        }

        return (payments, costs, balancingCost);
    }
}
