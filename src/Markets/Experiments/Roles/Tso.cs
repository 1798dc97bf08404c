namespace Windfall.Markets.Experiments.Roles;

/// <summary>
/// Draws the realisations, keeps them to itself, and settles each of a period's schedules against them. A tile's periods must come
/// in order, and one tile after another. The columns that it returns are valid until its next forecast.
/// </summary>
internal sealed class Tso : IDisposable
{
    private readonly ColumnPool _roundPool = new();
    private readonly ColumnPool _weatherPool = new();
    private readonly ColumnPool _periodPool = new();
    private readonly ColumnPool _horizonPool = new();
    private readonly Dictionary<TableTrial, HorizonMemory> _horizons = [];
    private readonly RedispatchMemory _redispatches = new();
    private readonly RunRecorder _runRecorder = new();
    private readonly TableRecorder _tableRecorder = new();
    private IRecorder? _recorder;
    private Assignment? _assignment;
    private Forecaster? _forecaster;
    private IBalancingRule? _rule;

    /// <summary>For telling learners what a single period earned them.</summary>
    private RunningTotals? _learnersTotals;

    private IRecorder Recorder => _recorder ?? throw new InvalidOperationException("No batch is open.");

    private Assignment Assignment => _assignment ?? throw new InvalidOperationException("No trial is open.");

    private Forecaster Forecaster => _forecaster ?? throw new InvalidOperationException("No trial is open.");

    /// <summary>Begins a batch, with fresh solvers.</summary>
    public void Open(Batch batch)
    {
        _recorder = batch.Pieces is null ? _runRecorder : _tableRecorder;
        _recorder.Open(batch);
        _forecaster?.Restart();
        Dispose();
    }

    public void Begin(Assignment assignment)
    {
        if (_forecaster?.Case != assignment.Case)
        {
            _forecaster = new(assignment.Case);
            _learnersTotals = null;
        }

        // What travels alone is the same wherever in a batch it comes.
        if (assignment.IsAlone || _assignment?.IsAlone == true)
        {
            _forecaster.Restart();
        }

        _assignment = assignment;
        _redispatches.Clear();
        Recorder.Begin(assignment);
    }

    /// <summary>What adaptive participants believe: by participant, then period.</summary>
    /// <param name="tile">Null if nobody has foresight.</param>
    public MarketView[][] Forecast(Interval? tile, PeriodSchedule[] standing)
    {
        _roundPool.Reset(tile?.Count ?? 1);
        return Forecaster.Show(Assignment.Trial, standing, tile, _roundPool, _periodPool);
    }

    /// <summary>What participants know by the intraday auction: by participant that bids anew, then period.</summary>
    public IntradayView[][] UpdateForecast(Interval tile, PeriodSchedule[] dayAhead)
    {
        // Otherwise the day-ahead forecast has drawn this tile's weather already.
        if (!Assignment.Trial.BidsVary)
        {
            Forecast(tile, dayAhead);
        }

        return Forecaster.Update(Assignment.Trial, dayAhead);
    }

    /// <returns>By learner, then period: its profit. Learners come a tile at a time.</returns>
    public Column[][] Settle(Interval scenarios, ClearedTrials cleared)
    {
        var assignment = Assignment;
        var profits = Array.ConvertAll(assignment.Trial.Learners, _ => new Column[cleared.Periods.Count]);
        Recorder.Note(scenarios, cleared);
        if (!assignment.IsAlone)
        {
            _redispatches.Clear();
        }

        foreach (var tile in scenarios.Split(assignment.TileWidth))
        {
            for (int period = cleared.Periods.First; period < cleared.Periods.End; period++)
            {
                assignment.Cancellation.ThrowIfCancellationRequested();
                var earned = SettlePeriod(tile, period, cleared.At(period));
                for (int learner = 0; learner < earned.Length; learner++)
                {
                    profits[learner][period - cleared.Periods.First] = _roundPool.Copy(earned[learner]);
                }
            }
        }

        return profits;
    }

    public BatchResult Close() => Recorder.Close();

    /// <summary>It can be used again, with fresh solvers.</summary>
    public void Dispose()
    {
        _rule?.Dispose();
        _rule = null;
    }

