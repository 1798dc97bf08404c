namespace Windfall.Markets.Experiments.Roles;

/// <summary>
/// Takes schedules through one market stage after the first. Linked periods must come in order. The columns that it returns are valid
/// until it is next called.
/// </summary>
/// <param name="place">The stage's among the markets.</param>
internal sealed class LaterMarkets(int place, CachedClearer cached)
{
    private readonly ColumnPool _pool = new();

    /// <summary>Where the stage left everybody, for schedules that are not cached.</summary>
    private readonly Dictionary<(TableTrial Trial, int Scenario), CarriedState[]?> _carried = [];

    public ClearedTrials Clear(Assignment assignment, ClearedBids bids, ClearedTrials before)
    {
        return assignment.IsAlone && bids != ClearedBids.OfTile ? ClearCached(assignment, bids, before) : ClearEach(assignment, before);
    }

    private static SharedSchedule With(SharedSchedule shared, StageResult result) =>
        shared with { Schedule = shared.Schedule with { Stages = [.. shared.Schedule.Stages, result] } };

    private LaterClearer CreateClearer(Assignment assignment) =>
        new(assignment.Case, assignment.Trial.Stages.Markets[place], assignment.Cancellation);

    private ClearedTrials ClearCached(Assignment assignment, ClearedBids bids, ClearedTrials before)
    {
        var prepared = assignment.Case;
        var periods = assignment.IsSteady ? before.Periods with { Count = 1 } : before.Periods;
        SharedSchedule SharedAt(int period) => before.ByPeriod[period - periods.First][0];
        Clearing[] ClearAfresh(Interval span, CarriedState[]? carried)
        {
            using var clearer = CreateClearer(assignment);
            List<Clearing> clearings = [];
            foreach (var horizon in prepared.Horizons.In(span))
            {
                var earlier = Enumerable.Range(horizon.First, horizon.Count).Select(period => SharedAt(period).Schedule.Latest.At(0));
                clearings.AddRange(clearer.Clear(horizon.First, [.. earlier], carried));
                carried = clearings[^1].Linked?.After;
            }

            return [.. clearings];
        }

        SharedSchedule[] Moved(Clearing clearing, int offset)
        {
            var shared = SharedAt(periods.First + offset);
            return [With(shared, StageResultBuilder.Of(prepared, shared.Schedule.TrueBids, shared.Schedule.Latest.At(0).Market, clearing))];
        }

        var cleared = prepared.Work.Spans(periods)
            .SelectMany(span => cached.GetOrClear(assignment, new(bids, place), span, carried => ClearAfresh(span, carried)));
        return before with { ByPeriod = [.. cleared.Select(Moved)] };
    }

    /// <summary>The periods of one horizon hold the same trials in the same order.</summary>
    private ClearedTrials ClearEach(Assignment assignment, ClearedTrials before)
    {
        _pool.Reset(before.ByPeriod.SelectMany(period => period).Select(shared => shared.Schedule.Latest.Clearings.Length).Append(1).Max());
        if (before.Periods.First == 0)
        {
            _carried.Clear();
        }

        List<TrialFailure> failures = [.. before.Failures];
        List<SharedSchedule[]> byPeriod = [];
        int first = before.Periods.First;
        foreach (var periods in assignment.Case.Horizons.In(new(first, before.ByPeriod.Length)))
        {
            var horizon = before.ByPeriod[(periods.First - first)..(periods.End - first)];
            using var clearer = CreateClearer(assignment);
            List<SharedSchedule[]> byTrial = [];
            for (int trial = 0; trial < horizon[0].Length; trial++)
            {
                try
                {
                    byTrial.Add(ClearHorizon(assignment, clearer, Array.ConvertAll(horizon, period => period[trial])));
                }
                catch (ClearingException failure) when (!assignment.IsAlone)
                {
                    failures.AddRange(horizon[0][trial].Trials.Select(failed => new TrialFailure(failed, failure.Message)));
                }
            }

            byPeriod.AddRange(horizon.Select((_, period) => byTrial.Select(own => own[period]).ToArray()));
        }

        return new(before.Periods, [.. byPeriod], failures);
    }

    /// <param name="periods">One trial's.</param>
    private SharedSchedule[] ClearHorizon(Assignment assignment, LaterClearer clearer, SharedSchedule[] periods)
    {
        var prepared = assignment.Case;
        var first = periods[0];
        var builders = Array.ConvertAll(periods, period =>
            new StageResultBuilder(prepared, period.Schedule.TrueBids, assignment.Trial.Varying, _pool) { KeepsEachClearing = true });
        for (int scenario = 0; scenario < first.Schedule.Latest.Clearings.Length; scenario++)
        {
            var earlier = Array.ConvertAll(periods, period => period.Schedule.Latest.At(scenario));
            var key = (first.Trials[0], scenario);
            var before = prepared.IsLinked ? _carried.GetValueOrDefault(key) ?? RollingClearer.InitialStates(prepared) : null;
            var clearings = clearer.Clear(first.Schedule.Period, earlier, before);
            if (prepared.IsLinked)
            {
                _carried[key] = clearings[^1].Linked!.After;
            }

            for (int period = 0; period < periods.Length; period++)
            {
                builders[period].Add(earlier[period].Market, clearings[period]);
            }
        }

        return [.. periods.Zip(builders, (period, builder) => With(period, builder.Build()))];
    }
}
