namespace Windfall.Markets.Experiments.Roles;

/// <summary>One period's schedule, and the trials that have it.</summary>
/// <param name="HasLaneForEach">Whether its columns run across those trials, in place of scenarios.</param>
internal sealed record SharedSchedule(PeriodSchedule Schedule, TableTrial[] Trials, bool HasLaneForEach = false);

/// <summary>A trial of a table that cannot be cleared.</summary>
internal sealed record TrialFailure(TableTrial Trial, string Why);

/// <summary>Some periods of some trials, on their way from one stage to the next.</summary>
/// <param name="ByPeriod">Or one entry for all, where every period is the same market.</param>
internal sealed record ClearedTrials(Interval Periods, SharedSchedule[][] ByPeriod, IReadOnlyList<TrialFailure> Failures)
{
    public static ClearedTrials Of(TableTrial trial, PeriodSchedule[] schedules)
    {
        TableTrial[] alone = [trial];
        var byPeriod = Array.ConvertAll(schedules, schedule => new SharedSchedule[] { new(schedule, alone) });
        return new(new(schedules[0].Period, schedules.Length), byPeriod, []);
    }

    public static ClearedTrials Failed(TableTrial trial, ClearingException failure) => new(default, [], [new(trial, failure.Message)]);

    public IEnumerable<SharedSchedule> At(int period) => ByPeriod.Length == 1 && period != Periods.First
        ? ByPeriod[0].Select(shared => shared with { Schedule = shared.Schedule with { Period = period } })
        : ByPeriod[period - Periods.First];

    /// <summary>By period, for a trial that travels alone.</summary>
    public PeriodSchedule[] Single() => [.. Enumerable.Range(Periods.First, Periods.Count).Select(period => At(period).Single().Schedule)];
}
