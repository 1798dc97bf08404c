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
        Column[] profits = [];
        foreach (var (place, shared) in schedules.Index())
        {
            _redispatches.Schedule = (period, place);
            try
            {
                profits = SettleSchedule(tile, shared, weather);
            }
            catch (ClearingException failure) when (Recorder.TryNoteFailure(shared, failure))
            {
                // The next trial must not start from a solver that failed.
                Dispose();
            }
        }

        return profits;
    }

    private Column[] SettleSchedule(Interval tile, SharedSchedule shared, Column[] weather)
    {
        var schedule = shared.Schedule;
        _periodPool.Reset(shared.HasLaneForEach ? shared.Trials.Length : tile.Count);
        var met = shared.HasLaneForEach ? Array.ConvertAll(weather, column => (Column)column[0]) : weather;
        var response = Respond(tile, schedule, Delivery.Of(schedule, met, _periodPool));
        var entries = new PeriodEntries(Assignment.Case, schedule, response, _periodPool);
        var profits = ProfitsOfLearners(entries);
        Recorder.Record(tile, shared, entries, profits);
        return profits;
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
            Memory = assignment.Trial.BidsVary ? null : _redispatches,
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
