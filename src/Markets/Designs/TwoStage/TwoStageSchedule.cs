namespace Windfall.Markets.Designs.TwoStage;

/// <summary>Picks one schedule among the many optima that the stochastic and robust programs tend to have.</summary>
internal static class TwoStageSchedule
{
    /// <summary>The day-ahead model. A farm's up reserve is left out, since a redispatch already has all its output.</summary>
    public static MarketModel Model(Horizon horizon, Func<Bid, Bid> asScheduled, LpEngine engine = LpEngine.Glop) => new(
        horizon.Select(market => WeighedOutcomes.Rebid(market, bid => bid.Kind == ParticipantKind.Wind ? asScheduled(bid) with { ReserveUp = 0 } : bid)),
        ReserveHolders.Producers,
        engine);

    /// <summary>An optimum of the model's welfare, with the lowest day-ahead prices among its duals.</summary>
    public static LpSolution Solve(MarketModel model, PriceTraders prices)
    {
        var optimum = model.MaximizeWelfare();
        var priced = prices.Solve();
        return new(optimum.Objective, optimum.Values.ToArray(), priced.Duals.ToArray());
    }

    /// <summary>The schedule, flows and energy prices of an optimum, with reserve at the dearest accepted offer.</summary>
    /// <param name="mostWind">By period: what the best outcome brings. More is scheduled only where that is strictly better.</param>
    /// <returns>Also the optimum that the ties were broken towards.</returns>
    public static (Clearing[] Clearings, LpSolution Shared) Read(Horizon horizon, MarketModel model, LpSolution optimum, double[]? mostWind = null)
    {
        var shared = BreakTies(model, optimum, mostWind ?? Array.ConvertAll(model.Periods, _ => double.PositiveInfinity));
        Clearing ReadPeriod(int period, LpSolution solution, Movable? movable) => Read(horizon.Periods[period], model.Periods[period], optimum, solution, movable);
        var clearings = model.Links is { } links
            ? new LinkedTies(model, links, Optimality.Pair(model.Program, shared, shared), new TieRule { Farms = FarmTies.Apart, ActivationMatters = true }).Read(ReadPeriod)
            : [.. model.Periods.Select((_, period) => ReadPeriod(period, shared, null))];
        var room = new LinkedRoom(horizon, clearings);
        return ([.. clearings.Select((_, period) => WithFreeReserve(room, period))], shared);
    }

    /// <summary>Adds a linked horizon's totals of the figures whose names begin alike. Its start and no-load costs belong to no period's.</summary>
    public static Clearing[] WithTotals(Horizon horizon, Clearing[] clearings, string prefix) =>
        HorizonDetails.Add(horizon, clearings, [$"{prefix}_balancing_cost", $"{prefix}_welfare", $"{prefix}_cost"], details =>
        {
            double commitment = new HorizonAccounts(horizon, clearings).CommitmentCosts.Sum(costs => costs.Sum());
            details[$"{prefix}_welfare"] = (double)details[$"{prefix}_welfare"]! - commitment;
            details[$"{prefix}_cost"] = (double)details[$"{prefix}_cost"]! + commitment;
        });

    private static Clearing Read(MarketHour market, PeriodModel model, LpSolution optimum, LpSolution shared, Movable? movable)
    {
        var schedule = (movable ?? new([.. market.Bids], [])).Share(
            model.Offers.Read(shared), (bids, amounts) => TieRule.ShareEnergy(bids, amounts, bid => bid.Kind == ParticipantKind.Conventional));
        double[] flows = WindShares.Apply(model.Market, schedule) ?? model.Network.Read(shared);
        return schedule.At(model.Balance.Prices(optimum), flows);
    }

    /// <summary>Energy, reserve and balancing costs, with unserved demand at the value of lost load.</summary>
    public static double TotalCost(ClearingAccounts accounts, double balancingCost) =>
        accounts.EnergyCost + accounts.ReserveCost + balancingCost + accounts.Unserved * accounts.Market.Settings.ValueOfLostLoad;

