namespace Windfall.Markets.Experiments.Tables;

/// <summary>Settles one period at a time under the case's rule, and keeps only the books that the figures need.</summary>
internal sealed class TrialSettler(PreparedCase prepared, CancellationToken cancellation) : IDisposable
{
    private readonly ColumnPool _weatherPool = new();
    private readonly ColumnPool _pool = new();
    private readonly WeatherPath _weather = new(prepared.Weather);
    private readonly RunningTotals _totals = new(prepared);
    private readonly RedispatchMemory _redispatches = new();
    private (Interval Tile, int Period) _drawn;
    private ActivationRule? _activation;
    private int[] _figures = [];

    /// <summary>By figure: whose profits it adds up. Null if any figure is something else.</summary>
    private int[][]? _earners;
    private int[] _entered = [];

    public bool MeasuresOnlyProfits => _earners is not null;

    public void Measure(int[] figures)
    {
        var places = Array.ConvertAll(figures, figure => Math.DivRem(figure - Metrics.OfSystem, Metrics.PerParticipant));
        bool onlyProfits = figures.Min() >= Metrics.OfSystem && Array.TrueForAll(places, place => place.Remainder == (int)ParticipantMetric.Profit);
        (_figures, _earners) = (figures, onlyProfits ? Array.ConvertAll(places, place => TableSide.MembersOf(prepared, place.Quotient)) : null);
        _entered = [.. _earners?.SelectMany(members => members).Distinct() ?? Enumerable.Range(0, prepared.Participants.Count)];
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
        return _weather.Draw(prepared.SeriesPeriod(period), _weatherPool);
    }

    /// <returns>By figure: the period's part of it, valid until the next call.</returns>
    public Column[] Settle(PeriodSchedule schedule, int period, Column[] weather, Interval tile)
    {
        _pool.Reset(tile.Count);
        _totals.Open(tile.Count);
        var response = Respond(schedule, period, Delivery.Of(schedule, weather, _pool), tile);
        var entries = new PeriodEntries(prepared, schedule, response, _pool);
        foreach (int participant in _entered)
        {
            entries.EnterParticipant(participant, _totals);
        }

        if (_earners is not null)
        {
            return Array.ConvertAll(_earners, ProfitOf);
        }

        entries.EnterSystem(_totals, PeriodEntries.MeanPrice(schedule.Prices, schedule.TrueBids, _pool), PeriodEntries.MeanPrice(response.Prices, schedule.TrueBids, _pool));
        var metrics = _totals.Close(prepared.Periods);
        return Array.ConvertAll(_figures, figure => metrics[figure]);
    }

    public void Dispose()
    {
        _activation?.Dispose();
        _activation = null;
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

    private Response Respond(PeriodSchedule schedule, int period, Delivery delivery, Interval tile)
    {
        if (prepared.Rule == SettlementRule.Linear)
        {
            return LinearRule.Respond(prepared.Source.Settlement, schedule, delivery, _pool);
        }

        try
        {
            _redispatches.Clear();
            return (_activation ??= new(prepared)).Respond(
                schedule, delivery, tile, scenario => _weather.ListedOutcome(prepared.SeriesPeriod(period), scenario), _redispatches, _pool, cancellation);
        }
        catch (ClearingException)
        {
            // The next trial must not start from a solver that failed.
            Dispose();
            throw;
        }
    }
}
