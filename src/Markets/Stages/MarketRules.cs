namespace Windfall.Markets.Stages;

internal static class MarketRules
{
    /// <summary>A design within a case's cap and mitigation, on the grid that its market sees.</summary>
    public static HorizonClearer Around(MarketDesign design, PreparedCase prepared)
    {
        var market = prepared.Source.Market;
        HorizonClearer WithinCap() => market.PriceCap is null ? HorizonClearer.Of(design) : new CappedClearer(design);

        var clearer = market.Mitigation is { } mitigation ? new MitigatedClearer(prepared, mitigation, WithinCap) : WithinCap();
        bool isZonal = prepared.Source.Redispatches;
        if (isZonal ? prepared.Zones.Links.Length > 0 : prepared.NetworkAt(0).HasLinks)
        {
            clearer = new LinkFlowClearer(clearer);
        }

        return isZonal ? new ZonalClearer(prepared, clearer) : clearer;
    }
}
