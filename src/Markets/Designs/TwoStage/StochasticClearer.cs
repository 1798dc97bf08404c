using System.Text.Json.Nodes;
using Windfall.Markets.Bids;
using Windfall.Markets.Designs.Blocks;
using Windfall.Markets.Settlement;
using Windfall.Markets.Solving;

namespace Windfall.Markets.Designs.TwoStage;

/// <summary>The <c>stochastic</c> design: the most welfare less expected balancing cost. Only energy is paid.</summary>
internal sealed class StochasticClearer : IMarketClearer
{
    // From about this many variables on, CLP is the faster.
    private const int LargeProgram = 2000;

    public Clearing Clear(MarketHour market)
    {
        var outcomes = new WeighedOutcomes(market);
        long size = (long)outcomes.All.Count * (market.Bids.Count + market.Grid.Buses.Count + market.Grid.Branches.Count);
        using var program = new LinearProgram(size > LargeProgram ? LpEngine.Clp : LpEngine.Glop);
        var model = TwoStageSchedule.Model(program, market, WeighedOutcomes.Unbound);
        Recourse[] recourses = [.. outcomes.All.Select(outcome => new Recourse(model, outcome.Values))];
        foreach (var (outcome, recourse) in outcomes.All.Zip(recourses))
        {
            model.Welfare.Add(recourse.Gain, outcome.Probability);
        }

        var optimum = TwoStageSchedule.Solve(model, new(model));
        var clearing = TwoStageSchedule.Read(market, model, optimum, MostWind(market, outcomes)) with { ReserveUpPrice = 0, ReserveDownPrice = 0 };
        double[][] prices = [.. outcomes.Listed.Select(listed => outcomes.IndexOf(listed) is { } index
            ? recourses[index].Prices(optimum, outcomes.All[index].Probability)
            : PricesIfItHappened(market, clearing, listed))];
        double expectedWelfare = optimum.Objective - outcomes.All.Zip(recourses, (outcome, recourse) => outcome.Probability * recourse.FixedCost).Sum();
        double cost = Schedule.Tidy(new ClearingAccounts(market, clearing).Welfare - expectedWelfare);
        return clearing with { OutcomePrices = prices, Details = Details(new(market, clearing), cost, prices) };
    }

    public void Dispose()
    {
    }

    private static double MostWind(MarketHour market, WeighedOutcomes outcomes) =>
        outcomes.All.Max(outcome => outcome.Values.Where((_, index) => market.Bids[index].Kind == ParticipantKind.Wind).Sum());

    private static double[] PricesIfItHappened(MarketHour market, Clearing clearing, Outcome outcome)
    {
        using var balancer = Balancers.Create(market.Grid, freeBids: false);
        var result = new Balancing(market.Bids.Count, market.Grid.Buses.Count);
        double[] actual = [.. market.Bids.Select((bid, index) =>
            bid.IsProducer ? outcome.Values[index] : clearing.Energy[index] * Recourse.TakenPerAccepted(bid, outcome.Values[index]))];
        balancer.Balance(market, clearing, actual, result);
        return result.Prices;
    }

    // A closure of its own, so that a cached clearing does not keep the program alive.
    private static Func<JsonObject> Details(ClearingAccounts accounts, double balancingCost, double[][] prices) => () => new()
    {
        ["expected_balancing_cost"] = balancingCost,
        ["expected_welfare"] = accounts.Welfare - balancingCost,
        ["expected_cost"] = TwoStageSchedule.TotalCost(accounts, balancingCost),
        ["balancing_prices"] = new JsonArray([.. prices.Select(byBus =>
            new JsonObject(accounts.Market.Grid.Buses.Zip(byBus, (bus, price) => KeyValuePair.Create<string, JsonNode?>(bus, price))))]),
    };
}
