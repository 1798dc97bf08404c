using Windfall.Markets.Designs.Deterministic;
using Windfall.Markets.Designs.LightRobust;
using Windfall.Markets.Designs.RiskAverse;
using Windfall.Markets.Designs.TwoStage;
using Windfall.Markets.Designs.UncertainPays;

namespace Windfall.Markets.Designs;

/// <summary>The designs that come with Windfall.</summary>
internal static class BuiltInDesigns
{
    public static IReadOnlyList<MarketDesign> All { get; } =
    [
        new("auction", () => Auction.Clearer()) { WalksMeritOrder = true, Effort = ClearingEffort.OneProgram },
        new("sequential", () => new Sequential()) { Reserve = ReserveDemand.Requirement, Effort = ClearingEffort.OneProgram },
        new("co-optimized", () => CoOptimized.Clearer()) { Reserve = ReserveDemand.Requirement, Effort = ClearingEffort.OneProgram },
        new("light-robust", () => LightRobustDesign.Clearer(LightRobustReserve.None)) { IsLightRobust = true, WalksMeritOrder = true },
        new("light-robust-fixed", () => LightRobustDesign.Clearer(LightRobustReserve.Fixed)) { Reserve = ReserveDemand.Requirement, IsLightRobust = true },
        new("light-robust-variable", () => LightRobustDesign.Clearer(LightRobustReserve.Variable)) { Reserve = ReserveDemand.Endogenous, IsLightRobust = true },
        new("light-robust-combined", () => LightRobustDesign.Clearer(LightRobustReserve.Combined)) { Reserve = ReserveDemand.Endogenous, IsLightRobust = true },
        new("stochastic", () => new UnwithheldFirst(new StochasticClearer())) { Reserve = ReserveDemand.Endogenous, UsesOutcomes = true },
        new("robust", () => new RobustClearer()) { Reserve = ReserveDemand.Endogenous, ReadsRanges = true, Effort = ClearingEffort.WorstCaseSearch },
        new("uncertain-pays", () => new UncertainPaysClearer()) { Reserve = ReserveDemand.Endogenous, SupportsNetwork = false, Effort = ClearingEffort.IntegerSearch },
        RiskAverse("risk-averse-joint", separate: false),
        RiskAverse("risk-averse-separate", separate: true),
    ];

    private static MarketDesign RiskAverse(string name, bool separate) =>
        new(name, () => new UnwithheldFirst(new RiskAverseClearer(separate))) { Reserve = ReserveDemand.Endogenous, SupportsNetwork = false, UsesOutcomes = true };
}
