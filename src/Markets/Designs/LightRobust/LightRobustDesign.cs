using System.Text.Json.Nodes;

namespace Windfall.Markets.Designs.LightRobust;

internal enum LightRobustReserve
{
    /// <summary>Energy only: (7)-(20) of Silva-Rodriguez et al., PSCC 2022.</summary>
    None,

    /// <summary>The fixed requirement: LRF1 of Silva-Rodriguez, Sanjab, Fumagalli and Gibescu.</summary>
    Fixed,

    /// <summary>What the farms' ranges call for: LRF2.</summary>
    Variable,

    /// <summary>Both: LRF3.</summary>
    Combined,
}

/// <summary>Gives up a share of welfare to rely less on wind, then prices the schedule with the robust decisions frozen.</summary>
internal sealed class LightRobustDesign
{
    /// <summary>MW of further reserve whose cost is the price, where no requirement gives one.</summary>
    private const double MoreReserve = 0.001;

    private readonly LightRobustReserve _kind;
    private readonly MarketModel _model;
    private readonly Exposure[] _exposures;
    private readonly Linear _exposure;
    private readonly AnticipatedActivation[]? _activations;
    private readonly LinearExpression _activationCost = new();
    private readonly MarginalPricing _pricing;
    private readonly LightRobustSearch _search;
    private readonly Problem _frozen, _moreUp, _moreDown;

    private LightRobustDesign(MarketModel model, LightRobustReserve kind)
    {
        bool anticipates = kind is LightRobustReserve.Variable or LightRobustReserve.Combined;
        (_model, _kind) = (model, kind);
        _exposures = model.AddToEachPeriod(period => new Exposure(period));
        _exposure = Linear.Sum(_exposures.Select(exposure => exposure.Total));
        if (anticipates)
        {
            _activations = [.. model.Periods.Zip(_exposures, (period, exposure) =>
                model.Add(new AnticipatedActivation(period, exposure.Total, holdsMore: kind == LightRobustReserve.Combined, _activationCost)))];
        }
        else if (kind == LightRobustReserve.Fixed)
        {
            model.AddToEachPeriod(period => period.RequireReserve());
        }

        _pricing = new MarginalPricing(model, new TieRule { Farms = anticipates ? FarmTies.Apart : FarmTies.AssuredFirst, ActivationMatters = anticipates, MostTrade = true });
        _search = new LightRobustSearch(model, _exposures, _exposure, goal: anticipates ? _activationCost : _exposure);
        (_frozen, _moreUp, _moreDown) = (new Problem(model.Program), new Problem(model.Program), new Problem(model.Program));
    }

    public static MarketDesign[] Designs { get; } =
    [
        Describe("light-robust", LightRobustReserve.None, []) with { WalksMeritOrder = true },
        Describe("light-robust-fixed", LightRobustReserve.Fixed, MarketDesign.RequirementKeys) with { Reserve = ReserveDemand.Requirement },
        Describe("light-robust-variable", LightRobustReserve.Variable, ["reserve_shortfall_price"]) with { Reserve = ReserveDemand.Endogenous },
        Describe("light-robust-combined", LightRobustReserve.Combined, MarketDesign.RequirementKeys) with { Reserve = ReserveDemand.Endogenous },
    ];

    public static HorizonClearer Clearer(LightRobustReserve kind, LpEngine engine = LpEngine.Glop)
    {
        var clearer = new KeptClearer(kind == LightRobustReserve.None ? ReserveHolders.Nobody : ReserveHolders.Producers, engine, model => new LightRobustDesign(model, kind).Clear);
        return kind == LightRobustReserve.None ? MeritOrderClearer.Before(clearer, lightRobust: true, engine) : clearer;
    }

    private static MarketDesign Describe(string name, LightRobustReserve kind, string[] keys) =>
        MarketDesign.InSteps(name, () => Clearer(kind), ["rho", "robustness", .. keys]) with { IsLightRobust = true };

