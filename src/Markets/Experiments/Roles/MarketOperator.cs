namespace Windfall.Markets.Experiments.Roles;

/// <summary>Clears periods with the case's design. The columns that it returns are valid until it is next called.</summary>
internal sealed class MarketOperator : IDisposable
{
    private readonly ColumnPool _pool = new();
    private readonly ColumnPool _bidPool = new();
    private HorizonClearer? _clearer;

    /// <summary>Clears a span of periods with a fresh clearer.</summary>
    public static Clearing[] ClearSpan(PreparedCase prepared, MarketDesign design, int firstPeriod, IEnumerable<MarketHour> markets, CancellationToken cancellation)
    {
        using var clearer = HorizonClearer.Of(design);
        return [.. markets.Select((market, offset) => Clear(prepared, clearer, market, firstPeriod + offset, null, cancellation))];
    }

    /// <summary>Clears the bids that are the same in every scenario, in which adaptive participants are truthful.</summary>
    /// <param name="bids">By participant, then period.</param>
    public static PeriodSchedule[] ClearStanding(TrialSetup trial, Interval periods, StandingBid[][] bids, CancellationToken cancellation) =>
        ClearShared(trial, periods, ClearingStage.Standing, offset => (
            Array.ConvertAll(bids, own => own[offset].True),
            trial.Case.Market(periods.First + offset, Array.ConvertAll(bids, own => own[offset].Declared))), cancellation);

    /// <summary>Clears again under levers that are the same in every scenario.</summary>
    /// <param name="adaptive">By adaptive participant, then period.</param>
    public static PeriodSchedule[] ClearAdapted(TrialSetup trial, PeriodSchedule[] standing, AdaptiveBid[][] adaptive, CancellationToken cancellation) =>
        ClearShared(trial, new(standing[0].Period, standing.Length), ClearingStage.Adapted, offset => (
            standing[offset].TrueBids,
            Adapt(trial, standing[offset], Array.ConvertAll(adaptive, own => own[offset]), 0)), cancellation);

    /// <summary>Clears again in each scenario of a tile. A tile's periods must come in order, from the start of a span.</summary>
    /// <param name="adaptive">By adaptive participant, then period.</param>
    public PeriodSchedule[] ClearTile(TrialSetup trial, Interval scenarios, PeriodSchedule[] standing, AdaptiveBid[][] adaptive, CancellationToken cancellation)
    {
        _pool.Reset(scenarios.Count);
        var schedules = new PeriodSchedule[standing.Length];
        foreach (var (offset, period) in standing.Index())
        {
            if (_clearer is null || period.Period % trial.Case.Work.SpanPeriods == 0)
            {
                Dispose();
                _clearer = HorizonClearer.Of(trial.Case.Design);
            }

            var chosen = Array.ConvertAll(adaptive, own => own[offset]);
            schedules[offset] = (ClearByColumn(trial, period, chosen) ?? ClearEach(trial, scenarios, period, chosen, cancellation)) with { Levers = Array.ConvertAll(chosen, bid => bid.Levers), Outside = period.Outside };
        }

        return schedules;
    }

    public void Dispose()
    {
        _clearer?.Dispose();
        _clearer = null;
    }

