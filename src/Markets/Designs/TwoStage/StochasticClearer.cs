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
        if (horizon is { Before: null, Periods.Length: 1 } && ExpectationByCuts.Suits(outcomes[0]))
        {
            try
            {
                return Clear(horizon, outcomes, byCuts: true);
            }
            catch (ClearingException)
            {
                // Only the whole program may say that a market cannot be cleared.
            }
        }

        return Clear(horizon, outcomes, byCuts: false);
    }

    /// <param name="outcomes">By period.</param>
    public static Clearing[] Clear(Horizon horizon, WeighedOutcomes[] outcomes, bool byCuts)
    {
        long size = horizon.Periods.Zip(outcomes, (market, own) => (long)own.All.Count * (market.Bids.Count + market.Grid.Buses.Count + market.Grid.Branches.Count)).Sum();
        using var model = TwoStageSchedule.Model(horizon, WeighedOutcomes.Unbound, size > LargeProgram && !byCuts ? LpEngine.Clp : LpEngine.Glop);
        IExpectedBalancing[] balancing = [.. model.Periods.Zip(outcomes, (period, own) => model.Add(Expectation(period, own, byCuts)))];

        var optimum = TwoStageSchedule.Solve(model, model.Add(new PriceTraders(model)));
        var (clearings, shared) = TwoStageSchedule.Read(horizon, model, optimum, [.. horizon.Periods.Zip(outcomes, MostWind)]);
        if (byCuts && (model.Program.FailedSolves > 0 || Math.Abs(shared[model.Welfare] - optimum.Objective) > 1e-6 + 1e-12 * Math.Abs(optimum.Objective)))
        {
            throw new ClearingException("rounding in the cuts upset the breaking of ties");
        }

        // Between linked periods, breaking ties may also have shifted cost from one to another.
        optimum = model.Links is null ? optimum : new(optimum.Objective, [.. shared.Values], [.. optimum.Duals]);
        clearings = [.. clearings.Select((clearing, period) =>
            WithOutcomes(horizon.Periods[period], model.Periods[period], clearing with { ReserveUpPrice = 0, ReserveDownPrice = 0 }, outcomes[period], balancing[period], optimum))];
        return TwoStageSchedule.WithTotals(horizon, clearings, "expected");
    }

    private static IExpectedBalancing Expectation(PeriodModel period, WeighedOutcomes outcomes, bool byCuts) =>
        !byCuts ? new ExpectationInFull(period, outcomes) : period.Market.Grid.Buses.Count == 1 ? new CutsByPrice(period, outcomes) : new CutsByOutcome(period, outcomes);

    private static Clearing WithOutcomes(MarketHour market, PeriodModel period, Clearing clearing, WeighedOutcomes outcomes, IExpectedBalancing balancing, LpSolution optimum)
    {
        double[][] weighed = balancing.Prices(optimum);
        double[][] prices = [.. outcomes.Listed.Select(listed => outcomes.IndexOf(listed) is { } index ? weighed[index] : PricesIfItHappened(market, clearing, listed))];

        // The tie rules may have moved the schedule to another optimum, which shifts cost between the day ahead and the balancing.
        double cost = Schedule.Tidy(balancing.Cost(optimum) + new ClearingAccounts(market, clearing).Welfare - new ClearingAccounts(market, period.Offers.Read(optimum).At([])).Welfare);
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
