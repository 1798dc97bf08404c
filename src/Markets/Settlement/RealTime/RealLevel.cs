namespace Windfall.Markets.Settlement.RealTime;

/// <summary>A store's real level in one period. Inflow, and any spill of it, are as scheduled.</summary>
internal readonly struct RealLevel
{
    private readonly Bid _truth;
    private readonly StoreTerms _store;
    private readonly double _hours;
    private readonly Column _scheduledEnd;
    private readonly ColumnPool _pool;

    /// <summary>Where it would end the period if it stood idle.</summary>
    private readonly Column _idle;

    /// <param name="gap">Real MWh less scheduled ones, before the period.</param>
    public RealLevel(PeriodSchedule schedule, int index, Column gap, double hours, ColumnPool pool)
    {
        _truth = schedule.TrueBids[index];
        _store = _truth.Store!;
        _hours = hours;
        _pool = pool;
        _scheduledEnd = schedule.Latest.Leeways[index].Level;
        _idle = pool.Add(pool.Add(_scheduledEnd, Drawn(schedule.Latest.Positions[index].Energy)), gap);
    }

    /// <summary>The most MW that it can put in.</summary>
    public Column Highest => _pool.Clamp(_pool.Multiply(_idle, _store.DischargeEfficiency / _hours), 0, _truth.Quantity);

    /// <summary>The most MW that it can take, as a negative number.</summary>
    public Column Lowest =>
        _pool.Clamp(_pool.Divide(_pool.Subtract(_idle, _store.Energy), _store.ChargeEfficiency * _hours), -_store.ChargePower, 0);

    /// <summary>The gap at the end of the period. What a full store cannot hold of its inflow is spilled.</summary>
    /// <param name="injected">Net MW.</param>
    public Column GapAfter(Column injected) =>
        _pool.Subtract(_pool.Clamp(_pool.Subtract(_pool.Max(_idle, 0), Drawn(injected)), 0, _store.Energy), _scheduledEnd);

    /// <summary>The same as if nothing limited the level, and by how many MWh it then lies beyond its bounds.</summary>
    public (Column Gap, Column Beyond) UnboundedAfter(Column injected)
    {
        var level = _pool.Subtract(_idle, Drawn(injected));
        return (_pool.Subtract(level, _scheduledEnd), _pool.Abs(_pool.Subtract(level, _pool.Clamp(level, 0, _store.Energy))));
    }

    /// <summary>A shortfall is bought at the highest price, and a surplus sold at the lowest.</summary>
    /// <returns>As a rate over the period.</returns>
    public Column WorthOf(Column gap, (double Lowest, double Highest) prices)
    {
        var perMegawattHour =
            _pool.WhereNegative(gap, prices.Highest / _store.ChargeEfficiency, prices.Lowest * _store.DischargeEfficiency);
        return _pool.Divide(_pool.Multiply(perMegawattHour, gap), _hours);
    }

    /// <summary>The MWh that a net injection takes out of the level.</summary>
    private Column Drawn(Column injected) =>
        _pool.Multiply(_pool.WhereNegative(injected, _hours * _store.ChargeEfficiency, _hours / _store.DischargeEfficiency), injected);
}
