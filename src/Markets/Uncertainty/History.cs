using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Windfall.Markets.Uncertainty;

/// <summary>The errors of a whole past day, for all participants together, from the days with the nearest total forecast.</summary>
internal sealed class History : IJointDistribution
{
    private const int AnalogDays = 60;
    private readonly Weather _weather;
    private readonly int[] _covered;

    /// <summary>By participant, then period: actual less forecast. Empty for those that are not covered.</summary>
    private readonly double[][] _errors;
    private readonly int _length;
    private readonly int _day;
    private readonly int _periodOfDayAtStart;
    private readonly double[] _totalForecast;
    private readonly int[] _completePeriods;
    private readonly int[] _wholeDays;
    private readonly ConcurrentDictionary<int, int[]> _analogs = new();

    public History(Weather weather, int length, PeriodLength step, DateTimeOffset? start)
    {
        (_weather, _length, _day, _periodOfDayAtStart) = (weather, length, step.PerDay, step.PeriodOfDay(start));
        _covered = [.. Enumerable.Range(0, weather.Participants.Count).Where(Covers)];

        // Demand would drown out the wind, so days are matched on it only where no farm has a history.
        int[] matched = _covered.Any(weather.IsFarm) ? [.. _covered.Where(weather.IsFarm)] : _covered;
        (_totalForecast, _errors) = (new double[length], [.. weather.Participants.Select((_, participant) => new double[Covers(participant) ? length : 0])]);
        bool[] complete = new bool[length];
        Array.Fill(complete, true);
        foreach (int participant in _covered)
        {
            ReadErrors(participant, matched.Contains(participant), complete);
        }

        _completePeriods = [.. Enumerable.Range(0, length).Where(period => complete[period])];
        _wholeDays = [.. _completePeriods.Where(period => period == StartOfDay(period) && period + _day <= length && !complete.AsSpan(period, _day).Contains(false))];
    }

    public bool Covers(int participant) => _weather.Actual(participant) is not null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int period, Interval scenarios, RandomStream random, Column[] values, ColumnPool pool)
    {
        int[] sources = SourcePeriods(period);
        var day = random.At(StartOfDay(period));
        var drawn = pool.Rent();
        for (int scenario = 0; scenario < scenarios.Count; scenario++)
        {
            drawn.Values[scenario] = (int)(day.Uniform(scenarios.First + scenario) * sources.Length);
        }

        foreach (int participant in _covered)
        {
            var drawnValues = (values[participant] = pool.Rent()).Values;
            double forecast = _weather.Forecast(participant, period), ceiling = _weather.Ceiling(participant, period);
            for (int scenario = 0; scenario < scenarios.Count; scenario++)
            {
                drawnValues[scenario] = Math.Clamp(forecast + _errors[participant][sources[(int)drawn.Values[scenario]]], 0, ceiling);
            }
        }
    }

    public IEnumerable<(double Probability, double Value)> Support(int participant, int period)
    {
        int[] sources = SourcePeriods(period);
        return sources.Select(source => (1.0 / sources.Length, Value(participant, period, source)));
    }

    public double DeepestShortfall(int period) =>
        SourcePeriods(period).Max(source => _covered.Sum(participant => _weather.Shortfall(participant, period, Value(participant, period, source))));

    private int StartOfDay(int period) => period - (period + _periodOfDayAtStart) % _day;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadErrors(int participant, bool isMatched, bool[] complete)
    {
        var actual = _weather.Actual(participant)!;
        for (int period = 0; period < _length; period++)
        {
            double forecast = _weather.Forecast(participant, period);
            _totalForecast[period] += isMatched ? forecast : 0;
            complete[period] &= double.IsFinite(_errors[participant][period] = actual[period] - forecast);
        }
    }

    private double Value(int participant, int period, int source) =>
        _weather.Cut(participant, period, _weather.Forecast(participant, period) + _errors[participant][source]);

    /// <summary>The same period of each analog day. A replay shorter than a day has only its own periods to learn from.</summary>
    private int[] SourcePeriods(int period)
    {
        int start = StartOfDay(period);
        return _wholeDays.Length == 0 ? _completePeriods : Array.ConvertAll(_analogs.GetOrAdd(start, NearestDays), day => day + period - start);
    }

    private int[] NearestDays(int start)
    {
        // A day that the series covers in part is compared on the periods that it has.
        int[] known = [.. Enumerable.Range(0, _day).Where(offset => start + offset >= 0 && start + offset < _length && double.IsFinite(_totalForecast[start + offset]))];
        double Total(int day) => known.Sum(offset => _totalForecast[day + offset]);
        double total = Total(start);
        return [.. _wholeDays.OrderBy(day => Math.Abs(Total(day) - total)).ThenBy(day => Math.Abs(day - start)).Take(AnalogDays).Order()];
    }
}
