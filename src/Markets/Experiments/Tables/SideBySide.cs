namespace Windfall.Markets.Experiments.Tables;

/// <summary>
/// Plays many trials of standing bids period by period, so that they share each period's weather and a warm solver.
/// Where there is one scenario, the trials themselves lie side by side in a tile.
/// </summary>
/// <param name="written">The point as the study has it.</param>
internal sealed class SideBySide(TrialSetup written, Declaration declare, CancellationToken cancellation) : IDisposable
{
    private const int BidsAtOnce = 100_000;
    private const int MostTrialsAtOnce = 256;

    /// <summary>What energy is worth outside moves welfare, but nobody's profit.</summary>
    private static readonly OutsidePrices Unread = new([0], null);

    private readonly PreparedCase _case = written.Case;
    private readonly TrialSettler _settler = new(written.Case, written.Stages, cancellation);
    private readonly ColumnPool _lanes = new();
    private RollingClearer? _clearer;
    private RollingClearer? _auction;

    public static bool SharesATile(PreparedCase prepared, int scenarios) =>
        scenarios == 1 && prepared.Rule == SettlementRule.Linear && (IsCertain(prepared) || !prepared.IsSteady);

    /// <summary>Whether all scenarios have the same weather.</summary>
    public static bool IsCertain(PreparedCase prepared) => prepared.Weather is { Joint: null, Noisy.Length: 0 };

    public void Play(TablePart part, IEnumerable<TableTrial> trials, Interval scenarios, TableTotals totals)
    {
        _settler.Measure(part.Figures);
        var periods = new PeriodOfTrials?[written.IsSteady ? 1 : part.Periods.Count];
        PeriodOfTrials At(int offset) => periods[offset] ??= Open(part, part.Periods.First + offset);
        bool sharesATile = SharesATile(_case, scenarios.Count);

        // Schedules are large, so they are kept only if they are needed again.
        int keptPeriods = !sharesATile && (written.IsSteady || scenarios.Count > _case.Work.WideTile) ? periods.Length : 0;
        foreach (var some in trials.Chunk(Math.Clamp(BidsAtOnce / _case.Participants.Count / Math.Max(keptPeriods, 1), 1, MostTrialsAtOnce)))
        {
            if (!sharesATile)
            {
                PeriodSchedule?[][] kept = [.. Enumerable.Range(0, keptPeriods).Select(offset => Schedules(At(offset), some, totals))];
                SettleEach(some, offset => keptPeriods > 0 ? kept[offset % keptPeriods] : Schedules(At(offset), some, totals), part.Periods, scenarios, totals);
                continue;
            }

            for (int offset = 0; offset < periods.Length; offset++)
            {
                SettleTogether(At(offset), some, part.Periods.Count / periods.Length, scenarios, totals);
            }
        }
    }

    public void Dispose()
    {
        _clearer?.Dispose();
        _auction?.Dispose();
        _settler.Dispose();
    }

    private static Clearing Clear(RollingClearer clearer, PeriodOfTrials period, MarketHour market) =>
        clearer.Clear(clearer.HorizonOf(new(period.Period, 1), [market], before: null), period.Period, _ => period.TrueBids, scenario: null)[0];

    private PeriodOfTrials Open(TablePart part, int period)
    {
        var opened = new PeriodOfTrials(written, part.Sides, period, declare) { Outside = Unread };
        if (_case.Rule == SettlementRule.Linear && !_settler.MeasuresOnlyProfits)
        {
            var truthful = _case.Market(period, opened.TrueBids) with { Settings = MarketOperator.Uncapped(_case) };
            opened.Outside = OutsidePrices.Of(truthful, Clear(_auction ??= new(_case, HorizonClearer.Of(Auction.Design), cancellation), opened, truthful));
        }

        return opened;
    }

