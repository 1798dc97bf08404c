namespace Windfall.Markets.Experiments.Roles;

/// <summary>Clears bids that are the same in every scenario, through the silo's cache. Linked periods must come in order, after <see cref="Resume"/>.</summary>
internal sealed class MarketOperator
{
    /// <summary>By stage: where the last horizon left everybody.</summary>
    private readonly Dictionary<ClearingStage, CarriedState[]?> _carried = [];

    /// <summary>The settings of the truthful auction whose prices value trade outside.</summary>
    public static MarketSettings Uncapped(PreparedCase prepared) => prepared.Source.Market with { PriceCap = null, Pricing = PricingRule.Marginal };

    /// <summary>The first so many schedules, with the end of each horizon fitted to the schedule that really follows it.</summary>
    public static PeriodSchedule[] JoinHorizons(PreparedCase prepared, PeriodSchedule[] cleared, int count)
    {
        var joined = cleared[..count];
        for (int next = prepared.HorizonPeriods; prepared.RampsLimitFreeBids && next <= count && next < cleared.Length; next += prepared.HorizonPeriods)
        {
            var (market, clearing) = cleared[next - 1].DayAhead.At(0);
            var (nextMarket, nextClearing) = cleared[next].DayAhead.At(0);
            var fitted = joined[next - 1].DayAhead with { Clearings = [(market, RampRooms.Before(market, clearing, nextMarket, nextClearing))] };
            joined[next - 1] = joined[next - 1] with { Stages = [fitted] };
        }

        return joined;
    }

    /// <summary>Takes up a trial of linked periods as near before a period as the cache allows.</summary>
    /// <returns>The period from which it needs bids.</returns>
    public int Resume(TrialSetup trial, int period)
    {
        ClearingStage[] stages =
        [
            ClearingStage.Standing,
            .. trial is { Adaptive.Length: > 0, BidsVary: false } ? [ClearingStage.Adapted] : (ClearingStage[])[],
            .. trial is { Case.Rule: SettlementRule.Linear, IsTruthfulAuction: false } ? [ClearingStage.TruthfulAuction] : (ClearingStage[])[],
        ];
        for (int span = trial.Case.Work.SpanPeriods; ; period -= span)
        {
            foreach (var stage in stages)
            {
                _carried[stage] = period == 0 ? RollingClearer.InitialStates(trial.Case) : trial.Study.Clearings.StatesAfter(KeyOf(trial, stage), stage, new(period - span, span));
            }

            if (period == 0 || Array.TrueForAll(stages, stage => _carried[stage] is not null))
            {
                return period;
            }
        }
    }

    /// <summary>Clears the bids in which adaptive participants are truthful.</summary>
    /// <param name="bids">By participant, then period: of these periods and their lookahead.</param>
    public PeriodSchedule[] ClearStanding(TrialSetup trial, Interval periods, StandingBid[][] bids, CancellationToken cancellation)
    {
        var (prepared, markets, truths) = (trial.Case, new MarketHour?[bids[0].Length], new Bid[]?[bids[0].Length]);
        Bid[] TrueBidsAt(int period) => truths[period - periods.First] ??= Array.ConvertAll(bids, own => own[period - periods.First].True);
        MarketHour MarketAt(int period) => markets[period - periods.First] ??= prepared.Market(period, Array.ConvertAll(bids, own => own[period - periods.First].Declared));

        var uncapped = Uncapped(prepared);
        MarketHour TruthAt(int period) => MarketAt(period) with { Bids = TrueBidsAt(period), Settings = uncapped };

        return InSpans(trial, periods, span =>
        {
            var clearings = Cleared(trial, ClearingStage.Standing, span, MarketAt, TrueBidsAt, cancellation);
            var auctions = prepared.Rule != SettlementRule.Linear ? null
                : trial.IsTruthfulAuction ? clearings
                : Cleared(trial, ClearingStage.TruthfulAuction, span, TruthAt, TrueBidsAt, cancellation);
            return clearings.Select((clearing, offset) =>
            {
                int period = span.First + offset;
                var schedule = new PeriodSchedule(period, TrueBidsAt(period), MarketAt(period), [StageResultBuilder.Of(prepared, TrueBidsAt(period), MarketAt(period), clearing)]);
                if (prepared.LookaheadPeriods > 0 && period % prepared.HorizonPeriods == 0)
                {
                    var kept = new Interval(period, Math.Min(prepared.HorizonPeriods, span.End - period));
                    schedule = schedule with { Lookahead = [.. Enumerable.Range(kept.End, prepared.WithLookahead(kept).End - kept.End).Select(MarketAt)] };
                }

                return auctions is null ? schedule : schedule with
                {
                    Outside = OutsidePrices.Of(TruthAt(period), auctions[offset]),
                    Stages = [schedule.DayAhead with { Warnings = [.. schedule.Warnings, .. LinearRule.Warnings(schedule.DayAhead.At(0).Market, clearing)] }],
                };
            });
        });
    }

