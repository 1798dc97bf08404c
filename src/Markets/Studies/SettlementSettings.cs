namespace Windfall.Markets.Studies;

public enum SettlementRule
{
    Linear,
    Activation,
}

public enum ImbalancePricing
{
    [Spelled("single")]
    SinglePrice,

    [Spelled("dual")]
    DualPrice,
}

/// <summary>Whose imbalance dual pricing looks at.</summary>
public enum Netting
{
    Participant,
    Owner,
}

/// <summary>What activated energy truly costs a producer.</summary>
public enum ActivationCost
{
    /// <summary>What its offer curve says. Whatever its activation prices add to that is rent.</summary>
    Curve,

    /// <summary>Its activation prices.</summary>
    Offers,
}

/// <summary>Where the energy comes from that a store gives or takes in real time.</summary>
public enum StoreLevelRule
{
    /// <summary>It is made good outside the model, and the level stays as scheduled.</summary>
    Outside,

    /// <summary>From its level, which limits it.</summary>
    Tracked,
}

/// <summary>What is added to imbalance prices while little up reserve is left.</summary>
public sealed record ScarcityStep(
    [property: Key("The MW of up reserve below which it applies.", Values.NotNegative, Required = true)] double Reserve,
    [property: Key("What it adds, per MWh.", Values.NotNegative, Required = true)] double Price);

/// <summary>The <c>settlement</c> section.</summary>
public sealed record SettlementSettings
{
    [Key("How imbalance is priced. Default: activation if any point has a reserve requirement or a design that sets its own, else linear.")]
    public SettlementRule? Rule { get; init; }

    [Key("Linear: how far the price moves per MW of system imbalance.", Values.NotNegative)]
    public double Slope { get; init; } = 0.1;

    [Key("Linear: the gap between the short and the long price at no imbalance.", Values.NotNegative)]
    public double Jump { get; init; }

    [Key("With dual, an imbalance that helps the system gets the day-ahead price, and none fares better than that.")]
    public ImbalancePricing Pricing { get; init; }

    [Key("With owner, dual pricing looks at the sign of an owner's net imbalance.")]
    public Netting Netting { get; init; }

    [Key("Activation: also use offered reserve that was not bought.")]
    public bool FreeBids { get; init; }

    [Key("Pay producers what their day-ahead revenue falls short of their offers.")]
    public bool MakeWhole { get; init; }

    [Key("What activated energy truly costs: the offer curve, so that activation prices above it are rent, or those prices.")]
    public ActivationCost ActivationCost { get; init; }

    [Key("The deviation, in MW, of the error in the imbalance that the TSO publishes for participants to react to.", Values.NotNegative)]
    public double SignalSd { get; init; }

    [Key("With tracked, activation changes a store's level, and the level limits it. A store that reacts is always tracked.")]
    public StoreLevelRule StoreLevels { get; init; }

    [Key("Activation: while the up reserve that is left is below an entry's, the highest such price is added to imbalance prices.",
        Limit = Limits.Steps)]
    public IReadOnlyList<ScarcityStep> Scarcity { get; init; } = [];
}