    private (MarketHour Market, Clearing Clearing)? TryClear(PeriodOfTrials period, TableTrial trial, TableTotals totals)
    {
        var market = period.Market(trial.Actions);
        if (!_case.Costs.IsMeritOrder && period.Last is var (cleared, clearing) && written.Stages.Allow(Shortcuts.PricedOutOffersAreIdle) && UnchangedClearing.Holds(cleared, clearing, market, period.Moved))
        {
            return (market, clearing);
        }

        try
        {
            return period.Last = (market, Clear(_clearer ??= new(_case, written.Stages.DayAhead.CreateClearer(), cancellation), period, market));
        }
        catch (ClearingException failure)
        {
            _clearer?.Dispose();
            _clearer = null;
            totals.Fail(trial.Row, failure);
            return null;
        }
    }

    /// <param name="repeats">How many periods this one stands for.</param>
    private void SettleTogether(PeriodOfTrials period, TableTrial[] trials, int repeats, Interval scenario, TableTotals totals)
    {
        _lanes.Reset(trials.Length);
        var builder = new StageResultBuilder(_case, period.TrueBids, period.Moved, _lanes);
        List<TableTrial> cleared = new(trials.Length);
        foreach (var trial in trials)
        {
            if (TryClear(period, trial, totals) is var (market, clearing))
            {
                builder.Add(market, clearing);
                cleared.Add(trial);
            }
        }

        if (cleared.Count == 0)
        {
            return;
        }

        Column[] weather = Array.ConvertAll(_settler.Draw(scenario, period.Period), column => (Column)column[0]);
        var figures = _settler.Settle(new(period.Period, period.TrueBids, period.Market(cleared[0].Actions), [builder.Build()]) { Outside = period.Outside }, weather, cleared.Count);
        for (int figure = 0; figure < figures.Length; figure++)
        {
            for (int lane = 0; lane < cleared.Count; lane++)
            {
                totals.Add(cleared[lane].Row, figure, figures[figure][lane] * repeats * cleared[lane].Weight);
            }
        }
    }

    /// <summary>By trial. One that leaves the period as the one before it did gets the very same schedule, and is not settled again.</summary>
    private PeriodSchedule?[] Schedules(PeriodOfTrials period, TableTrial[] trials, TableTotals totals)
    {
        PeriodSchedule? last = null;
        return Array.ConvertAll(trials, trial => TryClear(period, trial, totals) is not { } cleared ? null
            : last is not null && period.SettleAlike((last.Offered, last.DayAhead.At(0).Clearing), cleared) ? last
            : last = new(period.Period, period.TrueBids, cleared.Market, [StageResultBuilder.Of(_case, period.TrueBids, cleared.Market, cleared.Clearing)]) { Outside = period.Outside });
    }

    /// <param name="schedulesAt">By offset among the periods, then by trial.</param>
    private void SettleEach(TableTrial[] trials, Func<int, PeriodSchedule?[]> schedulesAt, Interval periods, Interval scenarios, TableTotals totals)
    {
        foreach (var tile in scenarios.Split(_case.Work.WideTile))
        {
            for (int period = periods.First; period < periods.End; period++)
            {
                cancellation.ThrowIfCancellationRequested();
                var weather = _settler.Draw(tile, period);
                (PeriodSchedule? Schedule, Column[] Figures) last = (null, []);
                foreach (var (trial, schedule) in trials.Zip(schedulesAt(period - periods.First)))
                {
                    if (schedule is null)
                    {
                        continue;
                    }

                    try
                    {
                        last = ReferenceEquals(schedule, last.Schedule) ? last : (schedule, _settler.Settle(schedule, weather, tile.Count));
                    }
                    catch (ClearingException failure)
                    {
                        totals.Fail(trial.Row, failure);
                        last = (null, []);
                    }

                    for (int figure = 0; figure < last.Figures.Length; figure++)
                    {
                        totals.Add(trial.Row, figure, tile, last.Figures[figure], trial.Weight);
                    }
                }
            }
        }
    }
}