    /// <summary>Clears again under levers that are the same in every scenario. A horizon's lookahead keeps the standing bids.</summary>
    /// <param name="adaptive">By adaptive participant, then period.</param>
    public PeriodSchedule[] ClearAdapted(TrialSetup trial, PeriodSchedule[] standing, AdaptiveBid[][] adaptive, CancellationToken cancellation)
    {
        int first = standing[0].Period;
        return InSpans(trial, new(first, standing.Length), span =>
        {
            MarketHour[] markets = [.. Enumerable.Range(span.First - first, span.Count).Select(offset => TileClearer.Adapt(trial, standing[offset], adaptive, offset, 0))];
            MarketHour MarketAt(int horizon, int period) => period - horizon < trial.Case.HorizonPeriods && period < span.End
                ? markets[period - span.First]
                : standing[horizon - first].Lookahead[period - Math.Min(horizon + trial.Case.HorizonPeriods, span.End)];

            return Cleared(trial, ClearingStage.Adapted, span, MarketAt, period => standing[period - first].TrueBids, cancellation)
                .Zip(markets, standing.Skip(span.First - first))
                .Select(each => each.Third with { Stages = [StageResultBuilder.Of(trial.Case, each.Third.TrueBids, each.Second, each.First)] });
        });
    }

    private static Trial KeyOf(TrialSetup trial, ClearingStage stage) => stage == ClearingStage.TruthfulAuction ? new(trial.Trial.Point, []) : trial.Trial;

    private static PeriodSchedule[] InSpans(TrialSetup trial, Interval periods, Func<Interval, IEnumerable<PeriodSchedule>> clear)
    {
        if (!trial.IsSteady)
        {
            return [.. periods.Split(trial.Case.Work.SpanPeriods).SelectMany(clear)];
        }

        var every = clear(new(periods.First, 1)).Single();
        return [.. Enumerable.Range(periods.First, periods.Count).Select(period => every with { Period = period })];
    }

    private Clearing[] Cleared(TrialSetup trial, ClearingStage stage, Interval span, Func<int, MarketHour> marketAt, Func<int, Bid[]> trueBidsAt, CancellationToken cancellation) =>
        Cleared(trial, stage, span, (_, period) => marketAt(period), trueBidsAt, cancellation);

    /// <param name="marketAt">By the first period of a horizon, and a period of it.</param>
    private Clearing[] Cleared(TrialSetup trial, ClearingStage stage, Interval span, Func<int, int, MarketHour> marketAt, Func<int, Bid[]> trueBidsAt, CancellationToken cancellation)
    {
        var prepared = trial.Case;

        // A steady trial's one clearing serves whichever period asks for it.
        var key = trial.IsSteady ? new Interval(0, 1) : span;
        var clearings = trial.Study.Clearings.GetOrClear(KeyOf(trial, stage), stage, key, span.Count * prepared.Participants.Count, () =>
        {
            using var clearer = new RollingClearer(prepared, stage == ClearingStage.TruthfulAuction ? HorizonClearer.Of(Auction.Design) : trial.Stages.DayAhead.CreateClearer(), cancellation);

            // The details are dropped because they may hold on to a whole model.
            return [.. clearer.ClearAll(span, marketAt, trueBidsAt, prepared.IsLinked ? _carried[stage] : null).SelectMany(horizon => horizon.Kept)
                .Select(clearing => clearing with { Details = null, Horizon = clearing.Horizon is { Details: not null } whole ? whole with { Details = null } : clearing.Horizon })];
        });
        _carried[stage] = clearings[^1].Linked?.After;
        return clearings;
    }
}
