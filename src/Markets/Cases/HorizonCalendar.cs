namespace Windfall.Markets.Cases;

/// <summary>
/// Where a run's horizons begin. Those of whole days follow the series' clock, so a day of 23 or 25 hours is one horizon. Sizes are
/// given as if the clock never changed.
/// </summary>
internal sealed class HorizonCalendar
{
    private readonly int _usual;

    /// <summary>Rising. Null if all horizons have the usual length.</summary>
    private readonly int[]? _starts;

    /// <param name="usual">The periods of a horizon.</param>
    /// <param name="periods">Of the run and its last lookahead.</param>
    public HorizonCalendar(SimulationSettings simulation, int usual, int periods)
    {
        _usual = usual;
        var shifts = (simulation.ClockChanges ?? [])
            .Where(change => change.Period > simulation.FirstHour && change.Period < simulation.FirstHour + periods)
            .ToLookup(change => change.Period - simulation.FirstHour, change => change.Minutes / simulation.PeriodLength.Minutes);
        if (shifts.Count == 0 || usual % simulation.PeriodLength.PerDay != 0)
        {
            return;
        }

        List<int> starts = [];
        long onClock = 0;
        long due = 0;
        for (int period = 0; period < periods; period++, onClock++)
        {
            onClock += shifts[period].Sum();
            if (onClock >= due)
            {
                starts.Add(period);
                due = (onClock / usual + 1) * usual;
            }
        }

        _starts = [.. starts];
    }

    /// <summary>Whether a period begins one of the run's groups of so many periods, which is a whole number of horizons.</summary>
    public bool Begins(int period, int size) => _starts is null
        ? period % size == 0
        : Array.BinarySearch(_starts, period) is >= 0 and int horizon && horizon % (size / _usual) == 0;

    public bool BeginsHorizon(int period) => Begins(period, _usual);

    /// <summary>Where so many periods end, which is a whole number of horizons from the start of one. A negative size goes back.</summary>
    public int After(int start, int size)
    {
        if (_starts is null)
        {
            return start + size;
        }

        int found = Array.BinarySearch(_starts, start);
        int horizon = (found >= 0 ? found : ~found) + size / _usual;
        return horizon < _starts.Length ? _starts[Math.Max(horizon, 0)] : int.MaxValue / 2;
    }

    public int EndOf(int start) => After(start, _usual);

    /// <param name="periods">From the start of a horizon.</param>
    public IEnumerable<Interval> In(Interval periods) => Groups(periods, _usual);

    /// <summary>Groups of so many periods, which is a whole number of horizons.</summary>
    /// <inheritdoc cref="In"/>
    public IEnumerable<Interval> Groups(Interval periods, int size)
    {
        for (int first = periods.First; first < periods.End;)
        {
            int end = Math.Min(After(first, size), periods.End);
            yield return new(first, end - first);
            first = end;
        }
    }

    /// <summary>The same, but periods that fit in one group stay whole whatever the size.</summary>
    /// <inheritdoc cref="In"/>
    public IEnumerable<Interval> Split(Interval periods, int size) =>
        _starts is null || size >= periods.Count ? periods.Split(size) : Groups(periods, Math.Max(size / _usual, 1) * _usual);

    /// <summary>Counted from the first kept period: where later horizons begin among the periods that clear with them.</summary>
    public int[] LaterStarts(Interval kept, int cleared) =>
        [.. Enumerable.Range(kept.Count, cleared - kept.Count).Where(offset => offset == kept.Count || BeginsHorizon(kept.First + offset))];
}
