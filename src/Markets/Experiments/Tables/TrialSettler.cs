namespace Windfall.Markets.Experiments.Tables;

/// <summary>Settles one period at a time under the case's rule, and keeps only the books that the figures need.</summary>
internal sealed class TrialSettler(PreparedCase prepared, StageList stages, CancellationToken cancellation) : IDisposable
{
    private readonly ColumnPool _weatherPool = new();
    private readonly ColumnPool _pool = new();
    private readonly WeatherPath _weather = new(prepared.Weather);
    private readonly RunningTotals _totals = new(prepared);
    private (Interval Tile, int Period) _drawn;
    private IBalancingRule? _activation;
    private int[] _figures = [];

    /// <summary>By figure: whose profits it adds up. Null if any figure is something else.</summary>
    private int[][]? _earners;
    private int[] _entered = [];

    /// <summary>Those who are entered and the sellers of their contracts. Null if the figures depend on everybody.</summary>
    private int[]? _watched;

    public bool MeasuresOnlyProfits => _earners is not null;

    public void Measure(int[] figures)
    {
        var places = Array.ConvertAll(figures, figure => Math.DivRem(figure - Metrics.OfSystem, Metrics.PerParticipant));
        bool onlyProfits = figures.Min() >= Metrics.OfSystem && Array.TrueForAll(places, place => place.Remainder == (int)ParticipantMetric.Profit);
        (_figures, _earners) = (figures, onlyProfits ? Array.ConvertAll(places, place => prepared.MembersOf(place.Quotient)) : null);
        _entered = [.. _earners?.SelectMany(members => members).Distinct() ?? Enumerable.Range(0, prepared.Participants.Count)];
        _watched = onlyProfits ? [.. _entered.Union(_entered.SelectMany(prepared.ContractsOf, (_, terms) => terms.Seller))] : null;
    }

    /// <summary>By participant, valid until the next draw.</summary>
    public Column[] Draw(Interval tile, int period)
    {
        if (tile != _drawn.Tile || period < _drawn.Period)
        {
            _weather.Start(tile);
        }

        _drawn = (tile, period);
        _weatherPool.Reset(tile.Count);
        var weather = _weather.Draw(prepared.SeriesPeriod(period), _weatherPool);
        return weather;
    }

    /// <returns>By figure: the period's part of it, valid until the next call.</returns>
    public Column[] Settle(PeriodSchedule schedule, Column[] weather, int scenarios) => SettleEach(schedule, weather, scenarios);

    public void Dispose()
    {
        _activation?.Dispose();
        _activation = null;
    }

    private Column[] SettleEach(PeriodSchedule schedule, Column[] weather, int count)
    {
        _pool.Reset(count);
        _totals.Open(count);
        var response = Respond(schedule, Delivery.Of(schedule, weather, _pool));
        var entries = new PeriodEntries(prepared, schedule, response, _pool);
        foreach (int participant in _entered)
        {
            stages.Enter(entries, participant, _totals);
        }

        if (_earners is not null)
        {
            return Array.ConvertAll(_earners, ProfitOf);
        }

        entries.EnterSystem(_totals, entries.EnergyPrice, entries.ImbalancePrice);
        var metrics = _totals.Close(prepared.Periods);
        return Array.ConvertAll(_figures, figure => metrics[figure]);
    }

    private Column ProfitOf(int[] members)
    {
        var sum = default(ColumnSum);
        foreach (int member in members)
        {
            sum.Add(_totals.Profit(member, _pool), _pool);
        }

        return sum.Value(_pool);
    }

    private Response Respond(PeriodSchedule schedule, Delivery delivery)
    {
        if (_watched is not null && stages.Allow(Shortcuts.RealTimeSparesFirmOutput) && !Array.Exists(_watched, index => RealTimeStage.Reaches(schedule.TrueBids[index])))
        {
            return new(delivery, schedule.Latest.Prices, 0, 0);
        }

        try
        {
            return (_activation ??= stages.RealTime.CreateRule()).Respond(schedule, delivery, new(_drawn.Tile, _weather, _pool, cancellation) { Watched = _watched });
        }
        catch (ClearingException)
        {
            // The next trial must not start from a solver that failed.
            Dispose();
            throw;
        }
    }
}
