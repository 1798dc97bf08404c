using static Windfall.Markets.Settlement.RealTime.HorizonMemory;

namespace Windfall.Markets.Settlement.RealTime;

/// <summary>
/// What units, farms and stores do by themselves in one period, between the weather and the TSO's balancing. A reaction follows from the
/// participant's own rule and the signal alone. The realisation only says how far it can go.
/// </summary>
internal sealed class OwnMoves(PreparedCase prepared, PeriodSchedule schedule, HorizonMemory memory, ColumnPool pool)
{
    /// <summary>MW beyond any unit's size.</summary>
    private const double Unlimited = 1e12;

    private readonly RealTimeRoles _roles = prepared.RealTime;
    private readonly Position[] _positions = schedule.Latest.Positions;
    private readonly Leeway[] _leeways = schedule.Latest.Leeways;
    private readonly double _hours = prepared.PeriodLength.Hours;

    /// <param name="byWeather">With trips, but before any store has run empty and anybody has reacted.</param>
    /// <param name="weather">By participant.</param>
    /// <param name="signalError">In MW.</param>
    public Delivery Make(Delivery byWeather, Column[] weather, Column signalError)
    {
        if (_roles.Movers.Length == 0)
        {
            return byWeather;
        }

        var (actual, imbalance, net) = byWeather;
        bool isActivated = prepared.Rule == SettlementRule.Activation;
        ColumnSum upset = default, reactions = default;
        void Move(int index, Column by)
        {
            actual[index] = pool.Add(actual[index], by);
            imbalance[index] = pool.Add(imbalance[index], by);
            upset.Add(isActivated ? pool.Abs(by) : 0, pool);
        }

        foreach (int store in _roles.TrackedStores)
        {
            var level = LevelOf(store);
            var missed = pool.Subtract(pool.Clamp(actual[store], level.Lowest, level.Highest), actual[store]);
            Move(store, missed);
            net = pool.Add(net, missed);
        }

        var signal = pool.Add(net, signalError);
        foreach (int index in _roles.Reacting.Where(index => !_leeways[index].React.IsZero))
        {
            var wanted = pool.Multiply(pool.Subtract(0, _leeways[index].React), signal);
            var (up, down) = RoomToReact(index, actual[index], weather[index]);
            var move = pool.Clamp(wanted, pool.Subtract(0, down), up);
            Move(index, move);
            reactions.Add(move, pool);
        }

        var (roomUp, roomDown) = (new Column[actual.Length], new Column[actual.Length]);
        foreach (int index in _roles.Movers.Where(index => isActivated && schedule.TrueBids[index].Kind != ParticipantKind.Wind))
        {
            (roomUp[index], roomDown[index]) = Room(index, actual[index], weather[index]);
            upset.Add(weather[index], pool);
        }

        var reacted = reactions.Value(pool);
        return byWeather with { Net = pool.Add(net, reacted), Departures = new(weather, roomUp, roomDown, reacted, upset.Value(pool)) };
    }

    /// <summary>Carries what was really delivered on to the next period.</summary>
    public Response Close(Response response)
    {
        Column Delivered(int index) => pool.Add(response.Delivery.Actual[index], response.Activated?[index] ?? 0);

        foreach (int unit in _roles.Reacting.Where(index => schedule.TrueBids[index].Unit is not null))
        {
            memory[unit, Carried.Output] = Delivered(unit);
            memory[unit, Carried.WasRunning] = UnlessOut(_leeways[unit].On, response.Delivery.Departures!.Out[unit]);
        }

        bool endsHorizon = prepared.Horizons.BeginsHorizon(schedule.Period + 1) || schedule.Period + 1 == prepared.Periods;
        var madeGood = endsHorizon && _roles.TrackedStores.Length > 0 ? new Column[_positions.Length] : null;
        foreach (int store in _roles.TrackedStores)
        {
            var level = LevelOf(store);
            var gap = level.GapAfter(Delivered(store));
            var prices = memory.NoteOutsidePrice(store, schedule.Outside!.ByBus[schedule.TrueBids[store].Bus]);
            madeGood?[store] = level.WorthOf(gap, prices);
            memory[store, Carried.LevelGap] = gap;
        }

        bool strains = false;
        foreach (int store in _roles.OutsideStores)
        {
            var (gap, beyond) = LevelOf(store).UnboundedAfter(Delivered(store));
            strains |= pool.Sign(beyond, Delivery.Noise).Total(pool.Count) > 0;
            memory[store, Carried.LevelGap] = gap;
        }

        return response with { LevelsMadeGood = madeGood, StrainsStore = strains };
    }

    private RealLevel LevelOf(int store) => new(schedule, store, memory[store, Carried.LevelGap], _hours, pool);

    private Column UnlessOut(Column figure, Column isOut) => isOut.IsZero ? figure : pool.Multiply(figure, pool.Subtract(1, isOut));

    /// <summary>How far a unit or store can still go from where it is.</summary>
    private (Column Up, Column Down) Room(int index, Column actual, Column isOut)
    {
        if (schedule.TrueBids[index].Store is not null)
        {
            var level = LevelOf(index);
            return (pool.Subtract(level.Highest, actual), pool.Subtract(actual, level.Lowest));
        }

        var moved = pool.Subtract(actual, UnlessOut(_positions[index].Energy, isOut));
        return (UnlessOut(pool.Subtract(_leeways[index].Up, moved), isOut), UnlessOut(pool.Add(_leeways[index].Down, moved), isOut));
    }

    /// <summary>It leaves room for the reserve that it holds. A farm can only turn down.</summary>
    private (Column Up, Column Down) RoomToReact(int index, Column actual, Column isOut)
    {
        var truth = schedule.TrueBids[index];
        var (up, down) = truth.Kind == ParticipantKind.Wind ? (0, pool.Subtract(actual, truth.MustRun)) : Room(index, actual, isOut);
        if (truth.Unit is { } unit && memory[index, Carried.WasRunning] is { IsZero: false } wasRunning)
        {
            var rise = pool.Subtract(actual, memory[index, Carried.Output]);
            var waived = pool.Multiply(pool.Subtract(1, wasRunning), Unlimited);
            up = pool.Min(up, pool.Add(pool.Subtract(Math.Min(unit.RampUp * _hours, Unlimited), rise), waived));
            down = pool.Min(down, pool.Add(pool.Add(Math.Min(unit.RampDown * _hours, Unlimited), rise), waived));
        }

        return (pool.Max(pool.Subtract(up, _positions[index].ReserveUp), 0),
            pool.Max(pool.Subtract(down, _positions[index].ReserveDown), 0));
    }
}
