namespace Windfall.Markets.Designs;

/// <summary>
/// Clears hours one after another, on one thread at a time. It may keep models between calls, and is replaced at
/// points that depend on the study alone, so what it remembers never makes two runs differ.
/// </summary>
public interface IMarketClearer : IDisposable
{
    /// <exception cref="ClearingException">The hour cannot be cleared.</exception>
    Clearing Clear(MarketHour market);
}

/// <summary>What makes a design buy reserve.</summary>
public enum ReserveDemand
{
    None,

    /// <summary>Only the fixed requirement.</summary>
    Requirement,

    /// <summary>The design decides how much it needs.</summary>
    Endogenous,
}

/// <summary>Roughly what one clearing takes, for cutting a study into batches.</summary>
internal enum ClearingEffort
{
    /// <summary>A few linear programs, or one with a redispatch for each outcome.</summary>
    Usual,
    OneProgram,
    WorstCaseSearch,
    IntegerSearch,
}

/// <summary>A market design: its name in <c>market.design</c>, how to clear it, and what it needs.</summary>
public sealed record MarketDesign(string Name, Func<IMarketClearer> CreateClearer)
{
    public ReserveDemand Reserve { get; init; }

    public bool SupportsNetwork { get; init; } = true;

    /// <summary>Whether it reads <see cref="MarketHour.Outcomes"/>, and schedules wind up to its capacity.</summary>
    public bool UsesOutcomes { get; init; }

    /// <summary>Whether a farm's schedule follows its declared downward range.</summary>
    internal bool IsLightRobust { get; init; }

    /// <summary>Whether declaring another downward range can change its clearing.</summary>
    internal bool ReadsRanges
    {
        get => field || IsLightRobust;
        init;
    }

    /// <summary>Whether it needs no solver on one node.</summary>
    internal bool WalksMeritOrder { get; init; }

    /// <summary>Whether it is one linear program for welfare, in which an offer above the price at its bus plays no part.</summary>
    internal bool PricedOutOffersAreIdle { get; init; }

    internal ClearingEffort Effort { get; init; }

    /// <summary>The keys of the <c>market</c> section that it reads and some other design does not. Null if that is not known.</summary>
    internal IReadOnlyList<string>? OwnKeys { get; init; }

    /// <summary>Whether it clears ramps, commitment, stores and blocks.</summary>
    internal bool LinksPeriods { get; init; }

    /// <summary>The rules that it offers beside <see cref="PricingRule.Marginal"/>.</summary>
    internal PricingRule[] Pricings { get; init; } = [];

    /// <summary>Reports what it cannot clear in a case.</summary>
    internal Action<MarketCase, Findings>? Check { get; init; }

    internal static string[] RequirementKeys { get; } = ["reserve_up", "reserve_down", "reserve_shortfall_price"];

    /// <summary>Whether there is a reserve requirement that it reads, or it sets its own.</summary>
    internal bool WantsReserve(MarketSettings market) => Reserve == ReserveDemand.Endogenous
        || (Reserve == ReserveDemand.Requirement && (market.ReserveUp.IsEverPositive() || market.ReserveDown.IsEverPositive()));

    /// <summary>A design whose clearer knows only curves of steps.</summary>
    internal static MarketDesign InSteps(string name, Func<IMarketClearer> create, params string[] ownKeys) =>
        new(name, () => new SlopedDemandClearer(HorizonClearer.Of(create()))) { OwnKeys = ownKeys, LinksPeriods = true };
}
