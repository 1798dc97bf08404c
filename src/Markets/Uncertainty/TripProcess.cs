namespace Windfall.Markets.Uncertainty;

/// <summary>
/// Which units are out in a tile's scenarios, period after period. Failures may overlap, and may have begun before the study.
/// </summary>
internal sealed class TripProcess(Weather weather)
{
    private readonly Failures[] _units = Array.ConvertAll(weather.Tripping, place => FailuresOf(weather, place));
    private readonly ColumnPool _state = new();

    /// <summary>By unit: the periods that it will still be out, this one included.</summary>
    private readonly Column[] _left = new Column[weather.Tripping.Length];
    private Column _uniform;
    private Interval _scenarios;
    private int? _lastPeriod;

    /// <summary>The share of the time that a unit is out.</summary>
    public static double ChanceOut(ConventionalUnit unit) => ChanceWithin(unit, unit.TripHours);

    public void Start(Interval scenarios)
    {
        _scenarios = scenarios;
        _lastPeriod = null;
        _state.Reset(scenarios.Count);
        for (int slot = 0; slot < _left.Length; slot++)
        {
            _left[slot] = _state.Rent();
        }

        _uniform = _left.Length > 0 ? _state.Rent() : 0;
    }

    /// <param name="period">An index into the series. Periods must not go back.</param>
    /// <param name="values">By participant. Each unit that can trip gets 1 where it is out, and else 0.</param>
    public void Draw(int period, Column[] values, ColumnPool pool)
    {
        foreach (var (slot, unit) in _units.Index())
        {
            int earliest = period - unit.Periods + 1;
            bool startsAfresh = !(_lastPeriod >= earliest);
            for (int next = startsAfresh ? earliest : _lastPeriod!.Value + 1; next <= period; next++)
            {
                Step(unit, next, _left[slot], before: startsAfresh && next == earliest ? 0 : _left[slot]);
            }

            values[weather.Tripping[slot]] = unit.Periods == 1 ? pool.Copy(_left[slot]) : pool.Min(_left[slot], 1);
        }

        _lastPeriod = period;
    }

    private static double ChanceWithin(ConventionalUnit unit, double hours) => 1 - Math.Pow(1 - unit.TripRate, hours);

    private static Failures FailuresOf(Weather weather, int place)
    {
        var unit = (ConventionalUnit)weather.Participants[place];
        double length = unit.TripHours * weather.PeriodsPerHour;
        int periods = Math.Max((int)Math.Ceiling(length - 1e-9), 1);
        double lastPart = Math.Min(length - (periods - 1), 1);
        return new(
            weather.Stream(Purpose.Trip).For(unit.Id),
            periods,
            ChanceWithin(unit, 1.0 / weather.PeriodsPerHour),
            ChanceWithin(unit, lastPart / weather.PeriodsPerHour));
    }

    private void Step(Failures unit, int period, Column left, Column before)
    {
        int count = _scenarios.Count;
        unit.Stream.At(period).FillUniform(_scenarios, _uniform.Values);
        if (unit.Periods == 1)
        {
            ColumnArithmetic.Fill<Below>(left, count, _uniform, unit.ChanceOfWhole, 1);
            return;
        }

        ColumnArithmetic.Fill<CountDown>(left, count, before, default, default);
        Extend(left, unit.Chance, unit.Periods - 1);
        Extend(left, unit.ChanceOfWhole, unit.Periods);
    }

    private void Extend(Column left, double chance, int periods)
    {
        Span<double> uniform = _uniform.Values[.._scenarios.Count], target = left.Values;
        for (int scenario = 0; scenario < uniform.Length; scenario++)
        {
            if (uniform[scenario] < chance)
            {
                target[scenario] = periods;
            }
        }
    }

    /// <param name="Periods">The most that a failure lasts.</param>
    /// <param name="Chance">That one begins in a period.</param>
    /// <param name="ChanceOfWhole">That one begins which lasts them all. It is less if its hours end within a period.</param>
    private sealed record Failures(RandomStream Stream, int Periods, double Chance, double ChanceOfWhole);

    /// <summary>c where a is below b, else 0.</summary>
    private readonly struct Below : IColumnOperation
    {
        public static T Apply<T>(T a, T b, T c)
            where T : struct, ILanes<T> => T.WhereLess(a, b, c, default);
    }

    private readonly struct CountDown : IColumnOperation
    {
        public static T Apply<T>(T a, T b, T c)
            where T : struct, ILanes<T> => T.WhereLess(default, a, a - T.All(1), default);
    }
}
