using System.Runtime.ExceptionServices;

namespace Windfall.Markets.Experiments;

/// <summary>The day-ahead clearing alone, with adaptive participants truthful. It equals the clearing that a run starts from.</summary>
internal static class DayAhead
{
    public static StudyResult<ClearPoint> Clear(PreparedStudy study, Declaration declare, CancellationToken cancellation) => Clear(study, declare, null, cancellation);

    /// <param name="progress">Hears the first period of a horizon whose search takes long, and the gap that it has reached.</param>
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
            Warnings = [.. SweepWarnings.OfUnreadKeys(study), .. cleared.SelectMany(span => span.Warnings).Distinct()],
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
        using var artefacts = new ModelArtefacts(prepared);
        foreach (var span in periods.Split(prepared.Work.SpanPeriods))
        {
            StandingBid[][] bids = [.. prepared.Participants.Select((_, participant) => Bidder.Bid(trial, participant, prepared.WithLookahead(span), declare))];
            using var clearer = new RollingClearer(prepared, trial.Stages.DayAhead.CreateClearer(), cancellation) { Progress = progress };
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

                cleared.AddRange(horizon.Periods.Zip(kept, Describe));
                days.AddRange(prepared.IsLinked ? [ClearedDays.Describe(horizon, kept)] : []);
                warnings.AddRange(kept.SelectMany(clearing => clearing.Warnings));
            }
        }

        return (cleared, days, warnings.Union(artefacts.Warnings));
    }

    private static ClearedHour Describe(MarketHour market, Clearing clearing)
    {
        var accounts = new ClearingAccounts(market, clearing);
        double Money(double rate) => Rounded(rate * market.PeriodLength.Hours);
        ScheduleEntry Entry(int index) => market.Bids[index] is { Sells: true } or { Block: not null }
            ? new(Rounded(clearing.Energy[index]), Rounded(clearing.ReserveUp[index]), Rounded(clearing.ReserveDown[index]), Money(clearing.Linked?.MakeWhole[index] ?? accounts.MakeWhole(index)))
            {
                On = market.Bids[index].Unit is { IsCommitted: true } ? clearing.On?[index] == false ? 0 : 1 : null,
                Level = market.Bids[index].Store is null ? null : Rounded(clearing.Levels![index]),
            }
            : new(Rounded(clearing.Energy[index]));
        double Energy(ParticipantKind kind) => Total(market, clearing.Energy, bid => bid.Kind == kind);
        double? Injection(ParticipantKind kind) => clearing.Linked is null || market.Bids.All(bid => bid.Kind != kind)
            ? null
            : Rounded(market.Bids.Zip(clearing.Energy, (bid, energy) => bid.Kind == kind ? bid.Sign * energy : 0).Sum());
        return new(
            Money(accounts.EnergyCost), Money(accounts.ReserveCost), Money(accounts.EnergyWelfare), Money(accounts.Welfare),
            new(market.Grid.Buses.Zip(clearing.EnergyPrices).ToDictionary(bus => bus.First, bus => Rounded(bus.Second)), Rounded(clearing.ReserveUpPrice), Rounded(clearing.ReserveDownPrice)),
            market.Bids.Index().ToDictionary(bid => bid.Item.Id, bid => Entry(bid.Index)),
            new(Energy(ParticipantKind.Conventional), Energy(ParticipantKind.Wind), Energy(ParticipantKind.Demand), Rounded(accounts.Unserved), Rounded(clearing.ReserveUp.Sum()), Rounded(clearing.ReserveDown.Sum()))
            {
                Storage = Injection(ParticipantKind.Storage),
                Blocks = Injection(ParticipantKind.Block),
            },
            market.Grid.Branches.Zip(clearing.Flows).ToDictionary(line => line.First.Id, line => Rounded(line.Second)),
            clearing.Details?.Invoke() ?? [])
        {
            Mitigated = market.Settings.Mitigation is null ? null : Array.ConvertAll(clearing.Mitigated, unit => market.Bids[unit].Id),
        };
    }
}
