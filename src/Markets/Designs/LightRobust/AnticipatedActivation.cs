namespace Windfall.Markets.Designs.LightRobust;

/// <summary>
/// The activations that the farms' ranges call for: u ≤ RU and d ≤ RD, with Σu = Σs and Σd = Σ(m + p − q − RU). Without
/// a fixed requirement on top, all reserve is anticipated, so u and d are RU and RD themselves.
/// </summary>
internal sealed class AnticipatedActivation : IPiece
{
    private readonly PeriodModel _model;
    private readonly LinearExpression _cost;
    private readonly (Offer Offer, Variable Headroom, Row Row)[] _farms;
    private readonly (Offer Offer, Variable Activation)[] _up;
    private readonly (Offer Offer, Variable Activation)[] _down;
    private readonly Row[] _coverage = [];
    private readonly Variable[] _uncovered = [];
    private readonly bool _holdsMore;
    private double _uncoveredPrice;
    /// <param name="holdsMore">Whether reserve is held beyond what is anticipated.</param>
    /// <param name="cost">Gets Σ u × activation up price − Σ d × activation down price, and any shortfall at its price.</param>
    public AnticipatedActivation(PeriodModel model, Linear exposure, bool holdsMore, LinearExpression cost)
    {
        var program = model.Program;
        (_model, _holdsMore, _cost) = (model, holdsMore, cost);
        _farms =
        [
            .. from farm in model.Offers.Farms
               let headroom = program.AddVariable()
               select (farm, headroom, program.AddRow(farm.Energy + farm.Up + headroom)),
        ];
        Headroom = Linear.Sum(_farms.Select(farm => farm.Headroom));
        _up = [.. model.Offers.All.Where(offer => offer.Up is not null).Select(offer => (offer, ActivationOf(offer.Up!, program)))];
        _down = [.. model.Offers.All.Where(offer => offer.Down is not null).Select(offer => (offer, ActivationOf(offer.Down!, program)))];
        if (holdsMore)
        {
            _uncovered = [program.AddVariable(0, 0), program.AddVariable(0, 0)];
            _coverage =
            [
                program.AddEqual(Linear.Sum(_up.Select(holder => holder.Activation)) + _uncovered[0] - exposure, 0),
                program.AddEqual(Linear.Sum(_down.Select(holder => holder.Activation)) + _uncovered[1] - Headroom, 0),
            ];
        }

        Reserve = model.RequireReserve(withFixedPart: holdsMore, exposure, Headroom);
    }

    public ReserveRequirement Reserve { get; }
    /// <summary>Σ(m + p − q − RU): how far the farms may exceed their schedules (the paper's γᵖ).</summary>
    public Linear Headroom { get; }

    /// <summary>The cost of activations that no reserve is held for. It only steers: what is held is activated before any of it.</summary>
    public double CostOfUncovered(LpSolution solution) => _uncovered.Sum(missing => solution[missing]) * _uncoveredPrice;

    /// <summary>This period's part of the goal, without that.</summary>
    public double Cost(LpSolution solution) =>
        _up.Sum(holder => holder.Offer.Bid.ActivationUpPrice * solution[holder.Activation]) - _down.Sum(holder => holder.Offer.Bid.ActivationDownPrice * solution[holder.Activation])
        + (_model.Market.Settings.ReserveShortfallPrice ?? 0) * (solution[Reserve.Up.Shortfall] + solution[Reserve.Down.Shortfall]);

