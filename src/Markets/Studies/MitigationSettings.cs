namespace Windfall.Markets.Studies;

public enum MitigationTest
{
    /// <summary>Every unit fails.</summary>
    Always,

    /// <summary>A unit fails if demand, or a full line, cannot do without its owner and the largest others.</summary>
    Pivotal,

    /// <summary>A unit fails if its offer lies far above its cost, and such offers raise the price at its bus by much.</summary>
    ConductAndImpact,
}

/// <summary>The <c>market.mitigation</c> section: which units' offers are cut, and how far. A unit's reference is its true cost.</summary>
public sealed record MitigationSettings
{
    [Key("Which units fail.")]
    public required MitigationTest Test { get; init; }

    [Key("A failed offer is cut to its reference plus this share of the reference's size.", Values.NotNegative)]
    public double Adder { get; init; } = 0.1;

    [Key("Whether a unit that fails must also offer the MW that it withheld, which then count as on offer in the tests.")]
    public bool MustOffer { get; init; }

    [Key("Pivotal: how many players are taken away together.", Values.Count)]
    public int Suppliers { get; init; } = 3;

    [Key("Conduct: the most per MWh by which an offer may exceed its reference.", Values.NotNegative)]
    public double Conduct { get; init; } = 100;

    [Key("Conduct: the same as a share of the reference's size. The lesser counts.", Values.NotNegative)]
    public double ConductShare { get; init; } = 3;

    [Key("Impact: the most per MWh by which offers that fail conduct may raise a price.", Values.NotNegative)]
    public double Impact { get; init; } = 100;

    [Key("Impact: the same as a share of the size of the price without them. The lesser counts.", Values.NotNegative)]
    public double ImpactShare { get; init; } = 2;

    internal double ConductLimit(double reference) => reference + Math.Min(Conduct, ConductShare * Math.Abs(reference));

    /// <param name="price">With the offers that fail conduct at their references.</param>
    internal double ImpactLimit(double price) => price + Math.Min(Impact, ImpactShare * Math.Abs(price));
}
