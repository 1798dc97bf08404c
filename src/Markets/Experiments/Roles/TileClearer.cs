namespace Windfall.Markets.Experiments.Roles;

/// <summary>Clears bids that differ between the scenarios of a tile. The columns that it returns are valid until it is next called.</summary>
internal sealed class TileClearer : IDisposable
{
    private readonly ColumnPool _pool = new();
    private readonly ColumnPool _bidPool = new();
    private RollingClearer? _clearer;

    /// <summary>By scenario: where its last horizon left everybody.</summary>
    private CarriedState[]?[] _carried = [];

    /// <summary>A period's market with the adaptive participants' bids in one scenario.</summary>
    public static MarketHour Adapt(TrialSetup trial, PeriodSchedule standing, AdaptiveBid[][] adaptive, int offset, int scenario)
    {
        var market = standing.Offered;
        var bids = market.Bids.Span().ToArray();
        for (int slot = 0; slot < adaptive.Length; slot++)
        {
            bids[trial.Adaptive[slot]] = adaptive[slot][offset].At(scenario, market.Settings.PriceCap);
        }

        return market with { Bids = bids };
    }

    /// <summary>
    /// A tile's periods must come in order and in whole horizons, from the assignment's first
    /// or, if they are linked, from the start of the run.
    /// </summary>
    /// <param name="adaptive">By adaptive participant, then period.</param>
    public PeriodSchedule[] Clear(Assignment assignment, Interval scenarios, PeriodSchedule[] standing, AdaptiveBid[][] adaptive)
    {
        var trial = assignment.Trial;
        _pool.Reset(scenarios.Count);
        List<PeriodSchedule> schedules = new(standing.Length);
        foreach (var horizon in trial.Case.Horizons.In(new(standing[0].Period, standing.Length)))
        {
            var offsets = horizon with { First = horizon.First - standing[0].Period };
            var first = standing[offsets.First];
            if (_clearer is null || trial.Case.Work.StartsAfresh(first.Period, assignment.Periods))
            {
                Dispose();
                _clearer = new RollingClearer(trial.Case, trial.Stages.DayAhead.CreateClearer(), assignment.Cancellation);
            }

            if (first.Period == 0 || _carried.Length < scenarios.Count)
            {
                _carried = [.. Enumerable.Repeat(RollingClearer.InitialStates(trial.Case), scenarios.Count)];
            }

            schedules.AddRange(ClearByColumn(trial, first, Array.ConvertAll(adaptive, own => own[offsets.First])) is { } atOnce
                ? [atOnce]
                : ClearEach(trial, scenarios, standing, offsets, adaptive));
        }

        return [.. schedules.Select((schedule, offset) => schedule with { Adaptive = Array.ConvertAll(adaptive, own => own[offset]) })];
    }

    public void Dispose()
    {
        _clearer?.Dispose();
        _clearer = null;
    }

    /// <summary>One horizon, scenario by scenario. Its lookahead has the standing bids.</summary>
    private PeriodSchedule[] ClearEach(TrialSetup trial, Interval scenarios, PeriodSchedule[] standing, Interval offsets, AdaptiveBid[][] adaptive)
    {
        var own = standing[offsets.First..offsets.End];
        var builders = Array.ConvertAll(own, period => new StageResultBuilder(trial.Case, period.TrueBids, trial.Adaptive, _pool)
        {
            KeepsEachClearing = !trial.Stages.Allow(Shortcuts.PositionsSuffice),
        });
        var (kept, ahead) = (new Interval(own[0].Period, own.Length), own[0].Lookahead);
        Func<int, Bid[]> trueBidsAt = period => own[period - kept.First].TrueBids;
        for (int scenario = 0; scenario < scenarios.Count; scenario++)
        {
            var markets = new MarketHour[own.Length + ahead.Length];
            ahead.CopyTo(markets, own.Length);
            for (int period = 0; period < own.Length; period++)
            {
                markets[period] = Adapt(trial, own[period], adaptive, offsets.First + period, scenario);
            }

            // What is carried may be left over from a linked study that this worker has run before.
            var before = trial.Case.IsLinked ? _carried[scenario] : null;
            var clearings = _clearer!.Clear(_clearer.HorizonOf(kept, markets, before), kept.First, trueBidsAt, scenarios.First + scenario);
            _carried[scenario] = clearings[^1].Linked?.After;
            for (int period = 0; period < own.Length; period++)
            {
                builders[period].Add(markets[period], clearings[period]);
            }
        }

        return [.. own.Zip(builders, (period, builder) => period with { Stages = [builder.Build()] })];
    }

    private PeriodSchedule? ClearByColumn(TrialSetup trial, PeriodSchedule standing, AdaptiveBid[] adaptive)
    {
        var market = standing.Offered;
        if (!trial.MayClearByColumn || Array.Exists(adaptive, bid => bid.AsColumns is null))
        {
            return null;
        }

        _bidPool.Reset(_pool.Count);
        if (_clearer!.TryClear(market, Array.ConvertAll(adaptive, bid => bid.AsColumns!(_bidPool)), _pool) is not { } cleared)
        {
            return null;
        }

        var result = ColumnResults.Of(standing.DayAhead, standing.TrueBids, market, cleared, _pool);
        foreach (var (index, bid) in trial.Adaptive.Zip(adaptive).Where(_ => result.Leeways.Length > 0))
        {
            result.Leeways[index].React = bid.Levers[Lever.React];
        }

        return standing with { Stages = [result] };
    }
}
