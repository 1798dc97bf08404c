using System.Runtime.ExceptionServices;

namespace Windfall.Markets.Experiments;

/// <summary>The day-ahead clearing alone, with adaptive participants truthful. It equals the clearing that a run starts from.</summary>
internal static class DayAhead
{
    public static StudyResult<ClearPoint> Clear(PreparedStudy study, Declaration declare, CancellationToken cancellation)
    {
        var trials = Experiment.Sweep(study).Trials.Select(trial => new TrialSetup(study, trial)).ToArray();
        (TrialSetup Trial, Interval Periods)[] spans = [..
            from trial in trials
            from periods in new Interval(0, trial.Case.IsSteady ? 1 : trial.Case.Periods).Split(trial.Case.Work.SpanPeriods)
            select (trial, periods)];
        var cleared = InParallel(spans, span => ClearSpan(span.Trial, span.Periods, declare, cancellation), cancellation);
        var byTrial = spans.Zip(cleared).ToLookup(entry => entry.First.Trial, entry => entry.Second.Periods);
        return new()
        {
            Command = "clear",
            Name = study.Study.Name,
            Points = [.. trials.Select(trial => new ClearPoint
            {
                Set = trial.Case.Point.Set,
                Design = trial.Case.Design.Name,
                Hours = [.. byTrial[trial].SelectMany(periods => trial.Case.IsSteady ? Enumerable.Repeat(periods[0], trial.Case.Periods) : periods)],
            })],
            Warnings = [.. SweepWarnings.OfUnreadKeys(study), .. cleared.SelectMany(span => span.Warnings).Distinct()],
        };
    }

    /// <summary>The curves of a period that is the same in every scenario, and where they were cleared.</summary>
    public static MeritOrder MeritOrderOf(PeriodSchedule schedule)
    {
        var (market, clearing) = schedule.At(0);
        IEnumerable<MeritStep> Steps(bool producers) => market.Bids.Where(bid => bid.Sells == producers)
            .SelectMany(bid => bid.Curve().Where(step => step.Quantity > 0).Select(step => new MeritStep(bid.Id, step.Quantity, step.Price)));
        return new(
            [.. Steps(producers: true).OrderBy(step => step.Price)],
            [.. Steps(producers: false).OrderByDescending(step => step.Price)],
            Total(market, clearing.Energy, bid => bid.Sells),
            PeriodEntries.MeanPrice(schedule.Prices, schedule.TrueBids, new()).Constant + 0.0);
    }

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

    private static (ClearedHour[] Periods, string[] Warnings) ClearSpan(TrialSetup trial, Interval periods, Declaration declare, CancellationToken cancellation)
    {
        var bids = Enumerable.Range(0, trial.Case.Participants.Count).Select(participant => Bidder.Bid(trial, participant, periods, declare)).ToArray();
        MarketHour[] markets = [.. Enumerable.Range(0, periods.Count).Select(offset => trial.Case.Market(periods.First + offset, Array.ConvertAll(bids, own => own[offset].Declared)))];
        var clearings = MarketOperator.ClearSpan(trial.Case, trial.Case.Design, periods.First, markets, cancellation);
        return ([.. markets.Zip(clearings, Describe)], [.. clearings.SelectMany(clearing => clearing.Warnings).Distinct()]);
    }

    private static ClearedHour Describe(MarketHour market, Clearing clearing)
    {
        var accounts = new ClearingAccounts(market, clearing);
        ScheduleEntry Entry(int index) => market.Bids[index].Sells
            ? new(Rounded(clearing.Energy[index]), Rounded(clearing.ReserveUp[index]), Rounded(clearing.ReserveDown[index]), Rounded(accounts.MakeWhole(index)))
            : new(Rounded(clearing.Energy[index]));
        double Energy(ParticipantKind kind) => Total(market, clearing.Energy, bid => bid.Kind == kind);
        return new(
            Rounded(accounts.EnergyCost), Rounded(accounts.ReserveCost), Rounded(accounts.EnergyWelfare), Rounded(accounts.Welfare),
            new(market.Grid.Buses.Zip(clearing.EnergyPrices).ToDictionary(bus => bus.First, bus => Rounded(bus.Second)), Rounded(clearing.ReserveUpPrice), Rounded(clearing.ReserveDownPrice)),
            market.Bids.Index().ToDictionary(bid => bid.Item.Id, bid => Entry(bid.Index)),
            new(Energy(ParticipantKind.Conventional), Energy(ParticipantKind.Wind), Energy(ParticipantKind.Demand), Rounded(accounts.Unserved), Rounded(clearing.ReserveUp.Sum()), Rounded(clearing.ReserveDown.Sum())),
            market.Grid.Branches.Zip(clearing.Flows).ToDictionary(line => line.First.Id, line => Rounded(line.Second)),
            clearing.Details?.Invoke() ?? []);
    }

    private static double Total(MarketHour market, double[] byBid, Func<Bid, bool> counts) => Rounded(byBid.Where((_, index) => counts(market.Bids[index])).Sum());

    /// <summary>Drops a solver's last digits, which would print 30 as 29.999999999999996.</summary>
    private static double Rounded(double value) => Math.Round(value, 9) + 0.0;
}
