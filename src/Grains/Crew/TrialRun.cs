using Orleans.Concurrency;
using Windfall.Markets.Columns;
using Windfall.Markets.Execution;
using Windfall.Markets.Results;
using Windfall.Markets.Strategies;

namespace Windfall.Grains.Crew;

/// <summary>Takes one trial of a batch through bids, clearing and settlement, in as few messages as its strategies allow.</summary>
internal sealed class TrialRun(BatchCrew crew, Assignment assignment, CrewTelemetry telemetry)
{
    private readonly TrialSetup _trial = assignment.Trial;
    private MeritOrder? _meritOrder;

    public async Task<TrialOutput> RunAsync()
    {
        await crew.Tso.OpenAsync(assignment);
        Interval[] stretches = [.. assignment.Hours.Split(_trial.Case.Work.StretchHours)];
        bool allAtOnce = !_trial.BidsVary && stretches.Length == 1;
        HourSchedule[] standing = [];
        foreach (var scenarios in assignment.Scenarios.Split(allAtOnce ? int.MaxValue : _trial.TileWidth))
        {
            foreach (var hours in stretches)
            {
                standing = standing.FirstOrDefault()?.Hour == hours.First ? standing : await ClearStandingAsync(hours);
                await (_trial.BidsVary ? PlayAsync(scenarios, standing) : SettleAsync(scenarios, standing));
            }
        }

        using var timing = telemetry.Time(Phase.Settlement);
        return (await crew.Tso.CloseAsync()).Value with { MeritOrder = _meritOrder };
    }

    private static async Task<T[]> AllAsync<T>(IEnumerable<Task<Immutable<T>>> calls) => Array.ConvertAll(await Task.WhenAll(calls), answer => answer.Value);

    /// <summary>Bids that are the same in every scenario are sent and cleared once.</summary>
    private async Task<HourSchedule[]> ClearStandingAsync(Interval hours)
    {
        StandingBid[][] bids;
        using (telemetry.Time(Phase.Bids))
        {
            bids = await AllAsync(_trial.Case.Participants.Select((_, index) => Participant(index).BidAsync(_trial, index, hours)));
        }

        HourSchedule[] standing;
        using (telemetry.TimeClearing(_trial.Case.Design.Name, hours.Count))
        {
            standing = (await crew.Operator.ClearAsync(assignment, hours, bids)).Value;
        }

        if (hours.First == 0 && assignment.Scenarios.First == 0 && assignment.Batch.Player is null)
        {
            _meritOrder = DayAhead.MeritOrderOf(standing[0]);
        }

        return _trial.Adaptive.Length > 0 && !_trial.BidsVary ? await AdaptAsync(null, standing) : standing;
    }

    private async Task PlayAsync(Interval tile, HourSchedule[] standing)
    {
        foreach (var round in standing.Chunk(_trial.RoundHours(tile.Count)))
        {
            var profits = await SettleAsync(tile, await AdaptAsync(tile, round));
            await Task.WhenAll(_trial.Learners.Select((index, slot) => Participant(index).ObserveAsync(profits[slot])));
        }
    }

    /// <summary>Adaptive participants see their forecasts and choose their levers, and the market clears again.</summary>
    private async Task<HourSchedule[]> AdaptAsync(Interval? tile, HourSchedule[] standing)
    {
        var scenarios = tile ?? new(0, 1);
        LeverColumns[][] levers;
        using (telemetry.Time(Phase.Bids))
        {
            var views = (await crew.Tso.ForecastAsync(tile, standing)).Value;
            levers = await AllAsync(_trial.Adaptive.Select((index, slot) => Participant(index).AdaptAsync(_trial, index, scenarios, views[slot])));
        }

        using var timing = telemetry.TimeClearing(_trial.Case.Design.Name, (long)scenarios.Count * standing.Length);
        return (await crew.Operator.ClearAgainAsync(assignment, tile, standing, levers)).Value;
    }

    private async Task<Column[]> SettleAsync(Interval scenarios, HourSchedule[] schedules)
    {
        using var timing = telemetry.Time(Phase.Settlement);
        return (await crew.Tso.SettleAsync(assignment, scenarios, schedules)).Value;
    }

    private IParticipantGrain Participant(int index) => crew.Participant(_trial.Case.Participants[index].Kind, index);
}