    private static PeriodSchedule[] ClearShared(
        TrialSetup trial, Interval periods, ClearingStage stage, Func<int, (Bid[] TrueBids, MarketHour Market)> inputsAt, CancellationToken cancellation)
    {
        var prepared = trial.Case;
        PeriodSchedule[] ClearOnce(Interval span)
        {
            var inputs = Enumerable.Range(span.First - periods.First, span.Count).Select(inputsAt).ToArray();

            Clearing[] Cleared(Trial key, ClearingStage stage, MarketDesign design, IEnumerable<MarketHour> markets) =>
                trial.Study.Clearings.GetOrClear(key, stage, prepared.IsSteady ? 0 : span.First, span.Count * prepared.Participants.Count, () =>
                    // The details are dropped because they may hold on to a whole model.
                    [.. ClearSpan(prepared, design, span.First, markets, cancellation).Select(clearing => clearing with { Details = null })]);

            var clearings = Cleared(trial.Trial, stage, prepared.Design, inputs.Select(input => input.Market));
            var schedules = inputs.Select((input, offset) => ScheduleBuilder.Of(prepared, span.First + offset, input.TrueBids, input.Market, clearings[offset]));
            if (prepared.Rule != SettlementRule.Linear)
            {
                return [.. schedules];
            }

            var truthful = Array.ConvertAll(inputs, input => input.Market with { Bids = input.TrueBids });
            var auctions = Cleared(new(trial.Trial.Point, []), ClearingStage.TruthfulAuction, Auction.Design, truthful);
            return [.. schedules.Select((schedule, offset) => schedule with
            {
                Outside = OutsidePrices.Of(truthful[offset], auctions[offset]),
                Warnings = [.. schedule.Warnings, .. LinearRule.Warnings(inputs[offset].Market, clearings[offset])],
            })];
        }

        if (!prepared.IsSteady)
        {
            return [.. periods.Split(prepared.Work.SpanPeriods).SelectMany(ClearOnce)];
        }

        var every = ClearOnce(new(periods.First, 1))[0];
        return [.. Enumerable.Range(periods.First, periods.Count).Select(period => every with { Period = period })];
    }

    private static Clearing Clear(PreparedCase prepared, HorizonClearer clearer, MarketHour market, int period, int? scenario, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return clearer.Clear(Horizon.Of(market))[0];
        }
        catch (ClearingException failure)
        {
            throw prepared.Locate(failure, period, scenario);
        }
    }

    private static MarketHour Adapt(TrialSetup trial, PeriodSchedule standing, AdaptiveBid[] adaptive, int scenario)
    {
        var market = standing.At(0).Market;
        var bids = market.Bids.Span().ToArray();
        for (int slot = 0; slot < adaptive.Length; slot++)
        {
            bids[trial.Adaptive[slot]] = adaptive[slot].At(scenario, market.Settings.PriceCap);
        }

        return market with { Bids = bids };
    }

    private PeriodSchedule ClearEach(TrialSetup trial, Interval scenarios, PeriodSchedule standing, AdaptiveBid[] adaptive, CancellationToken cancellation)
    {
        var builder = new ScheduleBuilder(trial.Case, standing.Period, standing.TrueBids, trial.Adaptive, _pool);
        for (int scenario = 0; scenario < scenarios.Count; scenario++)
        {
            var market = Adapt(trial, standing, adaptive, scenario);
            builder.Add(market, Clear(trial.Case, _clearer!, market, standing.Period, scenarios.First + scenario, cancellation));
        }

        return builder.Build();
    }

    private PeriodSchedule? ClearByColumn(TrialSetup trial, PeriodSchedule standing, AdaptiveBid[] adaptive)
    {
        var (market, trueBids) = (standing.At(0).Market, standing.TrueBids);
        if (!trial.MayClearByColumn || Array.Exists(adaptive, bid => bid.AsColumns is null))
        {
            return null;
        }

        _bidPool.Reset(_pool.Count);
        if (_clearer!.TryClear(market, Array.ConvertAll(adaptive, bid => bid.AsColumns!(_bidPool)), _pool) is not { } cleared)
        {
            return null;
        }

        var positions = new Position[trueBids.Length];
        for (int index = 0; index < positions.Length; index++)
        {
            positions[index] = trueBids[index].Kind != ParticipantKind.Demand
                ? new(cleared.Energy[index])
                : ScheduleBuilder.OfConsumer(trueBids[index], market.Bids[index], cleared.Energy[index], cleared.Price, _pool);
        }

        return standing with { Positions = positions, Prices = [cleared.Price], Warnings = cleared.Warnings };
    }
}
