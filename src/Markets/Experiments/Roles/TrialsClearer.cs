namespace Windfall.Markets.Experiments.Roles;

/// <summary>One trial's day-ahead market in one period, as it was bid, and its clearing.</summary>
internal readonly record struct ClearedTrial(TableTrial Trial, MarketHour Market, Clearing Clearing);

/// <summary>
/// Clears many trials horizon by horizon, with one solver for a whole batch. Neighbouring trials differ in few bids, so each takes
/// few steps from the last.
/// </summary>
internal sealed class TrialsClearer : IDisposable
{
    private RollingClearer? _clearer;

    /// <summary>By period: the trials that can be cleared so far. Linked periods must begin with the run.</summary>
    public IEnumerable<List<ClearedTrial>> Clear(
        Assignment assignment, TableTrial[] trials, Interval periods, TrialBids bids, List<TrialFailure> failures)
    {
        var prepared = assignment.Case;
        int[] varying = Array.ConvertAll(bids.Varied, member => member.Participant);
        Func<int, Bid[]> trueBidsAt = bids.TrueBidsAt;
        CarriedState[]?[] carried = [.. Enumerable.Repeat(RollingClearer.InitialStates(prepared), trials.Length)];
        bool[] hasFailed = new bool[trials.Length];

        // One node's merit order is as quick as the test for an unchanged clearing.
        bool mayReuse = assignment.Trial.Stages.Allow(Shortcuts.PricedOutOffersAreIdle) && !prepared.IsLinked
            && !prepared.Costs.IsMeritOrder;
        foreach (var kept in prepared.Horizons.In(periods))
        {
            List<ClearedTrial>[] byPeriod = [.. Enumerable.Range(0, kept.Count).Select(_ => new List<ClearedTrial>(trials.Length))];
            ClearedTrial? lastSolved = null;
            for (int place = 0; place < trials.Length; place++)
            {
                if (hasFailed[place])
                {
                    continue;
                }

                var trial = trials[place];
                var markets = MarketsOf(prepared.WithLookahead(kept), trial, bids);
                if (mayReuse && lastSolved is { } known && UnchangedClearing.Holds(known.Market, known.Clearing, markets[0], varying))
                {
                    byPeriod[0].Add(new(trial, markets[0], known.Clearing));
                    continue;
                }

                try
                {
                    _clearer ??= new(prepared, assignment.Trial.Stages.DayAhead.CreateClearer(), assignment.Cancellation);
                    if (assignment.Scan is { } scan)
                    {
                        byPeriod[0].AddRange(Scan(_clearer, scan, trial, kept, bids));
                        continue;
                    }

                    var clearings = _clearer.Clear(
                        _clearer.HorizonOf(kept, markets, carried[place]), kept.First, trueBidsAt, scenario: null);
                    carried[place] = clearings[^1].Linked?.After;
                    lastSolved = new(trial, markets[0], clearings[0]);
                    for (int offset = 0; offset < kept.Count; offset++)
                    {
                        byPeriod[offset].Add(new(trial, markets[offset], clearings[offset]));
                    }
                }
                catch (ClearingException failure)
                {
                    // The next trial must not start from a solver that failed.
                    Dispose();
                    hasFailed[place] = true;
                    failures.Add(new(trial, failure.Message));
                }
            }

            foreach (var cleared in byPeriod)
            {
                yield return cleared;
            }
        }
    }

    /// <summary>It can be used again, with a fresh solver.</summary>
    public void Dispose()
    {
        _clearer?.Dispose();
        _clearer = null;
    }

    private static IEnumerable<ClearedTrial> Scan(RollingClearer clearer, LeverScan scan, TableTrial trial, Interval period, TrialBids bids)
    {
        Clearing ClearOne(MarketHour market) =>
            clearer.Clear(clearer.HorizonOf(period, [market], before: null), period.First, bids.TrueBidsAt, scenario: null)[0];

        int[] atEnd = [.. trial.Actions];
        atEnd[scan.Side] = scan.ToAction;
        var from = bids.MarketAt(period.First, trial);
        var to = bids.MarketAt(period.First, trial with { Actions = atEnd });
        return new MarkupScanner(scan, from, to, bids.TrueBidsAt(period.First), ClearOne).Scan(trial);
    }

    private static MarketHour[] MarketsOf(Interval periods, TableTrial trial, TrialBids bids)
    {
        var markets = new MarketHour[periods.Count];
        for (int offset = 0; offset < markets.Length; offset++)
        {
            markets[offset] = bids.MarketAt(periods.First + offset, trial);
        }

        return markets;
    }
}