    public void Load()
    {
        Reserve.Load();
        double? shortfallPrice = _model.Market.Settings.ReserveShortfallPrice;
        if (shortfallPrice is { } price)
        {
            _cost.Set(Reserve.Up.Shortfall, price);
            _cost.Set(Reserve.Down.Shortfall, price);
            _uncoveredPrice = 1 + Math.Max(
                _up.Select(holder => holder.Offer.Bid.ActivationUpPrice).Append(0).Max(), _down.Select(holder => -holder.Offer.Bid.ActivationDownPrice).Append(0).Max());
        }

        foreach (var missing in _uncovered)
        {
            missing.SetBounds(0, shortfallPrice is null ? 0 : double.PositiveInfinity);
            _cost.Set(missing, _uncoveredPrice);
        }

        foreach (var (offer, _, row) in _farms)
        {
            row.Fix(offer.Bid.Quantity + offer.Bid.RangeUp);
        }

        foreach (var (offer, activation) in _up)
        {
            _cost.Set(activation, offer.Bid.ActivationUpPrice);
        }

        foreach (var (offer, activation) in _down)
        {
            _cost.Set(activation, -offer.Bid.ActivationDownPrice);
        }
    }

    /// <summary>Drops Σu = Σs and Σd = headroom, which leaves the reserve rows to say what is needed.</summary>
    public void Release() => Array.ForEach(_coverage, row => row.Relax());

    /// <summary>Fixes u, d and the headroom. Reserve may still rise above them.</summary>
    public void Freeze(LpSolution solution)
    {
        Release();
        foreach (var (_, headroom, _) in _farms)
        {
            headroom.Freeze(solution);
        }

        if (_holdsMore)
        {
            FreezeShared(_up, ReserveProduct.ReserveUp, solution);
            FreezeShared(_down, ReserveProduct.ReserveDown, solution);
        }
        else
        {
            HoldAtLeast(_up, solution);
            HoldAtLeast(_down, solution);
        }
    }

    /// <summary>The same from a schedule, where all its reserve is anticipated.</summary>
    public void Freeze(Schedule schedule)
    {
        foreach (var (offer, headroom, row) in _farms)
        {
            headroom.Fix(Math.Max(row.Upper - schedule.Energy[offer.Index] - schedule.Up[offer.Index], 0));
        }

        foreach (var (offer, held) in _up)
        {
            held.SetBounds(Math.Min(schedule.Up[offer.Index], held.Upper), held.Upper);
        }

        foreach (var (offer, held) in _down)
        {
            held.SetBounds(Math.Min(schedule.Down[offer.Index], held.Upper), held.Upper);
        }
    }

    private static void HoldAtLeast((Offer Offer, Variable Activation)[] holders, LpSolution solution)
    {
        foreach (var (_, held) in holders)
        {
            double upper = held.Upper;
            held.Freeze(solution);
            held.SetBounds(held.Lower, upper);
        }
    }

    /// <summary>
    /// Equal offers at the margin share their activation in proportion to the reserve that they hold. Otherwise the
    /// solver's choice among them would say whose reserve is still free to set the price.
    /// </summary>
    private static void FreezeShared((Offer Offer, Variable Activation)[] holders, ReserveProduct product, LpSolution solution)
    {
        bool isUp = product == ReserveProduct.ReserveUp;
        double CostOf(Offer offer) => isUp ? offer.Bid.ActivationUpPrice : -offer.Bid.ActivationDownPrice;
        double HeldBy(Offer offer) => Math.Max(solution[isUp ? offer.Up : offer.Down], 0);

        double margin = double.NegativeInfinity, activated = 0, held = 0;
        foreach (var (offer, activation) in holders)
        {
            activation.Freeze(solution);
            margin = activation.Lower > Schedule.Noise ? Math.Max(margin, CostOf(offer)) : margin;
        }

        foreach (var (offer, activation) in holders)
        {
            (activated, held) = CostOf(offer) == margin ? (activated + activation.Lower, held + HeldBy(offer)) : (activated, held);
        }

        foreach (var (offer, activation) in holders)
        {
            if (CostOf(offer) == margin && activated < held)
            {
                activation.Fix(activated * (HeldBy(offer) / held));
            }
        }
    }

    private Variable ActivationOf(Variable held, LinearProgram program)
    {
        if (!_holdsMore)
        {
            return held;
        }

        var activation = program.AddVariable();
        program.AddAtMost(activation - held, 0);
        return activation;
    }
}
