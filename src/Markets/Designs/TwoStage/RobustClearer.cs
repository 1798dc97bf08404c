using System.Text.Json.Nodes;

namespace Windfall.Markets.Designs.TwoStage;

/// <summary>The <c>robust</c> design: the most welfare less the worst balancing cost. Cases join the program as they prove worse.</summary>
internal sealed class RobustClearer : HorizonClearer
{
    public static MarketDesign Design { get; } =
        MarketDesign.InSteps("robust", () => new RobustClearer(), "budget") with { Reserve = ReserveDemand.Endogenous, ReadsRanges = true, Effort = ClearingEffort.WorstCaseSearch };

    public override Clearing[] Clear(Horizon horizon)
    {
        // Wind is shared by what the farms offer.
        using var model = TwoStageSchedule.Model(horizon.Select(market => market with { Forecasts = null }), farm => farm);
        ScheduleAllWind(model);
        var prices = model.Add(new PriceTraders(model));
        WorstCost[] worst = [.. model.Periods.Zip(horizon.Periods, (period, market) => model.Add(new WorstCost(period, market)))];
        while (true)
        {
            var (clearings, _) = TwoStageSchedule.Read(horizon, model, TwoStageSchedule.Solve(model, prices));
            if (!worst.Zip(clearings, (period, clearing) => period.AddWorseCase(clearing)).ToList().Contains(true))
            {
                clearings = [.. clearings.Select((clearing, period) =>
                    clearing with { Details = Details(new ClearingAccounts(horizon.Periods[period], clearing), worst[period].Case, worst[period].Cost) })];
                return TwoStageSchedule.WithTotals(horizon, clearings, "worst");
            }
        }
    }

    /// <summary>Every farm gets its forecast or, where that cannot be absorbed, the farms get as much as can be.</summary>
    private static void ScheduleAllWind(MarketModel model)
    {
        var farms = model.Periods.SelectMany(period => period.Offers.Farms).ToList();
        var wind = Linear.Sum(farms.Select(farm => farm.Energy));
        double offered = farms.Sum(farm => farm.Bid.Quantity), most = MostOf(wind, offered, model) ?? throw model.Infeasible();
        if (most < offered - Schedule.Noise)
        {
            model.Program.AddAtLeast(wind, most);
            return;
        }

        farms.ForEach(farm => farm.Steps[0].Fix(farm.Bid.Quantity));
    }

    private static double? MostOf(Linear wind, double offered, MarketModel model)
    {
        if (model.Links is null)
        {
            return model.Program.TryMaximize(wind)?.Objective;
        }

        // A gap in what is left out, unlike one in what is taken, leaves out nothing where all can be absorbed.
        var leftOut = model.Program.AddFreeVariable();
        model.Program.AddEqual(wind + leftOut, offered);
        return model.Links.Choices.TryMinimize(leftOut)?[wind];
    }

    private static Func<JsonObject> Details(ClearingAccounts accounts, double[] worst, double balancingCost) => () => new()
    {
        ["worst_balancing_cost"] = balancingCost,
        ["worst_welfare"] = accounts.Welfare - balancingCost,
        ["worst_cost"] = TwoStageSchedule.TotalCost(accounts, balancingCost),
        ["worst_case"] = new JsonObject(accounts.Market.Bids.Zip(worst)
            .Where(pair => pair.First.Kind == ParticipantKind.Wind)
            .Select(pair => KeyValuePair.Create<string, JsonNode?>(pair.First.Id, pair.Second))),
    };
}
