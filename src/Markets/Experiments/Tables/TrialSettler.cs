namespace Windfall.Markets.Experiments.Tables;

/// <summary>Settles one period at a time under the case's rule, and keeps only the books that the figures need.</summary>
internal sealed class TrialSettler(PreparedCase prepared, CancellationToken cancellation) : IDisposable
{
    private readonly ColumnPool _weatherPool = new();
    private readonly ColumnPool _pool = new();
    private readonly WeatherPath _weather = new(prepared.Weather);
    private readonly RunningTotals _totals = new(prepared);
    private readonly ColumnPool _spreadPool = new();
    private (Interval Tile, int Period) _drawn;
    private DistinctWeather? _distinct;
    private ActivationRule? _activation;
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
        _distinct = prepared is { Rule: SettlementRule.Activation, Weather.Recurs: true } ? new(weather, tile.Count, OutcomeOf, _weatherPool) : null;
        return weather;
    }

    /// <returns>By figure: the period's part of it, valid until the next call.</returns>
    public Column[] Settle(PeriodSchedule schedule, Column[] weather, int scenarios)
    {
        if (_distinct is not { } distinct)
        {
            return SettleEach(schedule, weather, scenarios);
        }

        _spreadPool.Reset(scenarios);
        return Array.ConvertAll(SettleEach(schedule, distinct.Columns, distinct.Count), figure => distinct.Spread(figure, _spreadPool));
    }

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

    /// <summary>Whether anything that happens after the day-ahead market can reach its profit.</summary>
    private static bool IsExposed(Bid truth) => KindFormulation.Of(truth).Deviates || truth.ReserveUp + truth.ReserveDown > 0;

    private int? OutcomeOf(int scenario) => _weather.ListedOutcome(prepared.SeriesPeriod(_drawn.Period), scenario);

    private int ScenarioAt(int place) => _distinct?.ScenarioOf(place) ?? place;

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
        if (prepared.Rule == SettlementRule.Linear)
        {
            return LinearRule.Respond(prepared.Source.Settlement, schedule, delivery, _pool);
        }

        if (_watched is not null && !Array.Exists(_watched, index => IsExposed(schedule.TrueBids[index])))
        {
            return new(delivery, schedule.Prices, 0, 0);
        }

        try
        {
            (_activation ??= new(prepared)).Watched = _watched;
            return _activation.Respond(schedule, delivery, place => _drawn.Tile.First + ScenarioAt(place), place => OutcomeOf(ScenarioAt(place)), memory: null, _pool, cancellation);
        }
        catch (ClearingException)
        {
            // The next trial must not start from a solver that failed.
            Dispose();
            throw;
        }
    }
}
