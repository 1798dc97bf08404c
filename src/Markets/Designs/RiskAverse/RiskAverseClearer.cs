using System.Text.Json.Nodes;

namespace Windfall.Markets.Designs.RiskAverse;

/// <summary>A solution of either risk-averse design.</summary>
/// <param name="EnergyCharge">What producers pay for each MW of reserve that their energy calls for.</param>
/// <param name="UpCharge">What they pay for each MW of up reserve, since it calls for down reserve.</param>
/// <param name="Residual">The largest violation of the design's optimality conditions.</param>
internal sealed record RiskAverseSolution(LpSolution Point, double UpPrice, double DownPrice, double Residual, double EnergyCharge = 0, double UpCharge = 0);

/// <summary>The designs <c>risk-averse-joint</c> (COM) and <c>risk-averse-separate</c> (EQM).</summary>
internal sealed class RiskAverseClearer(bool separate) : IMarketClearer
{
    private const double LargestResidual = 1e-5;

    public static MarketDesign[] Designs { get; } = [Describe("risk-averse-joint", separate: false), Describe("risk-averse-separate", separate: true)];

    public Clearing Clear(MarketHour market)
    {
        try
        {
            return Clear(market, mayCut: market.Outcomes.Count >= RiskByCuts.LeastOutcomes);
        }
        catch (ClearingException) when (market.Outcomes.Count >= RiskByCuts.LeastOutcomes)
        {
            // Only the whole program may say that a market cannot be cleared.
            return Clear(market, mayCut: false);
        }
    }

    public Clearing Clear(MarketHour market, bool mayCut)
    {
        using var program = new LinearProgram();
        var model = new RiskAverseModel(program, market, mayCut);
        var bands = new ReserveBands(model, market.Settings);
        var solution = bands.TryCoOptimize() ?? throw new ClearingException((separate ? "no equilibrium exists: " : "") + bands.WhyInfeasible());

        // Charges are all that the two designs differ by, so without them the joint solution is an equilibrium.
        if (separate && (solution.EnergyCharge != 0 || solution.UpCharge != 0))
        {
            bands.Lift();
            solution = new EquilibriumSearch(model, market.Settings).NearestTo(solution.Point[model.Offers.TotalUp])
                ?? throw new ClearingException(
                    "no equilibrium exists: at no reserve price does the firm choose reserve that lies within the bands for its own schedule. "
                    + "Widen the bands, lower the reserve factors or use risk-averse-joint");
        }

        return solution.Residual < LargestResidual
            ? Read(market, model, solution)
            : throw new ClearingException(FormattableString.Invariant(
                $"the solution misses its optimality conditions by {solution.Residual:G3}; look for prices or quantities of extreme size"));
    }

    public void Dispose()
    {
    }

    private static MarketDesign Describe(string name, bool separate) => new(name, () => new LimitsLast(new RiskAverseClearer(separate)))
    {
        Reserve = ReserveDemand.Endogenous,
        SupportsNetwork = false,
        UsesOutcomes = true,
        OwnKeys = ["samples", "premium", "risk_weight", "confidence", "ramp_use", "reserve_factor_conventional", "reserve_factor_wind", "band_low", "band_high", "down_share_min"],
        Check = (market, found) => CheckSlopes(name, market, found),
    };

    private static void CheckSlopes(string name, MarketCase market, Findings found)
    {
        foreach (var (place, (path, _)) in market.Rows.Where(row => row.Participant is Demand demand && demand.Slope.IsEverPositive()).Index())
        {
            found.Require(place == 0, path["slope"], $"under {name} at most one demand may have a slope");
            found.Require(market.Market.PriceCap is null, KeyPath.Root["market"]["price_cap"], $"{name} cannot cap the price of a demand that has a slope");
        }
    }

    private static Clearing Read(MarketHour market, RiskAverseModel model, RiskAverseSolution solution)
    {
        var point = solution.Point;
        var schedule = model.Offers.Read(point);
        double[] reserveCalledFor = [.. market.Bids.Select((bid, index) => model.FactorOf(bid) * schedule.Energy[index])];
        Levy[] levies = [new(solution.EnergyCharge, reserveCalledFor), new(solution.UpCharge, schedule.Up)];
        double[] charges = Array.ConvertAll(Levy.Bills(levies), Schedule.Tidy);
        var balancingPrices = model.Risk.Prices(point);
        var figures = new Figures(
            market.Settings,
            model.Welfare.At(point),
            point[model.Requirement],
            [.. model.Outcomes.Listed.Select(listed => model.Outcomes.IndexOf(listed) is { } index ? balancingPrices[index] : null)],
            solution.EnergyCharge,
            solution.UpCharge,
            charges.Sum(),
            solution.Residual);
        var clearing = model.DayAhead.Read(point, schedule) with
        {
            ReserveUpPrice = solution.UpPrice,
            ReserveDownPrice = solution.DownPrice,
            Charges = charges,
            Levies = levies,
            Premium = market.Settings.Premium,
            Details = figures.ToJson,
        };
        return solution.UpPrice > 0 && new ClearingAccounts(market, clearing).Unserved > PriceTraders.Nudge
            ? clearing with { Warnings = ["Demand goes unserved while reserve is scarce: the risk-averse designs schedule only energy for which units hold reserve within the bands."] }
            : clearing;
    }

    /// <summary>The details without the program, which a cached clearing must not keep alive.</summary>
    private sealed record Figures(
        MarketSettings Settings,
        double Welfare,
        double Requirement,
        (double Up, double Down)?[] BalancingPrices,
        double EnergyCharge,
        double UpCharge,
        double Charged,
        double Residual)
    {
        public JsonObject ToJson() => new()
        {
            ["risk_adjusted_welfare"] = Welfare,
            ["requirement"] = Requirement,
            ["reserve_charge"] = new JsonObject
            {
                ["conventional"] = Schedule.Tidy(EnergyCharge * Settings.ReserveFactorConventional),
                ["wind"] = Schedule.Tidy(EnergyCharge * Settings.ReserveFactorWind),
                ["reserve_up"] = UpCharge,
                ["total"] = Charged,
            },
            ["balancing_prices"] = new JsonArray([.. BalancingPrices.Select(prices => new JsonObject { ["up"] = prices?.Up, ["down"] = prices?.Down })]),
            ["residual"] = Residual,
        };
    }
}