    private static LpSolution BreakTies(MarketModel model, LpSolution optimum, double[] mostWind)
    {
        using var scope = model.Program.Temporarily();
        model.Program.KeepOptimal(model.Welfare, optimum);
        model.Links?.Choices.KeepDirections(optimum);
        var wind = model.Periods.Zip(mostWind, (period, most) => (Total: Linear.Sum(period.Offers.Farms.Select(farm => farm.Energy)), Most: most)).ToList();
        if (wind.Exists(period => optimum[period.Total] > period.Most + Infeasibility.Visible))
        {
            var beyond = new LinearExpression();
            foreach (var (total, most) in wind)
            {
                var more = model.Program.AddVariable();
                model.Program.AddAtMost(total - more, most);
                beyond.Add(more);
            }

            if (model.Program.TryMinimize(beyond) is { } least)
            {
                model.Program.KeepOptimal(beyond, least);
                optimum = least;
            }
        }

        return ShareTies(model, optimum, wind.ConvertAll(period => period with { Most = Math.Max(period.Most, optimum[period.Total]) }));
    }

    // Whether these can be swapped depends on lines and outcomes, so the program decides how far they share.
    private static LpSolution ShareTies(MarketModel model, LpSolution optimum, List<(LinearExpression Total, double Most)> wind)
    {
        var ties = model.Periods.SelectMany(period => TiesAmong(period.Offers.All)).ToList();
        if (ties.All(tie => tie.All(amount => Math.Abs(optimum[amount] - optimum[tie[0]] / tie[0].Upper * amount.Upper) < Schedule.Noise)))
        {
            return optimum;
        }

        Row[] totals = [.. ties.Select(Linear.Sum).Select(total => model.Program.AddEqual(total, optimum[total])), .. wind.Select(period => model.Program.AddAtMost(period.Total, period.Most))];
        var shared = EvenShares.Raise(model.Program, ties.SelectMany(tie => tie));
        Array.ForEach(totals, total => total.Relax());
        return shared ?? optimum;
    }

    private static IEnumerable<Variable[]> TiesAmong(IReadOnlyList<Offer> offers) =>
    [
        .. Tied(offers.Select(offer => (offer.Up, (offer.Bid.ReserveUpPrice, offer.Bid.ActivationUpPrice)))),
        .. Tied(offers.Select(offer => (offer.Down, (offer.Bid.ReserveDownPrice, offer.Bid.ActivationDownPrice)))),
        .. Tied(offers.Where(offer => offer.Bid.Kind == ParticipantKind.Demand)
            .SelectMany(offer => offer.Steps.Select((step, index) => ((Variable?)step, ((double)offer.Bid.Bus, offer.Bid.PriceOf(index)))))),
    ];

    private static IEnumerable<Variable[]> Tied(IEnumerable<(Variable? Amount, (double, double) Terms)> offers) => offers
        .GroupBy(offer => offer.Terms, offer => offer.Amount)
        .Select(tie => tie.OfType<Variable>().Where(amount => amount.Lower < amount.Upper).ToArray())
        .Where(tie => tie.Length > 1);

    private static Clearing WithFreeReserve(LinkedRoom room, int period)
    {
        var (bids, clearing) = (room.Horizon.Periods[period].Bids, room.Clearings[period]);
        double[] up = [.. bids.Select((bid, index) => bid.ReserveUpPrice == 0 ? Schedule.Tidy(Math.Clamp(room.Of(period, index).Up, 0, bid.ReserveUp)) : clearing.ReserveUp[index])];
        double[] down = [.. bids.Select((bid, index) => bid.ReserveDownPrice == 0 ? Schedule.Tidy(Math.Clamp(room.Of(period, index).Down, 0, bid.ReserveDown)) : clearing.ReserveDown[index])];
        return clearing with
        {
            ReserveUp = up,
            ReserveDown = down,
            ReserveUpPrice = Schedule.DearestHeld(bids, ReserveProduct.ReserveUp, up),
            ReserveDownPrice = Schedule.DearestHeld(bids, ReserveProduct.ReserveDown, down),
        };
    }
}
