using static System.FormattableString;

namespace Windfall.Markets.Studies;

/// <summary>The <c>market</c> section. Each design reads its own keys and ignores the rest.</summary>
public sealed record MarketSettings : IChecked
{
    [Key("How the day-ahead market clears.")]
    public required string Design { get; init; }

    [Key("What inelastic demand bids, and what shedding costs, per MWh.", Values.Positive)]
    public double ValueOfLostLoad { get; init; } = 4000;

    [Key("The cost per MWh of dumping a surplus in real time.", Values.NotNegative)]
    public double SurplusCost { get; init; } = 500;

    [Key("What units pay for each tonne that their fuel emits.", Values.NotNegative)]
    public Hourly CarbonPrice { get; init; } = Hourly.Zero;

    [Key("False ignores the lines.")]
    public bool Network { get; init; } = true;

    [Key("What the day-ahead market sees of the lines: all of them, borders between zones, or the lines that zones load.")]
    public MarketGrid Grid { get; init; }

    [Key("Zonal: a border that is not listed has this share of the capacity of the lines that cross it.", Values.Share)]
    public double BorderShare { get; init; } = 0.7;

    [Key("Flow-based: a line within a zone counts if two zones' factors on it differ by this much.", Values.NotNegative)]
    public double CriticalShare { get; init; } = 0.05;

    [Key("Flow-based: the share of a line's capacity that trade between zones may always use.", Values.Share)]
    public double MinMargin { get; init; } = 0.2;

    [Key("The fixed requirement for up reserve, in MW.", Values.NotNegative)]
    public Hourly ReserveUp { get; init; } = Hourly.Zero;

    [Key("The fixed requirement for down reserve, in MW.", Values.NotNegative)]
    public Hourly ReserveDown { get; init; } = Hourly.Zero;

    [Key("The price per MW at which a need for reserve may be missed. Default: it may not.", Values.NotNegative)]
    public double? ReserveShortfallPrice { get; init; }

    [Key("Energy offers and bids above it are cut to it, and MW whose true cost is above it are not offered. Default: none.")]
    public double? PriceCap { get; init; }

    [Key("With pay-as-bid each accepted energy offer is paid its own price, and buyers share that bill by the MWh.")]
    public PaymentRule Payment { get; init; }

    [Key("Screens the offers of conventional units, and cuts those that fail. Default: none.")]
    public MitigationSettings? Mitigation { get; init; }

    [Key("The hours that clear together, when anything links periods.", Values.Count, Limit = Limits.HorizonHours)]
    public int Horizon { get; init; } = 24;

    [Key("Further hours that clear with them, as far as the data goes, and are then thrown away.", Values.NotNegative)]
    public int Lookahead { get; init; }

    [Key("The optimality gap at which a search over whole numbers may stop, as a share of offer costs.", Values.Share)]
    public double Gap { get; init; } = 0.001;

    [Key("How linked periods are priced.")]
    public PricingRule Pricing { get; init; }

    [Key("Light robust: the share of nominal welfare that may be given up (ρ). Default 0.", Values.NotNegative)]
    public double? Rho { get; init; }

    [Key("Light robust: rho as a share of the largest useful rho, from 0 to 1. In place of rho.", Values.Share)]
    public double? Robustness { get; init; }

    [Key("Stochastic and risk-averse: outcomes to draw when none are listed.", Values.Count, Limit = Limits.Outcomes)]
    public int Samples { get; init; } = 50;

    [Key("Robust: how many farms may be at the end of their range at once (Γ). Default: all.", Values.NotNegative)]
    public double? Budget { get; init; }

    [Key("Uncertain-pays: the uncertainty from which an order must buy cover.", Values.NotNegative)]
    public double Threshold { get; init; } = 0.1;

    [Key("Uncertain-pays: the threshold for uncertainty_up. Default: threshold.", Values.NotNegative)]
    public double? ThresholdUp { get; init; }

