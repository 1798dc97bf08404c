using System.Runtime.ExceptionServices;
using Windfall.Markets.Bids;
using Windfall.Markets.Designs;
using Windfall.Markets.Results;
using Windfall.Markets.Strategies;

namespace Windfall.Markets.Execution;

/// <summary>The day-ahead clearing alone, with adaptive participants truthful. It equals the clearing that a run starts from.</summary>
internal static class DayAhead
{
    public static StudyResult<ClearPoint> Clear(PreparedStudy study, CancellationToken cancellation)
    {
        var trials = Experiment.Sweep(study).Trials.Select(trial => new TrialSetup(study, trial)).ToArray();
        (TrialSetup Trial, Interval Hours)[] blocks = [..
            from trial in trials
            from hours in new Interval(0, trial.Case.IsSteady ? 1 : trial.Case.Hours).Split(trial.Case.Work.BlockHours)
            select (trial, hours)];
        var cleared = InParallel(blocks, block => ClearBlock(block.Trial, block.Hours, cancellation), cancellation);
        var byTrial = blocks.Zip(cleared).ToLookup(entry => entry.First.Trial, entry => entry.Second.Hours);
        return new()
        {
            Command = "clear",
            Name = study.Study.Name,
            Points = [.. trials.Select(trial => new ClearPoint
            {
                Set = trial.Case.Point.Set,
                Design = trial.Case.Design.Name,
                Hours = [.. byTrial[trial].SelectMany(hours => trial.Case.IsSteady ? Enumerable.Repeat(hours[0], trial.Case.Hours) : hours)],
            })],
            Warnings = [.. SweepWarnings.OfUnreadKeys(study), .. cleared.SelectMany(block => block.Warnings).Distinct()],
        };
    }

    /// <summary>The curves of an hour that is the same in every scenario, and where they were cleared.</summary>
    public static MeritOrder MeritOrderOf(HourSchedule schedule)
    {
        var (market, clearing) = schedule.At(0);
        IEnumerable<MeritStep> Steps(bool producers) => market.Bids.Where(bid => bid.IsProducer == producers)
            .SelectMany(bid => bid.Curve().Where(step => step.Quantity > 0).Select(step => new MeritStep(bid.Id, step.Quantity, step.Price)));
        return new(
            [.. Steps(producers: true).OrderBy(step => step.Price)],
            [.. Steps(producers: false).OrderByDescending(step => step.Price)],
            Total(market, clearing.Energy, bid => bid.IsProducer),
            Settlement.Ledger.MeanPrice(schedule.Prices, schedule.TrueBids, new()).Constant + 0.0);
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

    private static (ClearedHour[] Hours, string[] Warnings) ClearBlock(TrialSetup trial, Interval hours, CancellationToken cancellation)
    {
        var bids = Enumerable.Range(0, trial.Strategies.Length).Select(participant => Bidder.Bid(trial, participant, hours)).ToArray();
        MarketHour[] markets = [.. Enumerable.Range(0, hours.Count).Select(offset => trial.Case.Market(hours.First + offset, Array.ConvertAll(bids, own => own[offset].Declared)))];
        var clearings = MarketOperator.ClearBlock(trial.Case, trial.Case.Design, hours.First, markets, cancellation);
        return ([.. markets.Zip(clearings, Describe)], [.. clearings.SelectMany(clearing => clearing.Warnings).Distinct()]);
    }

    private static ClearedHour Describe(MarketHour market, Clearing clearing)
    {
        var accounts = new ClearingAccounts(market, clearing);
        ScheduleEntry Entry(int index) => market.Bids[index].IsProducer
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
