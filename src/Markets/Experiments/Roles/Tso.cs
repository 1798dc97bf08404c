namespace Windfall.Markets.Experiments.Roles;

/// <summary>
/// Draws the realisations, keeps them to itself, and settles. A tile's periods must come in order, and one tile after
/// another. The columns that it returns are valid until its next round.
/// </summary>
internal sealed class Tso : IDisposable
{
    private readonly ColumnPool _roundPool = new();
    private readonly ColumnPool _periodPool = new();
    private readonly BatchRecorder _recorder = new();
    private readonly Queue<Column[]> _drawnAhead = new();
    private readonly RedispatchMemory _redispatches = new();
    private Desk? _desk;
    private IBalancingRule? _activation;

    private Desk Current => _desk ?? throw new InvalidOperationException("No trial is open.");

    public void Open(Assignment assignment)
    {
        var (trial, prepared) = (assignment.Trial, assignment.Trial.Case);
        _desk = _desk?.Trial.Case == prepared ? _desk with { Trial = trial } : new Desk(trial, new WeatherPath(prepared.Weather), new RunningTotals(prepared), new RunningTotals(prepared));
        _drawnAhead.Clear();
        _redispatches.Clear();
        _recorder.Open(assignment);
    }

    /// <summary>What adaptive participants without foresight believe: by participant, then period.</summary>
    public MarketView[][] Expect(PeriodSchedule[] standing)
    {
        _roundPool.Reset(1);
        return Views(standing, tile: null);
    }

    /// <summary>What each adaptive participant's foresight shows it of a tile: by participant, then period.</summary>
    public MarketView[][] Foresee(Interval tile, PeriodSchedule[] standing)
    {
        _roundPool.Reset(tile.Count);
        return Views(standing, tile);
    }

    /// <returns>By learner, then period: its profit. Learners come a tile at a time.</returns>
    public Column[][] Settle(Interval scenarios, PeriodSchedule[] schedules, CancellationToken cancellation)
    {
        var profits = Array.ConvertAll(Current.Trial.Learners, _ => new Column[schedules.Length]);
        _recorder.Note(scenarios, schedules);
        foreach (var tile in scenarios.Split(Current.Trial.TileWidth))
        {
            for (int offset = 0; offset < schedules.Length; offset++)
            {
                cancellation.ThrowIfCancellationRequested();
                var earned = SettlePeriod(tile, schedules[offset], cancellation);
                for (int learner = 0; learner < earned.Length; learner++)
                {
                    profits[learner][offset] = _roundPool.Copy(earned[learner]);
                }
            }
        }

        return profits;
    }

    public TrialOutput Close() => _recorder.Close();

    public void Dispose()
    {
        _activation?.Dispose();
        _activation = null;
    }

    private Column[] Draw(Interval tile, int period, ColumnPool pool)
    {
        if (period == _recorder.Periods.First)
        {
            Current.Weather.Start(tile);
        }

        return Current.Weather.Draw(Current.Trial.Case.SeriesPeriod(period), pool);
    }

    private MarketView[][] Views(PeriodSchedule[] standing, Interval? tile)
    {
        var (trial, weather, _, _) = Current;
        var views = Array.ConvertAll(trial.Adaptive, _ => new MarketView[standing.Length]);
        for (int offset = 0; offset < standing.Length; offset++)
        {
            var schedule = standing[offset];
            int period = trial.Case.SeriesPeriod(schedule.Period);
            Column[]? actual = null;
            if (tile is { } scenarios)
            {
                _drawnAhead.Enqueue(actual = Draw(scenarios, schedule.Period, _roundPool));
            }

            // Only what is shown stays for the round; the steps towards it reuse columns that are still in the cache.
            var scratch = _periodPool;
            scratch.Reset(_roundPool.Count);
            foreach (var (foresight, slots) in trial.ByForesight)
            {
                var believed = Delivery.Of(schedule, actual is null || foresight == 0 ? weather.Expect(period, scratch) : weather.Foresee(period, foresight, actual, scratch), scratch);
                foreach (int slot in slots)
                {
                    int index = trial.Adaptive[slot];
                    var bid = schedule.TrueBids[index];
                    views[slot][offset] = new(
                        schedule.Period, bid, schedule.DayAhead.Positions[index].Energy.Constant, schedule.DayAhead.Prices[bid.Bus].Constant,
                        _roundPool.Copy(believed.Actual[index]), _roundPool.Apply<ColumnArithmetic.Difference>(believed.Net, believed.Imbalance[index]));
                }
            }
        }

        return views;
    }

    private Column[] SettlePeriod(Interval tile, PeriodSchedule schedule, CancellationToken cancellation)
    {
        var (trial, _, totals, periodTotals) = Current;
        var pool = _periodPool;
        pool.Reset(tile.Count);
        if (schedule.Period == _recorder.Periods.First || _recorder.WantsEachPeriod)
        {
            totals.Open(tile.Count);
        }

        var delivery = Delivery.Of(schedule, _drawnAhead.TryDequeue(out var drawn) ? drawn : Draw(tile, schedule.Period, pool), pool);
        var response = Respond(tile, schedule, delivery, cancellation);
        var entries = new PeriodEntries(trial.Case, schedule, response, pool);
        Column energyPrice = entries.EnergyPrice, imbalancePrice = entries.ImbalancePrice;
        entries.EnterSystem(totals, energyPrice, imbalancePrice);
        for (int index = 0; index < schedule.TrueBids.Length; index++)
        {
            trial.Stages.Enter(entries, index, totals);
        }

        var profits = new Column[trial.Learners.Length];
        if (profits.Length > 0)
        {
            periodTotals.Open(tile.Count);
            foreach (var (slot, learner) in trial.Learners.Index())
            {
                trial.Stages.Enter(entries, learner, periodTotals);
                profits[slot] = periodTotals.Profit(learner, pool);
            }
        }

        _recorder.RecordPeriod(tile, schedule, energyPrice, imbalancePrice, profits, totals, pool);
        return profits;
    }

    private Response Respond(Interval tile, PeriodSchedule schedule, Delivery delivery, CancellationToken cancellation)
    {
        var (prepared, weather) = (Current.Trial.Case, Current.Weather);
        if (_activation is null || prepared.Work.StartsAfresh(schedule.Period, _recorder.Periods))
        {
            Dispose();
            _activation = Current.Trial.Stages.RealTime.CreateRule();
        }

        _redispatches.Schedule = schedule.Period;
        return _activation.Respond(schedule, delivery, new(tile, weather, _periodPool, cancellation) { Memory = Current.Trial.BidsVary ? null : _redispatches });
    }

    /// <param name="PeriodTotals">For telling learners what a single period earned them.</param>
    private sealed record Desk(TrialSetup Trial, WeatherPath Weather, RunningTotals Totals, RunningTotals PeriodTotals);
}
