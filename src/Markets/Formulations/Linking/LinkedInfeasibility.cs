namespace Windfall.Markets.Formulations.Linking;

/// <summary>Finds out who keeps a linked horizon from being cleared, and in which period.</summary>
internal static class LinkedInfeasibility
{
    /// <summary>Any schedule that shows the cause will do.</summary>
    private const double Roughly = 0.01;

    /// <summary>The model is of no further use.</summary>
    public static ClearingException Of(MarketModel model, Links links) => new(
        Enumerable.Range(0, model.Periods[0].Offers.All.Count).Select(bid => OfOne(model.Horizon, bid)).FirstOrDefault(cause => cause is not null)
        ?? OfEnergy(model.Horizon) ?? OfReserve(model, links) ?? "no schedule meets all the constraints of this design");

    public static string InPeriod(Horizon horizon, int period) => $"in period {horizon.FirstPeriod + period + 1}";

    private static string? OfOne(Horizon horizon, int index)
    {
        var bid = horizon.Periods[0].Bids[index];
        if ((bid.Unit is null && bid.Store is null) || IsFeasibleAlone(horizon, index))
        {
            return null;
        }

        var open = horizon.Select(market => market with { Bids = [.. market.Bids.Select(each => each.Store is { } store ? each with { Store = store with { FinalLevel = 0 } } : each)] });
        int period = Enumerable.Range(0, horizon.Periods.Length).FirstOrDefault(last => !IsFeasibleAlone(open with { Periods = open.Periods[..(last + 1)] }, index), -1);
        return bid.Store is null
            ? $"{bid.Id} cannot keep to its {(bid.Unit!.IsCommitted ? "ramps, minimum times and start and stop outputs" : "ramps")} {InPeriod(horizon, Math.Max(period, 0))}, given its capacity, its must-run and where it stood before"
            : period < 0 ? $"{bid.Id} cannot reach its final_level {InPeriod(horizon, horizon.Periods.Length - 1)}, even at full charge_power"
            : $"{bid.Id} cannot bring its level within its energy {InPeriod(horizon, period)}";
    }

    private static bool IsFeasibleAlone(Horizon horizon, int index)
    {
        using var program = new LinearProgram();
        return Links.Alone(program, new(), horizon, ReserveHolders.Nobody, index).Links.Choices.TryMinimize(new LinearExpression()) is not null;
    }

    private static string? OfEnergy(Horizon horizon)
    {
        using var model = new MarketModel(horizon, ReserveHolders.Nobody);
        var (surplus, lack) = (Slack(model, -1), Slack(model, 1));
        if (model.Links!.Choices.TryMinimize(EarlyFirst([.. surplus.Zip(lack, (over, under) => over + under)]), Roughly) is not { } least)
        {
            return null;
        }

        IEnumerable<string> Named(int period, Func<Bid, double, bool> isCause) =>
            model.Periods[period].Offers.All.Where(offer => isCause(offer.Bid, least[offer.Energy])).Select(offer => offer.Bid.Id);
        if (Array.FindIndex(surplus, amount => least[amount] > Infeasibility.Visible) is >= 0 and int full)
        {
            string names = string.Join(", ", Named(full, (bid, energy) => bid.IsLinked && bid.Sells && energy > bid.LeastEnergy + Infeasibility.Visible));
            return $"{InPeriod(horizon, full)}, {(names == "" ? "must-run output" : $"the output of {names}")} is {Infeasibility.Megawatts(least[surplus[full]])} more than can be taken"
                + (names == "" ? "" : ", and ramps, minimum times or levels do not let it fall further");
        }

        return Array.FindLastIndex(lack, amount => least[amount] > Infeasibility.Visible) is >= 0 and int empty
            ? $"{string.Join(", ", Named(empty, (bid, energy) => bid.Store is not null && energy < -Infeasibility.Visible))} cannot reach its final_level "
                + $"{InPeriod(horizon, lack.Length - 1)}: there is too little energy to charge with"
            : null;
    }

    private static string? OfReserve(MarketModel model, Links links)
    {
        var needs = model.Periods.Select(period => period.Reserve).OfType<ReserveRequirement>().ToList();
        needs.ForEach(need => need.AllowShortfall());
        if (needs.Count == 0 || links.Choices.TryMinimize(EarlyFirst([.. needs.Select(need => need.Up.Shortfall + need.Down.Shortfall)]), Roughly) is not { } least)
        {
            return null;
        }

        return needs.Select((need, period) => need.Explain(least) is { } cause ? $"{InPeriod(model.Horizon, period)}, {cause}" : null).FirstOrDefault(cause => cause is not null);
    }

    /// <returns>By period: the MW that its buses are let off.</returns>
    private static LinearExpression[] Slack(MarketModel model, int sign) => Array.ConvertAll(model.Periods, period => Linear.Sum(period.Balance.Rows.Select(row =>
    {
        var slack = model.Program.AddVariable();
        row.Add(slack, sign);
        return slack;
    })));

    /// <summary>An early miss weighs more, so that it shows where it can no longer be put off.</summary>
    private static LinearExpression EarlyFirst(Linear[] byPeriod) => Linear.Sum(byPeriod.Select((miss, period) => (2 - (double)period / byPeriod.Length) * miss));
}
