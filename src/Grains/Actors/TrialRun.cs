using Orleans.Concurrency;

namespace Windfall.Grains.Actors;

/// <summary>Takes one trial of a batch through bids, clearing and settlement, in as few messages as its strategies allow.</summary>
internal sealed class TrialRun(BatchActors actors, Assignment assignment, PhaseTelemetry telemetry)
{
    private readonly TrialSetup _trial = assignment.Trial;
    private MeritOrder? _meritOrder;

    public async Task<TrialOutput> RunAsync()
    {
        await actors.Tso.OpenAsync(assignment);
        Interval[] stretches = [.. assignment.Periods.Split(_trial.Case.Work.StretchPeriods)];
        bool allAtOnce = !_trial.BidsVary && stretches.Length == 1;
        PeriodSchedule[] standing = [];
        foreach (var scenarios in assignment.Scenarios.Split(allAtOnce ? int.MaxValue : _trial.TileWidth))
        {
            foreach (var periods in stretches)
            {
                standing = standing.FirstOrDefault()?.Period == periods.First ? standing : await CatchUpAndClearAsync(periods);
                await (_trial.BidsVary ? PlayAsync(scenarios, standing) : SettleAsync(scenarios, standing));
            }
        }

        using var timing = telemetry.Time(Phase.Settlement);
        return (await actors.Tso.CloseAsync()).Value with { MeritOrder = _meritOrder };
    }

    private static async Task<T[]> AllAsync<T>(IEnumerable<Task<Immutable<T>>> calls) => Array.ConvertAll(await Task.WhenAll(calls), answer => answer.Value);

    /// <summary>Linked periods start from those before them, which are cleared first unless this silo has done so already.</summary>
    private async Task<PeriodSchedule[]> CatchUpAndClearAsync(Interval periods)
    {
        int first = _trial.Case.IsLinked ? await actors.Operator.ResumeAsync(_trial, periods.First) : periods.First;
        foreach (var earlier in new Interval(first, periods.First - first).Split(_trial.Case.Work.StretchPeriods))
        {
            await ClearStandingAsync(earlier);
        }

        return MarketOperator.JoinHorizons(_trial.Case, await ClearStandingAsync(_trial.PeriodsToClear(periods)), periods.Count);
    }

    /// <summary>Bids that are the same in every scenario are sent and cleared once.</summary>
    private async Task<PeriodSchedule[]> ClearStandingAsync(Interval periods)
    {
        StandingBid[][] bids;
        using (telemetry.Time(Phase.Bids))
        {
            bids = await AllAsync(_trial.Case.Participants.Select((_, index) => Participant(index).BidAsync(_trial, index, _trial.Case.WithLookahead(periods))));
        }

        PeriodSchedule[] standing;
        using (telemetry.TimeClearing(_trial.Case.Design.Name, periods.Count))
        {
            standing = (await actors.Operator.ClearAsync(assignment, periods, bids)).Value;
        }

        if (periods.First == 0 && assignment.Periods.First == 0 && assignment.Scenarios.First == 0 && assignment.Batch.Figures is null)
        {
            _meritOrder = FirstClearing.Describe(_trial.Case, standing);
        }

        return _trial.Adaptive.Length > 0 && !_trial.BidsVary ? await AdaptAsync(null, standing) : standing;
    }

    private async Task PlayAsync(Interval tile, PeriodSchedule[] standing)
    {
        foreach (var round in standing.Chunk(_trial.RoundPeriods(tile.Count)))
        {
            var profits = await SettleAsync(tile, await AdaptAsync(tile, round));
            await Task.WhenAll(_trial.Learners.Select((index, slot) => Participant(index).ObserveAsync(profits[slot])));
        }
    }

    /// <summary>Adaptive participants see their forecasts and choose their levers, and the market clears again.</summary>
    private async Task<PeriodSchedule[]> AdaptAsync(Interval? tile, PeriodSchedule[] standing)
    {
        var scenarios = tile ?? new(0, 1);
        AdaptiveBid[][] bids;
        using (telemetry.Time(Phase.Bids))
        {
            var views = (await actors.Tso.ForecastAsync(tile, standing)).Value;
            bids = await AllAsync(_trial.Adaptive.Select((index, slot) => Participant(index).AdaptAsync(_trial, index, scenarios, views[slot])));
        }

        using var timing = telemetry.TimeClearing(_trial.Case.Design.Name, (long)scenarios.Count * standing.Length);
        return (await actors.Operator.ClearAgainAsync(assignment, tile, standing, bids)).Value;
    }

    private async Task<Column[][]> SettleAsync(Interval scenarios, PeriodSchedule[] schedules)
    {
        using var timing = telemetry.Time(Phase.Settlement);
        return (await actors.Tso.SettleAsync(assignment, scenarios, schedules)).Value;
    }

    private IParticipantGrain Participant(int index) => actors.Participant(_trial.Case.Participants[index].Kind, index);
}
