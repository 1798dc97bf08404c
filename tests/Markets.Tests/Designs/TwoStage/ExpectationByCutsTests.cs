using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using Windfall.Markets.Designs.TwoStage;
using Windfall.Markets.Formulations.Redispatching;
using Windfall.Markets.Solving;
using Windfall.Markets.Tests.Support;
using static Windfall.Markets.Tests.Support.UncertainMarkets;

namespace Windfall.Markets.Tests.Designs.TwoStage;

public class ExpectationByCutsTests
{
    [Theory]
    [InlineData(1, 80)]
    [InlineData(4, 30)]
    public void Cuts_find_the_welfare_and_prices_of_the_whole_program_and_valid_balancing_prices(int buses, int markets) => Compare(buses, markets, hasTies: true, (market, whole, cut) =>
    {
        Assert.Equal(whole.Detail("expected_welfare"), cut.Detail("expected_welfare"), 1e-5);
        Assert.Equal(whole.EnergyPrices, cut.EnergyPrices, Near);
        Assert.Equal(whole.Detail("expected_welfare"), MostGainAtItsPrices(market, cut), 1e-4);
        double cost = market.Outcomes.Sum(outcome => outcome.Probability * PlainRedispatch.Cost(market, cut, PlainRedispatch.Actual(market, cut, outcome.Values)));
        Assert.Equal(cost, cut.Detail("expected_balancing_cost"), 1e-4);
        int twin = market.Bids.ToList().FindIndex(bid => bid.Id.EndsWith("twin", StringComparison.Ordinal));
        Assert.All([cut.Energy, cut.ReserveUp, cut.ReserveDown], amounts => Assert.Equal(amounts[twin - 1], amounts[twin], 1e-6));
    });

    [Theory]
    [InlineData(1, 80)]
    [InlineData(4, 30)]
    public void Where_only_twins_and_wind_tie_cuts_find_the_schedule_of_the_whole_program(int buses, int markets) => Compare(buses, markets, hasTies: false, (_, whole, cut) =>
    {
        Assert.Equal(whole.Energy, cut.Energy, Near);
        Assert.Equal(whole.ReserveUp, cut.ReserveUp, Near);
        Assert.Equal(whole.ReserveDown, cut.ReserveDown, Near);
    });

    [Fact]
    public void The_design_clears_by_cuts_and_by_the_whole_program_where_they_give_up()
    {
        using var clearer = new StochasticClearer();
        var market = DrawMarket(new Random(0), buses: 1, hasTies: true);
        Assert.Equal(Clear(market, byCuts: true).OutcomePrices, clearer.Clear(market).OutcomePrices);
        Assert.NotEqual(Clear(market, byCuts: false).OutcomePrices, clearer.Clear(market).OutcomePrices);

        market = DrawMarket(new Random(65), buses: 4, hasTies: false);
        Assert.True(ExpectationByCuts.Suits(new(market)));
        Assert.Null(TryClear(market, byCuts: true));
        Assert.Equal(Clear(market, byCuts: false).OutcomePrices, clearer.Clear(market).OutcomePrices);
    }

    private static bool Near(double expected, double actual) => Math.Abs(expected - actual) < 1e-5;

    private static Clearing Clear(MarketHour market, bool byCuts) => StochasticClearer.Clear(Horizon.Of(market), [new(market)], byCuts)[0];

    private static Clearing TryClear(MarketHour market, bool byCuts)
    {
        try
        {
            return Clear(market, byCuts);
        }
        catch (ClearingException)
        {
            return null;
        }
    }

    private static void Compare(int buses, int markets, bool hasTies, Action<MarketHour, Clearing, Clearing> check)
    {
        int compared = 0;
        for (int seed = 0; seed < markets; seed++)
        {
            var market = DrawMarket(new Random(seed), buses, hasTies);
            if (TryClear(market, byCuts: true) is { } cut)
            {
                compared++;
                check(market, Clear(market, byCuts: false), cut);
            }
        }

        Assert.InRange(compared, 0.85 * markets, markets);
    }

    /// <summary>With must-run, stepped demand, negative prices, withholding, cheap shedding and dumping, calm farms and a twin.</summary>
    private static MarketHour DrawMarket(Random random, int buses, bool hasTies)
    {
        double Nudged(double price) => hasTies ? price : price + random.NextDouble();
        var market = Draw(random, buses, farms: random.Next(1, 4));
        Bid[] bids = [.. market.Bids.Select(bid =>
        {
            double shift = Nudged(bid.IsProducer ? random.Pick(0, 0, 0, -30) : 0);
            return bid with
            {
                Price = bid.Price + shift,
                Steps = (bid.Id == "d1" ? [new(10, bid.Price), new(bid.Quantity - 10, bid.Price - 15)] : bid.Steps)?.Select(step => step with { Price = step.Price + shift }).ToArray(),
                MustRun = bid.Kind == ParticipantKind.Conventional ? random.Pick(0, 0, 0, 5) : 0,
                Limit = bid.Kind == ParticipantKind.Wind ? random.Pick<double?>(null, null, bid.Quantity) : null,
                ReserveUpPrice = Nudged(bid.ReserveUpPrice),
                ReserveDownPrice = Nudged(bid.ReserveDownPrice),
                ActivationUpPrice = Nudged(bid.ActivationUpPrice + shift + (hasTies ? 0 : 1)),
                ActivationDownPrice = Nudged(bid.ActivationDownPrice + shift - (hasTies ? 0 : 1)),
            };
        })];
        bool demandVaries = random.Next(2) == 0;
        double[] Values() => [.. DrawValues(random, bids).Zip(bids, (value, bid) => bid.IsProducer || demandVaries ? value : bid.Forecast)];
        int[] weights = [.. Enumerable.Range(0, random.Next(10, 16)).Select(_ => random.Pick(1, 1, 3, 50))];
        market = market with
        {
            Bids = bids,
            Outcomes = [.. weights.Select(weight => new Outcome((double)weight / weights.Sum(), Values()))],
            Settings = market.Settings with { ValueOfLostLoad = Nudged(random.Pick(45, 200, 10_000)), SurplusCost = Nudged(random.Pick(0, 25, 500)) },
        };
        return market.WithTwin(random.Next(bids.Length));
    }

    /// <summary>What all would gain if each traded freely at the clearing's prices. Only at duals is that no more than the optimum.</summary>
    private static double MostGainAtItsPrices(MarketHour market, Clearing clearing)
    {
        using var model = TwoStageSchedule.Model(Horizon.Of(market), WeighedOutcomes.Unbound, LpEngine.PlainGlop);
        var (period, program, gain) = (model.Periods[0], model.Program, model.Welfare);
        void TradeAt(IEnumerable<Row> balances, double[] prices, double weight)
        {
            foreach (var (row, price) in balances.Zip(prices))
            {
                var trade = program.AddVariable(-1, 1);
                row.Add(trade);
                gain.Add(trade, -weight * price);
            }
        }

        TradeAt(period.Balance.Rows, clearing.EnergyPrices, 1);
        double fixedCost = 0;
        foreach (var ((probability, values), prices) in market.Outcomes.Zip(clearing.OutcomePrices))
        {
            var recourse = new Recourse(period, values);
            gain.Add(recourse.Gain, probability);
            fixedCost += probability * recourse.FixedCost;
            TradeAt(recourse.Balance.Rows, prices, probability);
        }

        return program.Maximize(gain).Objective - fixedCost;
    }
}
