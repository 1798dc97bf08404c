namespace Windfall.Markets.Experiments.Roles;

/// <summary>
/// Clears the intraday auction of a tile. Its periods must come in order and in whole horizons, as for a <see cref="TileClearer"/>.
/// The columns that it returns are valid until it is next called.
/// </summary>
internal sealed class IntradayMarket : IDisposable
{
    private readonly ColumnPool _pool = new();
    private readonly ColumnPool _bidPool = new();
    private LaterClearer? _clearer;

    /// <summary>By scenario: where its last horizon left everybody.</summary>
    private CarriedState[]?[] _carried = [];

    /// <param name="bids">By participant that bids anew, then period.</param>
    public PeriodSchedule[] Clear(Assignment assignment, Interval tile, PeriodSchedule[] dayAhead, AdaptiveBid[][] bids)
    {
        var trial = assignment.Trial;
        _pool.Reset(tile.Count);
        List<StageResult> results = [];
        foreach (var horizon in trial.Case.Horizons.In(new(dayAhead[0].Period, dayAhead.Length)))
        {
            var offsets = horizon with { First = horizon.First - dayAhead[0].Period };
            var periods = dayAhead[offsets.First..offsets.End];
            if (_clearer is null || trial.Case.Work.StartsAfresh(periods[0].Period, assignment.Periods))
            {
                Dispose();
                _clearer = new(trial.Case, trial.Stages.Markets[IntradayStage.Place], assignment.Cancellation);
            }

            if (periods[0].Period == 0 || _carried.Length < tile.Count)
            {
                _carried = [.. Enumerable.Repeat(RollingClearer.InitialStates(trial.Case), tile.Count)];
            }

            AdaptiveBid[][] byPeriod = [.. periods.Select((_, period) => Array.ConvertAll(bids, own => own[offsets.First + period]))];
            results.AddRange(ClearByColumn(trial, periods[0], byPeriod[0]) is { } atOnce ? [atOnce] : ClearEach(trial, periods, byPeriod));
        }

        return [.. dayAhead.Zip(results, (schedule, result) => schedule with { Stages = [schedule.DayAhead, result] })];
    }

    public void Dispose()
    {
        _clearer?.Dispose();
        _clearer = null;
    }

    private static MarketHour MarketOf(TrialSetup trial, PeriodSchedule schedule, AdaptiveBid[] anew, int scenario)
    {
        var market = schedule.Offered;
        var bids = market.Bids.Span().ToArray();
        for (int slot = 0; slot < anew.Length; slot++)
        {
            bids[trial.Rebidding[slot]] = anew[slot].At(scenario, market.Settings.PriceCap);
        }

        return market with { Bids = bids };
    }

    /// <summary>One horizon, scenario by scenario.</summary>
    private StageResult[] ClearEach(TrialSetup trial, PeriodSchedule[] periods, AdaptiveBid[][] byPeriod)
    {
        var builders = Array.ConvertAll(
            periods, period => new StageResultBuilder(trial.Case, period.TrueBids, trial.Varying, _pool) { KeepsEachClearing = true });
        bool allAlike = !trial.BidsVary && !trial.Case.IsLinked && Array.TrueForAll(byPeriod[0], bid => bid.IsSameInAll);
        for (int scenario = 0; scenario < (allAlike ? 1 : _pool.Count); scenario++)
        {
            var earlier = new (MarketHour Market, Clearing Clearing)[periods.Length];
            for (int period = 0; period < periods.Length; period++)
            {
                earlier[period] =
                    (MarketOf(trial, periods[period], byPeriod[period], scenario), periods[period].DayAhead.At(scenario).Clearing);
            }

            var clearings = _clearer!.Clear(periods[0].Period, earlier, trial.Case.IsLinked ? _carried[scenario] : null);
            _carried[scenario] = clearings[^1].Linked?.After;
            for (int period = 0; period < periods.Length; period++)
            {
                var market = clearings[period].IsUntraded ? periods[period].DayAhead.At(scenario).Market : earlier[period].Market;
                builders[period].Add(market, clearings[period]);
            }
        }

        return Array.ConvertAll(builders, builder => builder.Build());
    }

    private StageResult? ClearByColumn(TrialSetup trial, PeriodSchedule schedule, AdaptiveBid[] anew)
    {
        var varying = Array.FindAll(anew, bid => !bid.IsSameInAll);
        if (!trial.MayTradeByColumn || varying.Length == 0 || Array.Exists(varying, bid => bid.AsColumns is null || bid.True.MustRun > 0))
        {
            return null;
        }

        _bidPool.Reset(_pool.Count);
        var market = MarketOf(trial, schedule, anew, scenario: 0);
        var farms = Array.ConvertAll(varying, bid => bid.AsColumns!(_bidPool));
        var cleared = ((IntradayClearer)_clearer!.Inner).TryClear(market, schedule.DayAhead.At(0).Clearing, farms, _pool);
        return cleared is null ? null : ColumnResults.Of(schedule.DayAhead, schedule.TrueBids, market, cleared, _pool);
    }
}
