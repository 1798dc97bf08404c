using Windfall.Markets.Designs.Deterministic;
using Windfall.Markets.Designs.LightRobust;
using Windfall.Markets.Designs.RiskAverse;
using Windfall.Markets.Designs.SlopedDemand;
using Windfall.Markets.Designs.TwoStage;
using Windfall.Markets.Designs.UncertainPays;

namespace Windfall.Markets.Designs;

/// <summary>The designs that come with Windfall.</summary>
internal static class BuiltInDesigns
{
    private static readonly string[] RequirementKeys = ["reserve_up", "reserve_down", "reserve_shortfall_price"];

    public static MarketDesign Auction { get; } = InSteps("auction", () => Deterministic.Auction.Clearer(), []) with { WalksMeritOrder = true, Effort = ClearingEffort.OneProgram };

    public static IReadOnlyList<MarketDesign> All { get; } =
    [
        Auction,
        InSteps("sequential", () => new Sequential(), RequirementKeys) with { Reserve = ReserveDemand.Requirement, Effort = ClearingEffort.OneProgram },
        InSteps("co-optimized", () => CoOptimized.Clearer(), RequirementKeys) with { Reserve = ReserveDemand.Requirement, Effort = ClearingEffort.OneProgram },
        LightRobust("light-robust", LightRobustReserve.None, []) with { WalksMeritOrder = true },
        LightRobust("light-robust-fixed", LightRobustReserve.Fixed, RequirementKeys) with { Reserve = ReserveDemand.Requirement },
        LightRobust("light-robust-variable", LightRobustReserve.Variable, ["reserve_shortfall_price"]) with { Reserve = ReserveDemand.Endogenous },
        LightRobust("light-robust-combined", LightRobustReserve.Combined, RequirementKeys) with { Reserve = ReserveDemand.Endogenous },
        InSteps("stochastic", () => new UnwithheldFirst(new StochasticClearer()), ["samples"]) with { Reserve = ReserveDemand.Endogenous, UsesOutcomes = true },
        InSteps("robust", () => new RobustClearer(), ["budget"]) with { Reserve = ReserveDemand.Endogenous, ReadsRanges = true, Effort = ClearingEffort.WorstCaseSearch },
        InSteps("uncertain-pays", () => new UncertainPaysClearer(), [.. RequirementKeys, "threshold", "threshold_up", "threshold_down", "epsilon", "cover_scale", "reserve_bids", "time_limit"])
            with { Reserve = ReserveDemand.Endogenous, SupportsNetwork = false, Effort = ClearingEffort.IntegerSearch },
        RiskAverse("risk-averse-joint", separate: false),
        RiskAverse("risk-averse-separate", separate: true),
    ];

    private static MarketDesign InSteps(string name, Func<IMarketClearer> create, string[] keys) => new(name, () => new SlopedDemandClearer(create())) { OwnKeys = keys };

    private static MarketDesign LightRobust(string name, LightRobustReserve reserve, string[] keys) =>
        InSteps(name, () => LightRobustDesign.Clearer(reserve), ["rho", "robustness", .. keys]) with { IsLightRobust = true };

    private static MarketDesign RiskAverse(string name, bool separate) => new(name, () => new UnwithheldFirst(new RiskAverseClearer(separate)))
    {
        Reserve = ReserveDemand.Endogenous,
        SupportsNetwork = false,
        UsesOutcomes = true,
        OwnKeys = ["samples", "premium", "risk_weight", "confidence", "ramp_use", "reserve_factor_conventional", "reserve_factor_wind", "band_low", "band_high", "down_share_min"],
    };
}