    /// <returns>By learner: its profit.</returns>
    private Column[] SettlePeriod(Interval tile, int period, IEnumerable<SharedSchedule> schedules)
    {
        if (Assignment.IsAlone && Assignment.Case.Work.StartsAfresh(period, Assignment.Periods))
        {
            Dispose();
        }

        _weatherPool.Reset(tile.Count);
        var weather = Forecaster.Realise(tile, period, _weatherPool);
        var signalError = SignalError(tile, period);
        if (Assignment.Case.Horizons.BeginsHorizon(period))
        {
            _horizons.Clear();
        }

        Column[] profits = [];
        foreach (var (place, shared) in schedules.Index())
        {
            _redispatches.Schedule = (period, place);
            try
            {
                profits = SettleSchedule(tile, shared, weather, signalError);
            }
            catch (ClearingException failure) when (Recorder.TryNoteFailure(shared, failure))
            {
                // The next trial must not start from a solver that failed.
                Dispose();
            }
        }

        return profits;
    }

    private Column[] SettleSchedule(Interval tile, SharedSchedule shared, Column[] weather, Column signalError)
    {
        var schedule = shared.Schedule;
        _periodPool.Reset(shared.HasLaneForEach ? shared.Trials.Length : tile.Count);
        var met = shared.HasLaneForEach ? Array.ConvertAll(weather, column => (Column)column[0]) : weather;
        var own = Assignment.Case.RealTime.Described.Length > 0
            ? new OwnMoves(Assignment.Case, schedule, MemoryOf(shared), _periodPool)
            : null;
        var delivery = Delivery.Of(schedule, met, _periodPool);
        var response = Respond(tile, schedule, own?.Make(delivery, met, shared.HasLaneForEach ? signalError[0] : signalError) ?? delivery);
        response = own?.Close(response) ?? response;
        var entries = new PeriodEntries(Assignment.Case, schedule, response, _periodPool);
        var profits = ProfitsOfLearners(entries);
        Recorder.Record(tile, shared, entries, profits);
        return profits;
    }

    /// <summary>What the published imbalance is off by. All who react share it.</summary>
    private Column SignalError(Interval tile, int period)
    {
        var prepared = Assignment.Case;
        if (prepared.RealTime.Reacting.Length == 0 || prepared.Source.Settlement.SignalSd == 0)
        {
            return 0;
        }

        var normal = _weatherPool.Rent();
        prepared.Weather.Stream(Purpose.ImbalanceSignal).At(prepared.SeriesPeriod(period)).FillNormal(tile, normal.Values);
        return _weatherPool.Multiply(normal, prepared.Source.Settlement.SignalSd);
    }

    private HorizonMemory MemoryOf(SharedSchedule shared)
    {
        if (_horizons.Count == 0)
        {
            _horizonPool.Reset(_periodPool.Count);
        }

        return _horizons.GetValueOrDefault(shared.Trials[0]) ?? (_horizons[shared.Trials[0]] = new(_horizonPool));
    }

    private Response Respond(Interval tile, PeriodSchedule schedule, Delivery delivery)
    {
        var assignment = Assignment;

        // A learner hears its profit whether or not that is measured.
        int[]? watched = assignment.Trial.Learners.Length == 0 ? Recorder.Watched : null;
        if (watched is not null && !Array.Exists(watched, participant => RealTimeStage.Reaches(schedule.TrueBids[participant])))
        {
            return new(delivery, schedule.Latest.Prices, Cost: 0, OutsideCost: 0);
        }

        // With one tile, no schedule comes back.
        if (assignment.Scenarios.Count <= assignment.TileWidth)
        {
            _redispatches.Clear();
        }

        var balanced = new BalancedTile(tile, Forecaster.Path, _periodPool, assignment.Cancellation)
        {
            Watched = watched,
            Memory = assignment.Trial.SchedulesVary ? null : _redispatches,
        };
        _rule ??= assignment.Trial.Stages.RealTime.CreateRule();
        return _rule.Respond(schedule, delivery, balanced);
    }

    private Column[] ProfitsOfLearners(PeriodEntries entries)
    {
        var trial = Assignment.Trial;
        if (trial.Learners.Length == 0)
        {
            return [];
        }

        var totals = _learnersTotals ??= new(trial.Case);
        totals.Open(entries.Pool.Count);
        var profits = new Column[trial.Learners.Length];
        foreach (var (slot, learner) in trial.Learners.Index())
        {
            trial.Stages.Enter(entries, learner, totals);
            profits[slot] = totals.Profit(learner, entries.Pool);
        }

        return profits;
    }
}
