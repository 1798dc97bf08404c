namespace Windfall.Markets.Designs;

/// <summary>The designs that come with Windfall.</summary>
internal static class BuiltInDesigns
{
    public static IReadOnlyList<MarketDesign> All { get; } =
    [
        Auction.Design,
        Sequential.Design,
        CoOptimized.Design,
        .. LightRobustDesign.Designs,
        StochasticClearer.Design,
        RobustClearer.Design,
        UncertainPaysClearer.Design,
        .. RiskAverseClearer.Designs,
    ];
}
