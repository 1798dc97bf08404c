using System.Collections.Concurrent;
using Windfall.Markets.Columns;
using Windfall.Markets.Execution;

namespace Windfall.Markets.Uncertainty;

/// <summary>The errors of a whole past day, for all participants together, from the days with the nearest total forecast.</summary>
internal sealed class History : IJointDistribution
{
    private const int AnalogDays = 60;
    private const int Day = 24;

    private readonly Weather _weather;
    private readonly int[] _covered;
    private readonly int _length;
    private readonly int _hourOfDayAtStart;
    private readonly double[] _totalForecast;
    private readonly int[] _completeHours;
    private readonly int[] _wholeDays;
    private readonly ConcurrentDictionary<int, int[]> _analogs = new();

    public History(Weather weather, int length, int hourOfDayAtStart)
    {
        (_weather, _length, _hourOfDayAtStart) = (weather, length, hourOfDayAtStart);
        _covered = [.. Enumerable.Range(0, weather.Participants.Count).Where(Covers)];

        // Demand would drown out the wind, so days are matched on it only where no farm has a history.
        int[] matched = _covered.Any(weather.IsFarm) ? [.. _covered.Where(weather.IsFarm)] : _covered;
        _totalForecast = [.. Enumerable.Range(0, length).Select(hour => matched.Sum(participant => weather.Forecast(participant, hour)))];
        bool[] complete = [.. Enumerable.Range(0, length).Select(hour => _covered.All(participant => double.IsFinite(Error(participant, hour))))];
        _completeHours = [.. Enumerable.Range(0, length).Where(hour => complete[hour])];
        _wholeDays = [.. _completeHours.Where(hour => hour == StartOfDay(hour) && hour + Day <= length && !complete.AsSpan(hour, Day).Contains(false))];
    }

    public bool Covers(int participant) => _weather.Actual(participant) is not null;

    public void Draw(int hour, Interval scenarios, RandomStream random, Column[] values, ColumnPool pool)
    {
        int[] sources = SourceHours(hour);
        var day = random.At(StartOfDay(hour));
        var drawn = pool.Rent();
        for (int scenario = 0; scenario < scenarios.Count; scenario++)
        {
            drawn.Values[scenario] = (int)(day.Uniform(scenarios.First + scenario) * sources.Length);
        }

        foreach (int participant in _covered)
        {
            double[] bySource = [.. sources.Select(source => Value(participant, hour, source))];
            values[participant] = pool.Map(drawn, source => bySource[(int)source]);
        }
    }

    public IEnumerable<(double Probability, double Value)> Support(int participant, int hour)
    {
        int[] sources = SourceHours(hour);
        return sources.Select(source => (1.0 / sources.Length, Value(participant, hour, source)));
    }

    public double DeepestShortfall(int hour) =>
        SourceHours(hour).Max(source => _covered.Sum(participant => _weather.Shortfall(participant, hour, Value(participant, hour, source))));

    private int StartOfDay(int hour) => hour - (hour + _hourOfDayAtStart) % Day;

    private double Error(int participant, int hour) => _weather.Actual(participant)![hour] - _weather.Forecast(participant, hour);

    private double Value(int participant, int hour, int source) =>
        _weather.Cut(participant, hour, _weather.Forecast(participant, hour) + Error(participant, source));

    /// <summary>The same hour of each analog day. A replay shorter than a day has only its own hours to learn from.</summary>
    private int[] SourceHours(int hour)
    {
        int start = StartOfDay(hour);
        return _wholeDays.Length == 0 ? _completeHours : [.. _analogs.GetOrAdd(start, NearestDays).Select(day => day + hour - start)];
    }

    private int[] NearestDays(int start)
    {
        // A day that the series covers in part is compared on the hours that it has.
        int[] known = [.. Enumerable.Range(0, Day).Where(offset => start + offset >= 0 && start + offset < _length && double.IsFinite(_totalForecast[start + offset]))];
        double Total(int day) => known.Sum(offset => _totalForecast[day + offset]);
        double total = Total(start);
        return [.. _wholeDays.OrderBy(day => Math.Abs(Total(day) - total)).ThenBy(day => Math.Abs(day - start)).Take(AnalogDays).Order()];
    }
}
