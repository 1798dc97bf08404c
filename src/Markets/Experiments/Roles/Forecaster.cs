namespace Windfall.Markets.Experiments.Roles;

/// <summary>The TSO's weather in one case: what happens, and what adaptive participants are shown of it beforehand.</summary>
internal sealed class Forecaster(PreparedCase prepared)
{
    private readonly Queue<Column[]> _drawnAhead = new();

    /// <summary>Of the periods that were last shown: by participant, how much more it expects by the intraday auction.</summary>
    private readonly List<Column[]> _news = [];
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
        _news.Clear();
        foreach (var (offset, schedule) in standing.Index())
        {
            int period = prepared.SeriesPeriod(schedule.Period);
            Column[]? actual = tile is { } scenarios ? Draw(scenarios, schedule.Period, kept) : null;
            if (actual is not null)
            {
                _drawnAhead.Enqueue(actual);
            }

            scratch.Reset(kept.Count);
            if (actual is not null && trial.HasIntraday)
            {
                _news.Add(NewsOf(trial, period, actual, kept, scratch));
            }

            var dayAhead = schedule with { Stages = [schedule.DayAhead] };
            foreach (var (foresight, slots) in tile is null || trial.BidsVary ? trial.ByForesight : [])
            {
                var believed = Delivery.Of(dayAhead, Believe(period, foresight, actual, scratch), scratch);
                foreach (int slot in slots)
                {
                    views[slot][offset] = ViewOf(trial.Adaptive[slot], schedule, believed, kept);
                }
            }
        }

        return views;
    }

    /// <summary>For the periods that were last shown to a tile.</summary>
    /// <returns>By participant that bids anew, then period.</returns>
    public IntradayView[][] Update(TrialSetup trial, PeriodSchedule[] dayAhead) => Array.ConvertAll(trial.Rebidding, participant =>
    {
        int slot = Array.IndexOf(trial.Adaptive, participant);
        IntradayView ViewOf(PeriodSchedule schedule, Column[] news) =>
            new(schedule.Period, schedule.TrueBids[participant], news[participant], slot < 0 ? null : schedule.Adaptive[slot]);

        return dayAhead.Zip(_news, ViewOf).ToArray();
    });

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

    private Column[] Believe(int period, double foresight, Column[]? actual, ColumnPool pool) =>
        actual is null || foresight == 0 ? Path.Expect(period, pool) : Path.Foresee(period, foresight, actual, pool);

    private Column[] NewsOf(TrialSetup trial, int period, Column[] actual, ColumnPool kept, ColumnPool scratch)
    {
        Dictionary<double, Column[]> beliefs = [];
        Column[] Believed(double foresight) =>
            beliefs.GetValueOrDefault(foresight) ?? (beliefs[foresight] = Believe(period, foresight, actual, scratch));

        var news = new Column[actual.Length];
        foreach (int participant in trial.Rebidding)
        {
            // A farm that has put its own foresight into the quantity that it offers must not count that again.
            var strategy = trial.Strategies[participant];
            double known = strategy.Kind == StrategySettings.Anticipate && !prepared.Design.IsLightRobust ? strategy.Foresight : 0;
            double better = Math.Max(prepared.Source.Intraday!.Foresight, known);
            news[participant] = better == known
                ? 0
                : kept.Apply<ColumnArithmetic.Difference>(Believed(better)[participant], Believed(known)[participant]);
        }

        return news;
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
