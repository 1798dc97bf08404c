using Windfall.Markets.Columns;
using Windfall.Markets.Execution;
using Windfall.Markets.Strategies;
using Windfall.Markets.Studies;
using Windfall.Markets.Uncertainty;

namespace Windfall.Markets.Settlement;

/// <summary>
/// Draws the realisations, keeps them to itself, and settles. A tile's hours must come in order, and one tile after
/// another. The columns that it returns are valid until its next round.
/// </summary>
internal sealed class Tso : IDisposable
{
    private readonly ColumnPool _roundPool = new();
    private readonly ColumnPool _hourPool = new();
    private readonly BatchRecorder _recorder = new();
    private readonly Queue<Column[]> _drawnAhead = new();
    private Desk? _desk;
    private ActivationRule? _activation;

    private Desk Current => _desk ?? throw new InvalidOperationException("No trial is open.");

    public void Open(Assignment assignment)
    {
        var (trial, prepared) = (assignment.Trial, assignment.Trial.Case);
        Books NewBooks() => new(prepared.Participants.Count, prepared.Weather.Farms.End, prepared.Source.Market.ValueOfLostLoad);
        _desk = _desk?.Trial.Case == prepared ? _desk with { Trial = trial } : new(trial, new(prepared.Weather), NewBooks(), NewBooks());
        _drawnAhead.Clear();
        _recorder.Open(assignment);
    }

    /// <summary>What adaptive participants without foresight believe: by participant, then hour.</summary>
    public MarketView[][] Expect(HourSchedule[] standing)
    {
        _roundPool.Reset(1);
        return Views(standing, tile: null);
    }

    /// <summary>What each adaptive participant's foresight shows it of a tile: by participant, then hour.</summary>
    public MarketView[][] Foresee(Interval tile, HourSchedule[] standing)
    {
        _roundPool.Reset(tile.Count);
        return Views(standing, tile);
    }

    /// <returns>By learner: its profit in the last hour.</returns>
    public Column[] Settle(Interval scenarios, HourSchedule[] schedules, CancellationToken cancellation)
    {
        Column[] profits = [];
        _recorder.Note(schedules);
        foreach (var tile in scenarios.Split(Current.Trial.TileWidth))
        {
            foreach (var schedule in schedules)
            {
                cancellation.ThrowIfCancellationRequested();
                profits = SettleHour(tile, schedule, cancellation);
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

    private Column[] Draw(Interval tile, int hour, ColumnPool pool)
    {
        if (hour == _recorder.Hours.First)
        {
            Current.Weather.Start(tile);
        }

        return Current.Weather.Draw(Current.Trial.Case.SeriesHour(hour), pool);
    }

    private MarketView[][] Views(HourSchedule[] standing, Interval? tile)
    {
        var (trial, weather, _, _) = Current;
        var views = Array.ConvertAll(trial.Adaptive, _ => new MarketView[standing.Length]);
        for (int offset = 0; offset < standing.Length; offset++)
        {
            var schedule = standing[offset];
            int hour = trial.Case.SeriesHour(schedule.Hour);
            Column[]? actual = null;
            if (tile is { } scenarios)
            {
                _drawnAhead.Enqueue(actual = Draw(scenarios, schedule.Hour, _roundPool));
            }

            // Only what is shown stays for the round; the steps towards it reuse columns that are still in the cache.
            var scratch = _hourPool;
            scratch.Reset(_roundPool.Count);
            foreach (var (foresight, slots) in trial.ByForesight)
            {
                var believed = Delivery.Of(schedule, actual is null || foresight == 0 ? weather.Expect(hour, scratch) : weather.Foresee(hour, foresight, actual, scratch), scratch);
                foreach (int slot in slots)
                {
                    int index = trial.Adaptive[slot];
                    var bid = schedule.TrueBids[index];
                    views[slot][offset] = new(
                        schedule.Hour, bid, schedule.Positions[index].Energy.Constant, schedule.Prices[bid.Bus].Constant,
                        _roundPool.Copy(believed.Actual[index]), _roundPool.Apply<ColumnArithmetic.Difference>(believed.Net, believed.Imbalance[index]));
                }
            }
        }

        return views;
    }

    private Column[] SettleHour(Interval tile, HourSchedule schedule, CancellationToken cancellation)
    {
        var (trial, _, books, hourBooks) = Current;
        var pool = _hourPool;
        pool.Reset(tile.Count);
        if (schedule.Hour == _recorder.Hours.First || _recorder.WantsEachHour)
        {
            books.Open(tile.Count);
        }

        var delivery = Delivery.Of(schedule, _drawnAhead.TryDequeue(out var drawn) ? drawn : Draw(tile, schedule.Hour, pool), pool);
        var response = Respond(tile, schedule, delivery, cancellation);
        var ledger = new Ledger(trial.Case, schedule, response, pool);
        Column energyPrice = Ledger.MeanPrice(schedule.Prices, schedule.TrueBids, pool), imbalancePrice = Ledger.MeanPrice(response.Prices, schedule.TrueBids, pool);
        ledger.EnterSystem(books, energyPrice, imbalancePrice);
        for (int index = 0; index < schedule.TrueBids.Length; index++)
        {
            ledger.EnterParticipant(index, books);
        }

        var profits = new Column[trial.Learners.Length];
        if (profits.Length > 0)
        {
            hourBooks.Open(tile.Count);
            foreach (var (slot, learner) in trial.Learners.Index())
            {
                ledger.EnterParticipant(learner, hourBooks);
                profits[slot] = hourBooks.Profit(learner, pool);
            }
        }

        _recorder.RecordHour(tile, schedule, energyPrice, imbalancePrice, profits, books, pool);
        return profits;
    }

    private Response Respond(Interval tile, HourSchedule schedule, Delivery delivery, CancellationToken cancellation)
    {
        var (prepared, weather) = (Current.Trial.Case, Current.Weather);
        if (prepared.Rule == SettlementRule.Linear)
        {
            return LinearRule.Respond(prepared.Source.Settlement, schedule, delivery, _hourPool);
        }

        if (_activation is null || schedule.Hour % prepared.Work.BlockHours == 0)
        {
            Dispose();
            _activation = new(prepared);
        }

        return _activation.Respond(schedule, delivery, tile, scenario => weather.ListedOutcome(prepared.SeriesHour(schedule.Hour), scenario), _hourPool, cancellation);
    }

    /// <param name="HourBooks">For telling learners what a single hour earned them.</param>
    private sealed record Desk(TrialSetup Trial, WeatherPath Weather, Books Books, Books HourBooks);
}
