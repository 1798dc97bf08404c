namespace Windfall.Markets.Studies;

/// <summary>The <c>simulation</c> section.</summary>
public sealed record SimulationSettings
{
    public int Scenarios { get; init; } = 1000;

    public long Seed { get; init; } = 1;

    /// <summary>By default all that the series hold from <see cref="FirstHour"/> on, or 1 without series.</summary>
    public int? Hours { get; init; }

    /// <summary>Where in the series the run starts, counted from 0. Earlier and later hours still serve as history.</summary>
    public int FirstHour { get; init; }

    /// <summary>When hour 0 of the series begins, if they have times. Days begin at midnight at this offset.</summary>
    public DateTimeOffset? SeriesStart { get; init; }

    /// <summary>Equilibrium: the share of its profit that a player must gain for it to move.</summary>
    public double Tolerance { get; init; } = 0.0001;

    /// <summary>Equilibrium: the most rounds of best responses.</summary>
    public int Rounds { get; init; } = 50;
}

public enum Distribution
{
    Normal,
    Beta,
    Uniform,
    Budget,
    Outcomes,
    History,
    Replay,
}

/// <summary>A listed outcome: MW by participant id. An id left out is at its forecast.</summary>
public sealed record ListedOutcome(double Probability, IReadOnlyDictionary<string, Hourly> Values);

/// <summary>The <c>uncertainty</c> section.</summary>
public sealed record UncertaintySettings
{
    /// <summary>By default <c>outcomes</c> if any are listed, else <c>normal</c>.</summary>
    public Distribution? Distribution { get; init; }

    public double Correlation { get; init; }

    /// <summary>In place of <see cref="Correlation"/>; rows and columns follow the order of the farms.</summary>
    public IReadOnlyList<IReadOnlyList<double>>? CorrelationMatrix { get; init; }

    public double Autocorrelation { get; init; }

    public IReadOnlyList<ListedOutcome> Outcomes { get; init; } = [];

    internal Distribution Effective => Distribution ?? (Outcomes.Count > 0 ? Studies.Distribution.Outcomes : Studies.Distribution.Normal);
}

public enum SettlementRule
{
    Linear,
    Activation,
}

public enum ImbalancePricing
{
    SinglePrice,
    DualPrice,
}

/// <summary>What activated energy truly costs a producer.</summary>
public enum ActivationCost
{
    /// <summary>What its offer curve says. Whatever its activation prices add to that is rent.</summary>
    Curve,

    /// <summary>Its activation prices.</summary>
    Offers,
}

/// <summary>The <c>settlement</c> section.</summary>
public sealed record SettlementSettings
{
    /// <summary>By default <c>activation</c> if any point of the study has a reserve requirement or a design that sets its own, else <c>linear</c>.</summary>
    public SettlementRule? Rule { get; init; }

    public double Slope { get; init; } = 0.1;

    public double Jump { get; init; }

    public ImbalancePricing Pricing { get; init; }

    public bool FreeBids { get; init; }

    public bool MakeWhole { get; init; }

    public ActivationCost ActivationCost { get; init; }
}
