namespace Windfall.Markets.Experiments.Roles;

/// <summary>The TSO's weather in one case: what happens, and what adaptive participants are shown of it beforehand.</summary>
internal sealed class Forecaster(PreparedCase prepared)
{
    private readonly Queue<Column[]> _drawnAhead = new();
    private (Interval Tile, int Period)? _lastDrawn;

    public PreparedCase Case => prepared;

    public WeatherPath Path { get; } = new(prepared.Weather);

    /// <summary>Forgets all that was drawn.</summary>
    public void Restart()
    {
        _drawnAhead.Clear();
        _lastDrawn = null;
    }

    /// <summary>By participant: what happens in a tile's period. It is the same as was drawn for a forecast.</summary>
    public Column[] Realise(Interval tile, int period, ColumnPool pool) =>
        _drawnAhead.TryDequeue(out var drawn) ? drawn : Draw(tile, period, pool);

    /// <param name="tile">Null if nobody has foresight, so that all scenarios are shown the same.</param>
    /// <param name="kept">For what is shown, and for the weather until it is realised.</param>
    /// <param name="scratch">For the steps towards it, which then reuse columns that are still in the cache.</param>
    /// <returns>By adaptive participant, then period.</returns>
    public MarketView[][] Show(TrialSetup trial, PeriodSchedule[] standing, Interval? tile, ColumnPool kept, ColumnPool scratch)
    {
        var views = Array.ConvertAll(trial.Adaptive, _ => new MarketView[standing.Length]);
        foreach (var (offset, schedule) in standing.Index())
        {
            int period = prepared.SeriesPeriod(schedule.Period);
            Column[]? actual = tile is { } scenarios ? Draw(scenarios, schedule.Period, kept) : null;
            if (actual is not null)
            {
                _drawnAhead.Enqueue(actual);
            }

            scratch.Reset(kept.Count);
            var dayAhead = schedule with { Stages = [schedule.DayAhead] };
            foreach (var (foresight, slots) in trial.ByForesight)
            {
                var weather = actual is null || foresight == 0
                    ? Path.Expect(period, scratch)
                    : Path.Foresee(period, foresight, actual, scratch);
                var believed = Delivery.Of(dayAhead, weather, scratch);
                foreach (int slot in slots)
                {
                    views[slot][offset] = ViewOf(trial.Adaptive[slot], schedule, believed, kept);
                }
            }
        }

        return views;
    }

    private static MarketView ViewOf(int participant, PeriodSchedule schedule, Delivery believed, ColumnPool pool)
    {
        var bid = schedule.TrueBids[participant];
        return new(
            schedule.Period,
            bid,
            schedule.DayAhead.Positions[participant].Energy.Constant,
            schedule.DayAhead.Prices[bid.Bus].Constant,
            pool.Copy(believed.Actual[participant]),
            pool.Apply<ColumnArithmetic.Difference>(believed.Net, believed.Imbalance[participant]))
        {
            RedispatchPrice = schedule.Latest.At(0).Clearing.Redispatch?.Prices?[bid.Bus],
        };
    }

    private Column[] Draw(Interval tile, int period, ColumnPool pool)
    {
        // Errors remember the periods before, so a path cannot go back.
        if (_lastDrawn is not { } last || last.Tile != tile || last.Period > period)
        {
            Path.Start(tile);
        }

        _lastDrawn = (tile, period);
        return Path.Draw(prepared.SeriesPeriod(period), pool);
    }
}
