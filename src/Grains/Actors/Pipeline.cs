namespace Windfall.Grains.Actors;

/// <summary>
/// Takes an assignment's trials through bids, the market stages and real time, in as few messages as their strategies allow.
/// </summary>
internal sealed class Pipeline(BatchActors actors, Assignment assignment, BidCollector bidding, PhaseTelemetry telemetry)
{
    private readonly TrialSetup _setup = assignment.Trial;

    /// <summary>Of a run's trial, if the assignment holds its first scenario and period.</summary>
    public MeritOrder? MeritOrder { get; private set; }

    public async Task RunAsync()
    {
        await actors.Tso.BeginAsync(assignment);
        foreach (var trials in assignment.Trials.Chunk(assignment.TrialsAtOnce))
        {
            try
            {
                await PlayAsync(trials);
            }
            catch (ClearingException failure) when (assignment is { IsAlone: true, Figures: not null })
            {
                await SettleAsync(assignment.Scenarios, ClearedTrials.Failed(trials[0], failure));
            }
        }
    }

    private async Task PlayAsync(TableTrial[] trials)
    {
        Interval[] stretches = [.. _setup.Case.Horizons.Split(assignment.Periods, assignment.PeriodsAtOnce(trials.Length))];
        bool isOneMessage = !_setup.SchedulesVary && stretches.Length == 1;
        ClearedTrials? standing = null;
        foreach (var scenarios in assignment.Scenarios.Split(isOneMessage ? int.MaxValue : assignment.TileWidth))
        {
            foreach (var periods in stretches)
            {
                if (standing?.Periods != periods)
                {
                    standing = await CatchUpAndClearAsync(trials, periods);
                }

                await (_setup.SchedulesVary ? PlayRoundsAsync(trials[0], scenarios, standing.Single()) : SettleAsync(scenarios, standing));
            }
        }
    }

    /// <summary>Linked periods start from those before them, which are cleared first unless this silo has done so already.</summary>
    private async Task<ClearedTrials> CatchUpAndClearAsync(TableTrial[] trials, Interval periods)
    {
        int first = _setup.Case.IsLinked ? await actors.Operator.ResumeAsync(assignment, periods.First) : periods.First;
        foreach (var earlier in _setup.Case.Horizons.Split(new(first, periods.First - first), _setup.Case.Work.StretchPeriods))
        {
            await ClearStandingAsync(trials, earlier);
        }

        var cleared = await ClearStandingAsync(trials, _setup.PeriodsToClear(periods));
        return _setup.Case.RampsLimitRealTime
            ? ClearedTrials.Of(trials[0], MarketOperator.JoinHorizons(_setup.Case, cleared.Single(), periods.Count))
            : cleared;
    }

    /// <summary>Bids that are the same in every scenario are sent and cleared once.</summary>
    private async Task<ClearedTrials> ClearStandingAsync(TableTrial[] trials, Interval periods)
    {
        var bids = await bidding.CollectAsync(assignment, periods);
        ClearedTrials standing;
        using (telemetry.TimeClearing(_setup.Case.Design.Name, (long)trials.Length * periods.Count))
        {
            standing = (await actors.Operator.ClearAsync(assignment, trials, periods, bids)).Value;
        }

        if (assignment is { Figures: null, Periods.First: 0, Scenarios.First: 0 } && periods.First == 0)
        {
            MeritOrder = FirstClearing.Describe(_setup.Case, standing.Single());
        }

        standing = _setup.FollowsUp(ClearedBids.Standing) ? await ClearLaterAsync(ClearedBids.Standing, standing) : standing;
        if (_setup.Adaptive.Length == 0 || _setup.BidsVary)
        {
            return standing;
        }

        var adapted = ClearedTrials.Of(trials[0], await AdaptAsync(tile: null, standing.Single()));
        return _setup.FollowsUp(ClearedBids.Adapted) ? await ClearLaterAsync(ClearedBids.Adapted, adapted) : adapted;
    }

    /// <summary>Schedules that differ by scenario go a few periods at a time, and learners hear their profits in between.</summary>
    private async Task PlayRoundsAsync(TableTrial trial, Interval tile, PeriodSchedule[] standing)
    {
        int first = standing[0].Period;
        foreach (var periods in _setup.Case.Horizons.Groups(new(first, standing.Length), _setup.RoundPeriods(tile.Count)))
        {
            var round = standing[(periods.First - first)..(periods.End - first)];
            var schedules = _setup.BidsVary ? await AdaptAsync(tile, round) : round;
            schedules = _setup.HasIntraday ? await TradeAsync(tile, schedules) : schedules;
            var profits = await SettleAsync(tile, await ClearLaterAsync(ClearedBids.OfTile, ClearedTrials.Of(trial, schedules)));
            await Task.WhenAll(_setup.Learners.Select((index, slot) => actors.Participant(_setup.Case, index).ObserveAsync(profits[slot])));
        }
    }

    /// <summary>Adaptive participants see their forecasts and choose their levers, and the day-ahead market clears again.</summary>
    private async Task<PeriodSchedule[]> AdaptAsync(Interval? tile, PeriodSchedule[] standing)
    {
        var scenarios = tile ?? new(0, 1);
        AdaptiveBid[][] bids;
        using (telemetry.Time(Phase.Bids))
        {
            var views = (await actors.Tso.ForecastAsync(tile, standing)).Value;
            var asked = _setup.Adaptive.Select(
                (index, slot) => actors.Participant(_setup.Case, index).AdaptAsync(_setup, index, scenarios, views[slot]));
            bids = Array.ConvertAll(await Task.WhenAll(asked), answer => answer.Value);
        }

        using var timing = telemetry.TimeClearing(_setup.Case.Design.Name, (long)scenarios.Count * standing.Length);
        return (await actors.Operator.ClearAgainAsync(assignment, tile, standing, bids)).Value;
    }

    /// <summary>Participants see better forecasts and bid anew, and the intraday auction clears.</summary>
    private async Task<PeriodSchedule[]> TradeAsync(Interval tile, PeriodSchedule[] dayAhead)
    {
        AdaptiveBid[][] bids;
        using (telemetry.Time(Phase.Bids))
        {
            var views = (await actors.Tso.UpdateForecastAsync(tile, dayAhead)).Value;
            var asked = _setup.Rebidding.Select(
                (index, slot) => actors.Participant(_setup.Case, index).RebidAsync(_setup, index, tile, views[slot]));
            bids = Array.ConvertAll(await Task.WhenAll(asked), answer => answer.Value);
        }

        using var timing = telemetry.Time(Phase.Clearing);
        return (await actors.Operator.TradeAsync(assignment, tile, dayAhead, bids)).Value;
    }

    /// <summary>The markets that take no new bids, if there are any.</summary>
    private async Task<ClearedTrials> ClearLaterAsync(ClearedBids bids, ClearedTrials cleared)
    {
        foreach (int stage in _setup.Stages.Following)
        {
            using var timing = telemetry.Time(Phase.Clearing);
            cleared = (await actors.Operator.ClearLaterAsync(assignment, stage, bids, cleared)).Value;
        }

        return cleared;
    }

    /// <returns>By learner, then period: its profit.</returns>
    private async Task<Column[][]> SettleAsync(Interval scenarios, ClearedTrials cleared)
    {
        using var timing = telemetry.Time(Phase.Settlement);
        return (await actors.Tso.SettleAsync(scenarios, cleared)).Value;
    }
}
