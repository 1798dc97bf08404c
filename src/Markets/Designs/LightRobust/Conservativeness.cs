using System.Text.Json.Nodes;

namespace Windfall.Markets.Designs.LightRobust;

/// <summary>How much welfare a period may give up for robustness.</summary>
/// <param name="Nominal">The most welfare (z*).</param>
/// <param name="Span">What the least exposure costs: ρ_max × |z*|.</param>
internal readonly record struct Conservativeness(MarketHour Market, double Nominal, double Span)
{
    /// <summary>Welfare below which a difference is rounding error, as a share of 1000 + |z*|.</summary>
    public const double Rounding = 1e-12;

    private const string Cut = "market.rho is above rho_max, the most that robustness can cost, and was cut to it wherever that is so.";

    private const string Inelastic = "Inelastic demand is valued at market.value_of_lost_load, so welfare is huge and useful values of "
        + "market.rho are tiny. Prefer market.robustness, from 0 to 1.";

    /// <summary>ρ × |z*|, after ρ is cut to ρ_max.</summary>
    public double Budget => Market.Settings.Robustness * Span ?? Math.Min(Asked, Span);

    public IReadOnlyList<string> Warnings => WarningsFor(Market, IsCut);

    private double Asked => (Market.Settings.Rho ?? 0) * Math.Abs(Nominal);

    // Where z* is zero, rho_max is infinite or, if nothing is at stake, zero.
    private bool IsCut => Market.Settings.Rho > 0 && (Span == 0 || Asked > Span + Noise(Nominal));

    public static Conservativeness Between(MarketHour market, double nominal, double safest) =>
        new(market, Math.Abs(nominal) > Noise(0) ? nominal : 0, nominal - safest > Noise(nominal) ? nominal - safest : 0);

    public static IReadOnlyList<string> WarningsFor(MarketHour market, bool isCut) =>
        (isCut, market.Settings.Rho > 0 && market.Bids.Any(bid => bid.Inelastic)) switch
        {
            (true, true) => [Cut, Inelastic],
            (true, false) => [Cut],
            (false, true) => [Inelastic],
            _ => [],
        };

    /// <summary>Where z* is zero and robustness has a cost, no ρ reaches it, and ρ_max is null.</summary>
    public JsonObject Details(double exposure)
    {
        double? rhoMax = Span == 0 ? 0 : Nominal == 0 ? null : Span / Math.Abs(Nominal);
        double? rho = Market.Settings.Robustness is { } share ? share == 0 ? 0 : share * rhoMax : Math.Min(Market.Settings.Rho ?? 0, rhoMax ?? double.MaxValue);
        return new() { ["nominal_welfare"] = Nominal, ["rho"] = rho, ["rho_max"] = rhoMax, ["exposure"] = exposure };
    }

    private static double Noise(double welfare) => Rounding * (1000 + Math.Abs(welfare));
}