    private Clearing[] Clear()
    {
        var (rho, chosen, yardsticks) = _search.Run() ?? throw Infeasible();
        var linked = _pricing.TiesOf(chosen);
        var byBus = linked is not null && _kind == LightRobustReserve.Variable ? _pricing.ShareByBus(linked) : null;
        using var scope = _model.Program.Temporarily();
        var (shared, clearings) = (new Schedule?[_exposures.Length], new Clearing[_exposures.Length]);
        for (int period = 0; period < shared.Length; period++)
        {
            shared[period] = Freeze(period, chosen, byBus?[period]);
        }

        _pricing.Traders.Open();
        var priced = _frozen.Maximize(_model.Welfare);
        var together = linked is null ? null : _pricing.Read(linked, priced);
        for (int period = 0; period < clearings.Length; period++)
        {
            var (reserve, energy) = (_model.Periods[period].Reserve, together?[period] ?? _pricing.Read(period, chosen, priced, shared[period]));
            var clearing = energy with
            {
                ReserveUpPrice = ReservePrice(period, ReserveProduct.ReserveUp, priced, energy.ReserveUp, _moreUp),
                ReserveDownPrice = ReservePrice(period, ReserveProduct.ReserveDown, priced, energy.ReserveDown, _moreDown),
                Details = Details(rho with { Market = _model.Horizon.Periods[period] }, period, chosen, energy),
                Warnings = energy.Warnings.Count == 0 ? rho.Warnings : [.. energy.Warnings, .. rho.Warnings],
                Yardsticks = yardsticks?[period] ?? [],
            };
            clearings[period] = reserve?.Shortfall(chosen).ReportIn(clearing, _model.Horizon.Settings) ?? clearing;
        }

        return linked is null ? clearings : WithTotals(_model.Horizon, clearings, rho);
    }

    private static Clearing[] WithTotals(Horizon horizon, Clearing[] clearings, Conservativeness rho) =>
        HorizonDetails.Add(horizon, clearings, ["exposure", "full_activation_cost", "anticipated_activation_cost"], details =>
        {
            var whole = rho.Details(exposure: 0);
            (details["nominal_welfare"], details["rho"], details["rho_max"]) = (rho.Nominal * horizon.PeriodLength.Hours, (double?)whole["rho"], (double?)whole["rho_max"]);
        });

    /// <summary>Fixes s, u, d and the farms' headroom.</summary>
    /// <param name="byBus">The period's schedule, if it has been shared out with the periods that it is linked to.</param>
    /// <returns>The period's schedule, if it had to be shared out for that.</returns>
    private Schedule? Freeze(int period, LpSolution chosen, Clearing? byBus)
    {
        var (exposure, activation) = (_exposures[period], _activations?[period]);
        var shared = byBus is not null ? Schedule.Of(byBus) : _kind == LightRobustReserve.Variable ? _pricing.Share(period, chosen) : null;
        if (shared is null || Math.Abs(exposure.TotalIn(shared) - chosen[exposure.Total]) > Schedule.Noise)
        {
            exposure.Freeze(chosen);
            activation?.Freeze(chosen);
        }
        else
        {
            // Otherwise the solver's choice among equal offers would say whose room is still free to set the prices.
            exposure.Freeze(shared);
            activation!.Freeze(shared);
        }

        return shared;
    }

    /// <summary>With activations frozen and nothing required beyond them, the dual has no lower bound, so more reserve is priced instead.</summary>
    private double ReservePrice(int period, ReserveProduct product, LpSolution priced, double[] held, Problem withMore)
    {
        if (_model.Periods[period].Reserve?[product] is not { } requirement)
        {
            return 0;
        }

        if (_activations is null || requirement.Required > 0)
        {
            return requirement.Price(priced);
        }

        requirement.Row.Fix(MoreReserve);
        var more = withMore.TryMaximize(_model.Welfare);
        requirement.Row.Fix(0);
        return more is null ? Schedule.DearestHeld(_model.Horizon.Periods[period].Bids, product, held) : Schedule.Tidy(-more.Dual(requirement.Row));
    }

    private Func<JsonObject> Details(Conservativeness rho, int period, LpSolution chosen, Clearing cleared)
    {
        // Clearings are cached, so the function must hold figures rather than the model.
        bool isLinked = _model.Links is not null;
        double exposure = Schedule.Tidy(chosen[isLinked ? _exposures[period].Total : _exposure]);
        double? anticipated = _activations is null || isLinked ? _activations?[period].Cost(chosen) : chosen[_activationCost] - _activations.Sum(each => each.CostOfUncovered(chosen));
        bool hasReserve = _kind != LightRobustReserve.None;
        return () =>
        {
            var details = rho.Details(exposure);
            if (isLinked)
            {
                details.Remove("nominal_welfare");
            }

            if (hasReserve)
            {
                details["full_activation_cost"] = rho.Market.Bids
                    .Select((bid, index) => cleared.ReserveUp[index] * bid.ActivationUpPrice - cleared.ReserveDown[index] * bid.ActivationDownPrice).Sum();
            }

            if (anticipated is not null)
            {
                details["anticipated_activation_cost"] = anticipated;
            }

            return details;
        };
    }

    private ClearingException Infeasible()
    {
        using var scope = _model.Program.Temporarily();
        Array.ForEach(_activations ?? [], period => period.Release());
        return _model.Infeasible();
    }
}
