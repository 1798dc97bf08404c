namespace Windfall.Markets.Designs.Pricing;

/// <summary>
/// The prices that leave the least total lost opportunity (Gribik, Hogan and Pope, 2007), by column generation. They are the
/// duals of a market in which participants mix their own plans, and are exact once nobody has a better plan at them.
/// </summary>
internal static class ConvexHullPrices
{
    private const int MostRounds = 2000;
    private const string StoppedShort = "The search for convex hull prices ran out of work, so other prices may leave less lost opportunity. Try a shorter market.horizon.";

    /// <summary>The same schedule at convex hull prices, if the market asks for them.</summary>
    /// <param name="cleared">At marginal prices, lookahead included.</param>
    public static Clearing[] Apply(Horizon horizon, Clearing[] cleared, bool buysReserve)
    {
        if (horizon.Settings.Pricing != PricingRule.ConvexHull)
        {
            return cleared;
        }

        var free = horizon with { Lookahead = 0, Earlier = null };
        var whole = free.Select(
            market => Products.Only(market, buysReserve && market.RequiredUp > 0, buysReserve && market.RequiredDown > 0));
        var bids = horizon.Periods[0].Bids;
        SelfScheduler[] choosers =
        [
            .. SelfScheduler.Families(bids).Where(family => bids[family[0]] is { Unit.IsCommitted: true } or { Store: not null } or { Block: not null })
                .Select(family => new SelfScheduler(whole, family)),
        ];
        try
        {
            return Search(whole, cleared, choosers, buysReserve);
        }
        finally
        {
            Array.ForEach(choosers, chooser => chooser.Dispose());
        }
    }

    private static Clearing[] Search(Horizon horizon, Clearing[] cleared, SelfScheduler[] choosers, bool buysReserve)
    {
        var accounts = new HorizonAccounts(horizon, cleared);
        double[] centre = Products.PricesOf(cleared);
        var first = Array.ConvertAll(choosers, chooser => (Cleared: chooser.Cleared(cleared, accounts), Best: chooser.Best(centre)));
        if (!Array.Exists(first, plans => Gains(plans.Best, centre, plans.Cleared.Profit(centre))))
        {
            return cleared;
        }

        using var hull = new HullModel(horizon, Array.ConvertAll(choosers, chooser => chooser.Bids), buysReserve);
        foreach (var (family, plans) in first.Index())
        {
            hull.Add(family, plans.Cleared);
            hull.Add(family, plans.Best);
        }

        // What all could earn on their own, which differs from the total lost opportunity by a constant.
        double least = hull.Solve(centre, 0).Welfare;
        double reach = 0.1 * Math.Max(cleared.Select(clearing => Math.Abs(clearing.EnergyPrices[0])).Order().ElementAt(cleared.Length / 2), 10);
        for (int round = 0; round < MostRounds; round++)
        {
            var optimum = hull.Solve(centre, reach);
            var (total, isNew) = (optimum.Welfare, false);
            foreach (var (family, chooser) in choosers.Index())
            {
                var best = chooser.Best(optimum.Prices);
                total += best.Profit(optimum.Prices) - optimum.Profits[family];
                isNew |= Gains(best, optimum.Prices, optimum.Profits[family]) && hull.Add(family, best);
            }

            if (!isNew && !optimum.IsHeldBack)
            {
                // A sloped demand needs fine steps where it ends in this market too.
                return [.. Reprice(horizon, cleared, optimum.Prices).Select((clearing, period) =>
                    horizon.Periods[period].Bids.HasSteppedDemand() ? clearing with { Yardsticks = [.. clearing.Yardsticks, optimum.EnergyIn(period)] } : clearing)];
            }

            if (total < least || !isNew)
            {
                (centre, least, reach) = (optimum.Prices, total, isNew ? reach : 4 * reach);
            }
        }

        return [.. Reprice(horizon, cleared, centre).Select(clearing => clearing with { Warnings = [.. clearing.Warnings, StoppedShort] })];
    }

    private static bool Gains(Plan plan, double[] prices, double known) => plan.Profit(prices) - known > 1e-7 + 1e-10 * Math.Abs(plan.Worth);

    private static IEnumerable<Clearing> Reprice(Horizon horizon, Clearing[] cleared, double[] prices) => cleared.Select((clearing, period) => Products.Of(horizon).Reprice(clearing, period, prices));
}
