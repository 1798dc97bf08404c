using System.Text.Json.Nodes;
using Windfall.Markets.Bids;
using Windfall.Markets.Designs.Blocks;
using Windfall.Markets.Designs.MeritOrder;
using Windfall.Markets.Solving;
using Windfall.Markets.Studies;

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
internal sealed class LightRobustDesign : IKeptModel
{
    /// <summary>MW of further reserve whose cost is the price, where no requirement gives one.</summary>
    private const double MoreReserve = 0.001;

    private readonly LightRobustReserve _kind;
    private readonly MarketModel _model;
    private readonly ExposureBlock _exposure;
    private readonly AnticipationBlock? _anticipation;
    private readonly ReserveBlock? _reserve;
    private readonly PriceBlock _prices;
    private readonly LightRobustSearch _search;
    private readonly TiedClearing _ties;
    private readonly WarmStart _pricing = new(reusesValues: true), _moreUp = new(reusesValues: true), _moreDown = new(reusesValues: true);

    private LightRobustDesign(MarketHour market, LightRobustReserve kind, LpEngine engine)
    {
        bool anticipates = kind is LightRobustReserve.Variable or LightRobustReserve.Combined;
        _kind = kind;
        _model = new(new(engine), market, kind == LightRobustReserve.None ? ReserveHolders.Nobody : ReserveHolders.Producers);
        _exposure = new(_model);
        _anticipation = anticipates ? new(_model, _exposure.Total, holdsMore: kind == LightRobustReserve.Combined) : null;
        _reserve = kind == LightRobustReserve.None ? null : new(_model, anticipates ? _exposure.Total : null, _anticipation?.Headroom);
        _prices = _reserve is null ? new(_model) : new(_model, _reserve.Up.Row, _reserve.Down.Row);
        _search = new(_model, _exposure, goal: _anticipation?.Cost ?? _exposure.Total);
        _ties = new(_model, new() { Farms = anticipates ? FarmTies.Apart : FarmTies.FirmFirst, ActivationMatters = anticipates, MostTrade = true });
    }

    private bool HasRequirement => _kind is LightRobustReserve.Fixed or LightRobustReserve.Combined;

    public static IMarketClearer Clearer(LightRobustReserve kind, LpEngine engine = LpEngine.Glop)
    {
        var clearer = new KeptClearer(market => new LightRobustDesign(market, kind, engine));
        return kind == LightRobustReserve.None ? MeritOrderClearer.Before(clearer, lightRobust: true, engine) : clearer;
    }

    public bool TryLoad(MarketHour market) => _model.TryLoad(market);

    public Clearing Clear()
    {
        _exposure.Load();
        _anticipation?.Load(_reserve!, _model.Market.Settings.ReserveShortfallPrice);
        _prices.Load();
        _reserve?.Load(HasRequirement);
        var (rho, chosen, yardsticks) = _search.Run() ?? throw Infeasible();

        using var scope = _model.Program.Temporarily();
        var shared = _kind == LightRobustReserve.Variable ? _ties.ShareByBus(chosen) : null;
        if (shared is null || Math.Abs(_exposure.TotalIn(shared) - chosen[_exposure.Total]) > Schedule.Noise)
        {
            _exposure.Freeze(chosen);
            _anticipation?.Freeze(chosen);
        }
        else
        {
            // Otherwise the solver's choice among equal offers would say whose room is still free to set the prices.
            _exposure.Freeze(shared);
            _anticipation!.Freeze(shared);
        }

        _prices.Open();
        var priced = _model.Program.Maximize(_model.Welfare, _pricing);
        var energy = _ties.Read(chosen, priced, shared);
        var clearing = energy with
        {
            ReserveUpPrice = ReservePrice(ReserveProduct.ReserveUp, priced, energy.ReserveUp, _moreUp),
            ReserveDownPrice = ReservePrice(ReserveProduct.ReserveDown, priced, energy.ReserveDown, _moreDown),
            Details = Details(rho, chosen, energy),
            Warnings = rho.Warnings,
            Yardsticks = yardsticks,
        };
        return _reserve?.Shortfall(chosen).ReportIn(clearing, _model.Market.Settings) ?? clearing;
    }

    public void Dispose()
    {
        _ties.Dispose();
        _model.Program.Dispose();
    }

    /// <summary>With activations frozen and nothing required beyond them, the dual has no lower bound, so more reserve is priced instead.</summary>
    private double ReservePrice(ReserveProduct product, LpSolution priced, double[] held, WarmStart start)
    {
        if (_reserve?[product] is not { } requirement)
        {
            return 0;
        }

        if (_anticipation is null || requirement.Required > 0)
        {
            return requirement.Price(priced);
        }

        requirement.Row.Fix(MoreReserve);
        var more = _model.Program.TryMaximize(_model.Welfare, start);
        requirement.Row.Fix(0);
        return more is null ? Schedule.DearestHeld(_model.Market.Bids, product, held) : Schedule.Tidy(-more.Dual(requirement.Row));
    }

    private Func<JsonObject> Details(Conservativeness rho, LpSolution chosen, Clearing cleared)
    {
        // Clearings are cached, so the function must hold figures rather than the model.
        double exposure = Schedule.Tidy(chosen[_exposure.Total]);
        double? anticipated = _anticipation is null ? null : chosen[_anticipation.Cost] - _anticipation.CostOfUncovered(chosen);
        bool hasReserve = _reserve is not null;
        return () =>
        {
            var details = rho.Details(exposure);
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
        _anticipation?.Release();
        return _reserve?.Infeasible() ?? _model.Infeasible();
    }
}
