using System.Runtime.ExceptionServices;

namespace Windfall.Markets.Experiments;

/// <summary>
/// The markets alone, without real time and with adaptive participants truthful. It is the schedule that a run starts from.
/// </summary>
internal static class DayAhead
{
    public static StudyResult<ClearPoint> Clear(PreparedStudy study, Declaration declare, CancellationToken cancellation) => Clear(study, declare, null, cancellation);

    /// <param name="progress">As <see cref="RollingClearer.Progress"/>, from several threads.</param>
    public static StudyResult<ClearPoint> Clear(PreparedStudy study, Declaration declare, Action<int, double>? progress, CancellationToken cancellation)
    {
        var trials = Experiment.Sweep(study).Trials.Select(trial => new TrialSetup(study, trial)).ToArray();
        (TrialSetup Trial, Interval Periods)[] spans = [..
            from trial in trials
            from periods in new Interval(0, trial.Case.IsSteady ? 1 : trial.Case.Periods).Split(trial.Case.IsLinked ? int.MaxValue : trial.Case.Work.SpanPeriods)
            select (trial, periods)];
        var cleared = InParallel(spans, span => ClearSpans(span.Trial, span.Periods, declare, progress, cancellation), cancellation);
        var byTrial = spans.Zip(cleared).ToLookup(entry => entry.First.Trial, entry => entry.Second);
        return new()
        {
            Command = "clear",
            Name = study.Study.Name,
            Points = [.. trials.Select(trial => new ClearPoint
            {
                Set = trial.Case.Point.Set,
                Design = trial.Case.Design.Name,
                Period = trial.Case.Period,
                Hours = [.. byTrial[trial].SelectMany(span => trial.Case.IsSteady ? Enumerable.Repeat(span.Periods[0], trial.Case.Periods) : span.Periods)],
                Days = trial.Case.IsLinked ? [.. byTrial[trial].SelectMany(span => span.Days)] : null,
            })],
            Warnings =
                [.. InputWarnings.Of(study.Study), .. SweepWarnings.OfUnreadKeys(study), .. cleared.SelectMany(span => span.Warnings).Distinct()],
        };
    }

    public static double Total(MarketHour market, double[] byBid, Func<Bid, bool> counts) => Rounded(byBid.Where((_, index) => counts(market.Bids[index])).Sum());

    /// <summary>Drops a solver's last digits, which would print 30 as 29.999999999999996.</summary>
    public static double Rounded(double value) => Math.Round(value, 9) + 0.0;

    /// <summary>Fails as a loop would: with the error of the first item that fails.</summary>
    private static TResult[] InParallel<TItem, TResult>(TItem[] items, Func<TItem, TResult> work, CancellationToken cancellation)
    {
        var (results, failures) = (new TResult[items.Length], new ExceptionDispatchInfo?[items.Length]);
        Parallel.For(0, items.Length, new() { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount }, (index, loop) =>
        {
            try
            {
                results[index] = work(items[index]);
            }
            catch (Exception failure)
            {
                failures[index] = ExceptionDispatchInfo.Capture(failure);
                loop.Break();
            }
        });
        Array.Find(failures, failure => failure is not null)?.Throw();
        return results;
    }

    /// <summary>Each span has a fresh clearer, as in a run.</summary>
    private static (List<ClearedHour> Periods, List<ClearedDay> Days, IEnumerable<string> Warnings) ClearSpans(
        TrialSetup trial, Interval periods, Declaration declare, Action<int, double>? progress, CancellationToken cancellation)
    {
        var (prepared, before) = (trial.Case, RollingClearer.InitialStates(trial.Case));
        (List<ClearedHour> cleared, List<ClearedDay> days, List<string> warnings) = ([], [], []);
        using var interruption = new SolverInterruption(cancellation);
        using var artefacts = new ModelArtefacts(prepared);
        var redispatch = trial.Stages.Markets.OfType<RedispatchStage>().SingleOrDefault();
        var beforeMoves = before;
        foreach (var span in prepared.Work.Spans(periods))
        {
            StandingBid[][] bids = [.. prepared.Participants.Select((_, participant) => Bidder.Bid(trial, participant, prepared.WithLookahead(span), declare))];
            using var clearer = new RollingClearer(prepared, trial.Stages.DayAhead.CreateClearer(), cancellation) { Progress = progress };
            using var mover = redispatch is null ? null : new LaterClearer(prepared, redispatch, cancellation);
            foreach (var (horizon, kept) in clearer.ClearAll(
                span,
                (_, period) => prepared.Market(period, Array.ConvertAll(bids, own => own[period - span.First].Declared)),
                period => Array.ConvertAll(bids, own => own[period - span.First].True),
                before))
            {
                before = kept[^1].Linked?.After;
                foreach (var (market, clearing) in horizon.Periods.Zip(kept))
                {
                    artefacts.CheckLines(market.Hour - prepared.SeriesPeriod(0), market.Bids, index => clearing.Energy[index]);
                }

                int first = horizon.Periods[0].Hour - prepared.SeriesPeriod(0);
                var moved = mover?.Clear(first, [.. horizon.Periods.Zip(kept)], beforeMoves) ?? kept;
                beforeMoves = moved[^1].Linked?.After;
                cleared.AddRange(kept.Select((clearing, period) =>
                    ClearedHours.Describe(prepared, horizon.Periods[period], clearing, moved[period])));
                days.AddRange(prepared.IsLinked ? [ClearedDays.Describe(prepared, horizon, kept)] : []);
                warnings.AddRange(moved.SelectMany(clearing => clearing.Warnings));
            }
        }

        return (cleared, days, warnings.Union(artefacts.Warnings));
    }
}
