namespace Windfall.Markets.Stages.Zones;

/// <summary>Makes the lines hold, period by period and on forecasts. Ramps count from the period before, as that was moved.</summary>
internal sealed class RedispatchClearer : HorizonClearer
{
    /// <summary>In money an hour, and in MW.</summary>
    private const double Rounding = 1e-4;

    private const string LowersCost =
        "In some periods redispatch lowers the cost of the schedule: once a line is overloaded the TSO seeks the least cost, and so undoes "
        + "what borders or markups cost. A real one moves less; set redispatch.penalty to keep its moves few.";

    private const string ShedsBesideUnitOff =
        "Redispatch sheds load in some periods while a unit is off. It starts none, so a real TSO might shed less.";

    private const string BreaksRamp =
        "Redispatch leaves some unit further from its next schedule than its ramp allows. Nothing moves in a period whose lines hold, "
        + "and no unit is kept on, so the volume and cost of redispatch are understated.";

    private readonly PreparedCase _prepared;
    private readonly MoveOffers _offers;
    private readonly UnboundedFlows _flows;
    private readonly LinkFlows _linkFlows = new();
    private readonly LeastCostMoves _solver;

    /// <summary>With the penalty on dumping too, which must stay the last resort.</summary>
    private readonly MarketSettings _penalised;
    private (int Hour, Bid[] Bids)? _truths;

    public RedispatchClearer(PreparedCase prepared)
    {
        var source = prepared.Source;
        _prepared = prepared;
        _offers = new(source.Redispatch);
        _flows = new(prepared.NetworkAt(0));
        _solver = new(prepared.NetworkAt(0), prepared.Participants.Count);
        _penalised = source.Market with { SurplusCost = source.Market.SurplusCost + source.Redispatch.Penalty };
    }

    public override Clearing[] Clear(Horizon horizon)
    {
        Clearing[] clearings = [.. horizon.Earlier!];
        LinkedRoom? linked = horizon.Before is null ? null : new(horizon, clearings);
        for (int period = 0; period < clearings.Length; period++)
        {
            var market = horizon.Periods[period];
            var schedule = clearings[period];
            (double Up, double Down) RoomOf(int index) => linked?.Of(period, index)
                ?? (market.Bids[index].Quantity - schedule.Energy[index], schedule.Energy[index] - market.Bids[index].LeastEnergy);

            clearings[period] = Move(market, schedule, RoomOf);
            if (linked is { } room && BreaksAnyRamp(room, period))
            {
                clearings[period] = clearings[period] with { Warnings = [.. clearings[period].Warnings, BreaksRamp] };
            }
        }

        return _prepared.RampsLimitRealTime ? RampRooms.AddTo(horizon, clearings) : clearings;
    }

    public override void Dispose()
    {
        _flows.Dispose();
        _linkFlows.Dispose();
        _solver.Dispose();
        base.Dispose();
    }

    private static bool BreaksAnyRamp(LinkedRoom room, int period) => room.Horizon.Periods[period].Bids.Index()
        .Any(bid => bid.Item.Unit is not null && room.Of(period, bid.Index) is var (up, down) && Math.Min(up, down) < -Rounding);

    private static bool HasUnitOff(MarketHour market, Clearing schedule) =>
        market.Bids.Index().Any(bid => schedule.On?[bid.Index] == false && bid.Item is { Quantity: > 0, CanRun: true });

    private Clearing Move(MarketHour market, Clearing schedule, Func<int, (double Up, double Down)> roomOf)
    {
        var grid = market.Grid;
        double[] injections = grid.Injections(market.Bids, schedule.Energy);
        if (_flows.Hold(grid, injections, schedule.Flows))
        {
            return schedule with { Redispatch = Redispatch.None(market.Bids.Count) };
        }

        var truths = TruthsOf(market);
        _offers.Load(market, truths, schedule, roomOf);
        RowArithmetic.AddMultiple(injections, grid.ByBus(market.Bids, index => _offers.Forced[index]), 1);
        var chosen = _solver.Choose(market with { Settings = _penalised }, _offers.All, injections, _offers.Cheapest);
        var payments = new MovePayments(_prepared.Source.Redispatch, _offers, new(market, schedule), truths);
        var redispatch = payments.Of(chosen);
        double[] energy =
            [.. schedule.Energy.Select((own, index) => Schedule.Tidy(own + market.Bids[index].Sign * redispatch.Moves[index]))];
        List<string> warnings = [.. schedule.Warnings];
        if (payments.TrueCostOf(redispatch) < -Rounding)
        {
            warnings.Add(LowersCost);
        }

        if (chosen.Curtailed.Sum() > Rounding && HasUnitOff(market, schedule))
        {
            warnings.Add(ShedsBesideUnitOff);
        }

        return schedule with
        {
            Energy = energy,
            Flows = FlowsOf(market, energy, redispatch.Dumped),
            Redispatch = redispatch.Volume > 0 || redispatch.Dumped is not null ? redispatch : redispatch with { Prices = null },
            Warnings = warnings,
        };
    }

    private double[] FlowsOf(MarketHour market, double[] energy, double[]? dumped)
    {
        double[] injections = market.Grid.Injections(market.Bids, energy);
        for (int bus = 0; bus < dumped?.Length; bus++)
        {
            injections[bus] -= dumped[bus];
        }

        return market.Grid.HasLinks ? _linkFlows.Of(market.Grid, injections) : _flows.Of(injections, []);
    }

    private Bid[] TruthsOf(MarketHour market)
    {
        if (_truths?.Hour != market.Hour)
        {
            int period = market.Hour - _prepared.SeriesPeriod(0);
            _truths = (market.Hour, [.. market.Bids.Select((_, participant) => _prepared.TrueBid(participant, period))]);
        }

        return _truths.Value.Bids;
    }
}
