namespace Windfall.Markets.Designs.Deterministic;

/// <summary>Energy only, for the most welfare: (1)-(6) of Silva-Rodriguez et al., PSCC 2022.</summary>
internal static class Auction
{
    public static MarketDesign Design { get; } = MarketDesign.InSteps("auction", () => Clearer()) with
    {
        Pricings = [PricingRule.ConvexHull, PricingRule.NoLoss],
        WalksMeritOrder = true,
        PricedOutOffersAreIdle = true,
        Effort = ClearingEffort.OneProgram,
    };

    public static HorizonClearer Clearer(LpEngine engine = LpEngine.Glop) =>
        MeritOrderClearer.Before(new KeptClearer(ReserveHolders.Nobody, engine, Formulate), lightRobust: false, engine);

    private static Func<Clearing[]> Formulate(MarketModel model)
    {
        var pricing = new MarginalPricing(model, new TieRule { MostTrade = true });
        return model is { Horizon.Settings.Pricing: PricingRule.NoLoss, Links: { Blocks.Length: > 0 } links }
            ? new NoLossRule(model, links, pricing).Clear
            : () => ConvexHullPrices.Apply(model.Horizon, pricing.Read(model.MaximizeWelfare()), buysReserve: false);
    }
}