    [Key("Uncertain-pays: the threshold for uncertainty_down. Default: threshold.", Values.NotNegative)]
    public double? ThresholdDown { get; init; }

    [Key("Uncertain-pays: how far cover bids above the dearest reserve offer.", Values.NotNegative)]
    public double Epsilon { get; init; } = 1;

    [Key("Uncertain-pays: cover per MW of expected imbalance.", Values.NotNegative)]
    public double CoverScale { get; init; } = 1;

    [Key("Uncertain-pays: orders to buy reserve.")]
    public IReadOnlyList<ReserveBid> ReserveBids { get; init; } = [];

    [Key("Uncertain-pays: seconds after which the search for an hour's optimum stops. Default: none.", Values.Positive)]
    public double? TimeLimit { get; init; }

    [Key("Risk-averse: the premium per MWh of scheduled wind.", Values.NotNegative)]
    public double Premium { get; init; }

    [Key("Risk-averse: the weight of CVaR (Ψ), from 0 to 1.", Values.Share)]
    public double RiskWeight { get; init; }

    [Key("Risk-averse: the level of CVaR (Θ), below 1.", Values.ShareBelowOne)]
    public double Confidence { get; init; } = 0.95;

    [Key("Risk-averse: how far energy uses up a unit's ramp (Λ), from 0 to 1.", Values.Share)]
    public double RampUse { get; init; }

    [Key("Risk-averse: reserve needed per MW of conventional energy.", Values.NotNegative)]
    public double ReserveFactorConventional { get; init; } = 0.02;

    [Key("Risk-averse: reserve needed per MW of wind energy.", Values.NotNegative)]
    public double ReserveFactorWind { get; init; } = 0.6;

    [Key("Risk-averse: the least up reserve as a share of the need.", Values.NotNegative)]
    public double BandLow { get; init; } = 0.9;

    [Key("Risk-averse: the most up reserve as a share of the need.", Values.NotNegative)]
    public double BandHigh { get; init; } = 1.1;

    [Key("Risk-averse: the least down reserve per MW of up reserve (B).", Values.Share)]
    public double DownShareMin { get; init; } = 0.5;

    void IChecked.Check(KeyPath path, Findings found)
    {
        found.Require(Rho is null || Robustness is null, path["robustness"], "give rho or robustness, not both; null removes a key");
        found.Require(Lookahead <= Limits.HorizonHours, path["lookahead"], Invariant($"must be at most {Limits.HorizonHours:N0}"));
        found.Require(!(BandLow > BandHigh && BandHigh >= 0), path["band_low"], Invariant($"is {BandLow}, above band_high ({BandHigh})"));
    }
}

public enum MarketGrid
{
    /// <summary>Every bus and line.</summary>
    Nodal,

    /// <summary>One price for each zone, and trade over each border up to its capacity.</summary>
    Zonal,

    /// <summary>The same zones, whose net positions are limited by the lines that they load.</summary>
    FlowBased,
}

public enum PaymentRule
{
    Uniform,
    PayAsBid,
}

public enum PricingRule
{
    /// <summary>The design's own, with every on/off choice fixed as cleared.</summary>
    Marginal,

    /// <summary>Those that leave the least total lost opportunity.</summary>
    ConvexHull,

    /// <summary>Europe's rule: the most welfare at which no accepted block is at a loss.</summary>
    NoLoss,
}

public enum ReserveProduct
{
    [Spelled("reserve_up")]
    ReserveUp,

    [Spelled("reserve_down")]
    ReserveDown,
}

/// <summary>An order to buy reserve under <c>uncertain-pays</c>.</summary>
public sealed record ReserveBid(
    [property: Key("The reserve that it buys.", Required = true)] ReserveProduct Product,
    [property: Key("The MW that it bids for.", Values.NotNegative, Required = true)] Hourly Quantity,
    [property: Key("The most that it pays per MW.", Required = true)] Hourly Price);
