using Windfall.Markets.Bids;
using Windfall.Markets.Columns;
using Windfall.Markets.Designs;
using Windfall.Markets.Settlement;
using Windfall.Markets.Strategies;
using Windfall.Markets.Studies;

namespace Windfall.Markets.Execution;

/// <summary>Clears hours with the case's design. The columns that it returns are valid until it is next called.</summary>
internal sealed class MarketOperator : IDisposable
{
    private readonly ColumnPool _pool = new();
    private readonly ColumnPool _bidPool = new();
    private IMarketClearer? _clearer;

    /// <summary>Clears a block of hours with a fresh clearer.</summary>
    public static Clearing[] ClearBlock(PreparedCase prepared, MarketDesign design, int firstHour, IEnumerable<MarketHour> markets, CancellationToken cancellation)
    {
        using var clearer = design.CreateClearer();
        return [.. markets.Select((market, offset) => Clear(prepared, clearer, market, firstHour + offset, null, cancellation))];
    }

    /// <summary>Clears the bids that are the same in every scenario, in which adaptive participants are truthful.</summary>
    /// <param name="bids">By participant, then hour.</param>
    public static HourSchedule[] ClearStanding(TrialSetup trial, Interval hours, StandingBid[][] bids, CancellationToken cancellation) =>
        ClearShared(trial, hours, ClearingStage.Standing, offset => (
            Array.ConvertAll(bids, own => own[offset].True),
            trial.Case.Market(hours.First + offset, Array.ConvertAll(bids, own => own[offset].Declared))), cancellation);

    /// <summary>Clears again under levers that are the same in every scenario.</summary>
    /// <param name="levers">By adaptive participant, then hour.</param>
    public static HourSchedule[] ClearAdapted(TrialSetup trial, HourSchedule[] standing, LeverColumns[][] levers, CancellationToken cancellation) =>
        ClearShared(trial, new(standing[0].Hour, standing.Length), ClearingStage.Adapted, offset => (
            standing[offset].TrueBids,
            Adapt(trial, standing[offset], Array.ConvertAll(levers, own => own[offset]), 0)), cancellation);

    /// <summary>Clears again in each scenario of a tile. A tile's hours must come in order, from the start of a block.</summary>
    /// <param name="levers">By adaptive participant, then hour.</param>
    public HourSchedule[] ClearTile(TrialSetup trial, Interval scenarios, HourSchedule[] standing, LeverColumns[][] levers, CancellationToken cancellation)
    {
        _pool.Reset(scenarios.Count);
        var schedules = new HourSchedule[standing.Length];
        foreach (var (offset, hour) in standing.Index())
        {
            if (_clearer is null || hour.Hour % trial.Case.Work.BlockHours == 0)
            {
                Dispose();
                _clearer = trial.Case.Design.CreateClearer();
            }

            var chosen = Array.ConvertAll(levers, own => own[offset]);
            schedules[offset] = (ClearByColumn(trial, hour, chosen) ?? ClearEach(trial, scenarios, hour, chosen, cancellation)) with { Levers = chosen, Outside = hour.Outside };
        }

        return schedules;
    }

    public void Dispose()
    {
        _clearer?.Dispose();
        _clearer = null;
    }

