using System.Text.Json.Nodes;

namespace Windfall.Markets.Designs.TwoStage;

/// <summary>The <c>stochastic</c> design: the most welfare less expected balancing cost. Only energy is paid.</summary>
internal sealed class StochasticClearer : HorizonClearer
{
    // From about this many variables on, CLP is the faster.
    private const int LargeProgram = 2000;

    public static MarketDesign Design { get; } =
        MarketDesign.InSteps("stochastic", () => new LimitsLast(new StochasticClearer()), "samples") with { Reserve = ReserveDemand.Endogenous, UsesOutcomes = true };

    public override Clearing[] Clear(Horizon horizon)
    {
        var outcomes = Array.ConvertAll(horizon.Periods, market => new WeighedOutcomes(market));
        long size = horizon.Periods.Zip(outcomes, (market, own) => (long)own.All.Count * (market.Bids.Count + market.Grid.Buses.Count + market.Grid.Branches.Count)).Sum();
        using var model = TwoStageSchedule.Model(horizon, WeighedOutcomes.Unbound, size > LargeProgram ? LpEngine.Clp : LpEngine.Glop);
        Recourse[][] recourses = [.. model.Periods.Zip(outcomes, AddExpectedBalancing)];

        var optimum = TwoStageSchedule.Solve(model, model.Add(new PriceTraders(model)));
        var (clearings, shared) = TwoStageSchedule.Read(horizon, model, optimum, [.. horizon.Periods.Zip(outcomes, MostWind)]);

        // Between linked periods, breaking ties may also have shifted cost from one to another.
        optimum = model.Links is null ? optimum : new(optimum.Objective, [.. shared.Values], [.. optimum.Duals]);
        clearings = [.. clearings.Select((clearing, period) =>
            WithOutcomes(horizon.Periods[period], model.Periods[period], clearing with { ReserveUpPrice = 0, ReserveDownPrice = 0 }, outcomes[period], recourses[period], optimum))];
        return TwoStageSchedule.WithTotals(horizon, clearings, "expected");
    }

    private static Recourse[] AddExpectedBalancing(PeriodModel period, WeighedOutcomes outcomes) => [.. outcomes.All.Select(outcome =>
    {
        var recourse = new Recourse(period, outcome.Values);
        period.Welfare.Add(recourse.Gain, outcome.Probability);
        return recourse;
    })];

    private static Clearing WithOutcomes(MarketHour market, PeriodModel period, Clearing clearing, WeighedOutcomes outcomes, Recourse[] recourses, LpSolution optimum)
    {
        double[][] prices = [.. outcomes.Listed.Select(listed => outcomes.IndexOf(listed) is { } index
            ? recourses[index].Prices(optimum, outcomes.All[index].Probability)
            : PricesIfItHappened(market, clearing, listed))];

        // The tie rules may have moved the schedule to another optimum, which shifts cost between the day ahead and the balancing.
        double balancing = outcomes.All.Zip(recourses, (outcome, recourse) => outcome.Probability * (recourse.FixedCost - optimum[recourse.Gain])).Sum();
        double cost = Schedule.Tidy(balancing + new ClearingAccounts(market, clearing).Welfare - new ClearingAccounts(market, period.Offers.Read(optimum).At([])).Welfare);
        return clearing with { OutcomePrices = prices, Details = Details(new ClearingAccounts(market, clearing), cost, prices) };
    }

    private static double MostWind(MarketHour market, WeighedOutcomes outcomes) =>
        outcomes.All.Max(outcome => outcome.Values.Where((_, index) => market.Bids[index].Kind == ParticipantKind.Wind).Sum());

    private static double[] PricesIfItHappened(MarketHour market, Clearing clearing, Outcome outcome)
    {
        using var balancer = Balancer.Create(market.Grid, freeBids: false);
        var result = new Balancing(market.Bids.Count, market.Grid.Buses.Count);
        double[] actual = [.. market.Bids.Select((bid, index) =>
            bid.Sells ? outcome.Values[index] : bid.Block is not null ? clearing.Energy[index] : clearing.Energy[index] * Recourse.TakenPerAccepted(bid, outcome.Values[index]))];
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
