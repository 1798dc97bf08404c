namespace Windfall.Markets.Designs.Deterministic;

/// <summary>Energy and a fixed reserve requirement together: problem (1) of Silva-Rodriguez, Sanjab, Fumagalli and Gibescu.</summary>
internal static class CoOptimized
{
    public static MarketDesign Design { get; } = MarketDesign.InSteps("co-optimized", () => Clearer(), MarketDesign.RequirementKeys) with
    {
        Pricings = [PricingRule.ConvexHull],
        Reserve = ReserveDemand.Requirement,
        PricedOutOffersAreIdle = true,
        Effort = ClearingEffort.OneProgram,
    };

    public static HorizonClearer Clearer(LpEngine engine = LpEngine.Glop) => new KeptClearer(ReserveHolders.Producers, engine, Formulate);

    private static Func<Clearing[]> Formulate(MarketModel model)
    {
        model.AddToEachPeriod(period => period.RequireReserve());
        var pricing = new MarginalPricing(model, new TieRule { MostTrade = true });
        return () => ConvexHullPrices.Apply(model.Horizon, pricing.Read(model.MaximizeWelfare()), buysReserve: true);
    }
}