    private static HourSchedule[] ClearShared(
        TrialSetup trial, Interval hours, ClearingStage stage, Func<int, (Bid[] TrueBids, MarketHour Market)> inputsAt, CancellationToken cancellation)
    {
        var prepared = trial.Case;
        HourSchedule[] ClearOnce(Interval block)
        {
            var inputs = Enumerable.Range(block.First - hours.First, block.Count).Select(inputsAt).ToArray();

            Clearing[] Cleared(Trial key, ClearingStage stage, MarketDesign design, IEnumerable<MarketHour> markets) =>
                trial.Study.Clearings.GetOrClear(key, stage, prepared.IsSteady ? 0 : block.First, block.Count * prepared.Participants.Count, () =>
                    // The details are dropped because they may hold on to a whole model.
                    [.. ClearBlock(prepared, design, block.First, markets, cancellation).Select(clearing => clearing with { Details = null })]);

            var clearings = Cleared(trial.Trial, stage, prepared.Design, inputs.Select(input => input.Market));
            var schedules = inputs.Select((input, offset) => ScheduleBuilder.Of(prepared, block.First + offset, input.TrueBids, input.Market, clearings[offset]));
            if (prepared.Rule != SettlementRule.Linear)
            {
                return [.. schedules];
            }

            var truthful = Array.ConvertAll(inputs, input => input.Market with { Bids = input.TrueBids });
            var auctions = Cleared(new(trial.Trial.Point, []), ClearingStage.TruthfulAuction, BuiltInDesigns.Auction, truthful);
            return [.. schedules.Select((schedule, offset) => schedule with
            {
                Outside = OutsidePrices.Of(truthful[offset], auctions[offset]),
                Warnings = [.. schedule.Warnings, .. LinearRule.Warnings(inputs[offset].Market, clearings[offset])],
            })];
        }

        if (!prepared.IsSteady)
        {
            return [.. hours.Split(prepared.Work.BlockHours).SelectMany(ClearOnce)];
        }

        var every = ClearOnce(new(hours.First, 1))[0];
        return [.. Enumerable.Range(hours.First, hours.Count).Select(hour => every with { Hour = hour })];
    }

    private static Clearing Clear(PreparedCase prepared, IMarketClearer clearer, MarketHour market, int hour, int? scenario, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return clearer.Clear(market);
        }
        catch (ClearingException failure)
        {
            throw prepared.Locate(failure, hour, scenario);
        }
    }

    private static MarketHour Adapt(TrialSetup trial, HourSchedule standing, LeverColumns[] levers, int scenario)
    {
        var market = standing.At(0).Market;
        var bids = market.Bids.Span().ToArray();
        for (int slot = 0; slot < levers.Length; slot++)
        {
            bids[trial.Adaptive[slot]] = standing.TrueBids[trial.Adaptive[slot]].Under(levers[slot].At(scenario));
        }

        return market with { Bids = bids };
    }

    private HourSchedule ClearEach(TrialSetup trial, Interval scenarios, HourSchedule standing, LeverColumns[] levers, CancellationToken cancellation)
    {
        var builder = new ScheduleBuilder(trial.Case, standing.Hour, standing.TrueBids, trial.Adaptive, _pool);
        for (int scenario = 0; scenario < scenarios.Count; scenario++)
        {
            var market = Adapt(trial, standing, levers, scenario);
            builder.Add(market, Clear(trial.Case, _clearer!, market, standing.Hour, scenarios.First + scenario, cancellation));
        }

        return builder.Build();
    }

    private HourSchedule? ClearByColumn(TrialSetup trial, HourSchedule standing, LeverColumns[] levers)
    {
        var (market, trueBids) = (standing.At(0).Market, standing.TrueBids);
        if (!trial.MayClearByColumn || _clearer is not IColumnClearer clearer
            || trial.Adaptive.Any(index => trueBids[index].Kind != ParticipantKind.Wind) || levers.Any(own => !own.Markup.IsZero))
        {
            return null;
        }

        _bidPool.Reset(_pool.Count);
        var farms = new VaryingFarm[levers.Length];
        for (int slot = 0; slot < farms.Length; slot++)
        {
            farms[slot] = levers[slot].Declare(trial.Adaptive[slot], trueBids[trial.Adaptive[slot]], _bidPool);
        }

        if (clearer.TryClear(market, farms, _pool) is not { } cleared)
        {
            return null;
        }

        var positions = new Position[trueBids.Length];
        for (int index = 0; index < positions.Length; index++)
        {
            positions[index] = trueBids[index].IsProducer
                ? new(cleared.Energy[index])
                : ScheduleBuilder.OfConsumer(trueBids[index], market.Bids[index], cleared.Energy[index], cleared.Price, _pool);
        }

        return standing with { Positions = positions, Prices = [cleared.Price], Warnings = cleared.Warnings };
    }
}
