using System.Runtime.CompilerServices;

namespace Windfall.Markets.Settlement;

/// <summary>The TSO redispatches each scenario at least cost.</summary>
internal sealed class ActivationRule(PreparedCase prepared) : IBalancingRule
{
    private readonly int[] _everybody = [.. Enumerable.Range(0, prepared.Participants.Count)];
    private readonly int[] _allBuses = [.. Enumerable.Range(0, prepared.NetworkAt(0).Buses.Count)];
    private readonly IBalancer _balancer = Balancer.Create(prepared.NetworkAt(0), prepared.Source.Settlement.FreeBids);
    private readonly Balancing _result = new(prepared.Participants.Count, prepared.NetworkAt(0).Buses.Count);
    private readonly double[] _actual = new double[prepared.Participants.Count];
    private readonly double[] _unserved = new double[prepared.Participants.Count];
    private readonly double[] _realisation = new double[prepared.Weather.Uncertain.Length];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Response Respond(PeriodSchedule schedule, Delivery delivery, BalancedTile tile)
    {
        var pool = tile.Pool;
        var latest = schedule.Latest;
        int[] watched = tile.Watched ?? _everybody;
        int[] buses = tile.Watched is null ? _allBuses : Array.ConvertAll(watched, index => schedule.TrueBids[index].Bus);
        var activated = new MostlySameColumns(_actual.Length, watched, pool);
        var curtailed = new MostlySameColumns(_actual.Length, watched, pool);
        var prices = new MostlySameColumns(_allBuses.Length, buses, pool);
        var late = AnyUnserved(latest) ? new MostlySameColumns(_actual.Length, _everybody, pool) : null;
        Column cost = default, dumped = default;

        var varying = ReadConstants(delivery.Actual);
        bool allAlike = latest.Clearings is [(_, { OutcomePrices: null })] && varying.Count == 0;

        // One node's merit order is as quick as looking it up.
        var memory = _allBuses.Length > 1 && prepared.Weather.Recurs ? tile.Memory : null;
        for (int scenario = 0; scenario < (allAlike ? 1 : pool.Count); scenario++)
        {
            tile.Cancellation.ThrowIfCancellationRequested();
            foreach (int index in varying)
            {
                _actual[index] = Math.Max(delivery.Actual[index][scenario], 0);
            }

            if (memory?.TryRecall(ReadRealisation(), _result) != true)
            {
                Balance(schedule, tile, scenario, late is not null);
                memory?.Remember(_realisation, _result);
            }

            activated.Add(scenario, _result.Activated);
            curtailed.Add(scenario, _result.Curtailed);
            prices.Add(scenario, PromisedPrices(schedule, tile, scenario) ?? _result.Prices);
            late?.Add(scenario, _result.ServedLate);
            cost.Set(scenario, _result.Cost, pool);
            dumped.Set(scenario, _result.Dumped, pool);
        }

        var served = late is null ? delivery : delivery.Serving(late.Columns, pool);
        var dumpingCost = pool.Multiply(dumped, prepared.Source.Market.SurplusCost);
        return new(served, prices.Columns, cost, dumpingCost, activated.Columns, curtailed.Columns);
    }

    public void Dispose() => _balancer.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AnyUnserved(StageResult result)
    {
        bool any = false;
        foreach (ref readonly var position in result.Positions.AsSpan())
        {
            any |= !position.Unserved.IsZero;
        }

        return any;
    }

    /// <summary>By bus: what the design committed to, if the scenario meets one of its listed outcomes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double[]? PromisedPrices(PeriodSchedule schedule, BalancedTile tile, int scenario) =>
        schedule.Latest.At(scenario).Clearing.OutcomePrices is { } promised
        && tile.Weather.ListedOutcome(prepared.SeriesPeriod(schedule.Period), scenario) is int outcome
            ? promised[outcome]
            : null;

    /// <returns>The participants whose figure differs between scenarios.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<int> ReadConstants(Column[] actual)
    {
        List<int> varying = [];
        for (int index = 0; index < actual.Length; index++)
        {
            _actual[index] = Math.Max(actual[index].Constant, 0);
            if (!actual[index].IsConstant)
            {
                varying.Add(index);
            }
        }

        return varying;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double[] ReadRealisation()
    {
        int[] uncertain = prepared.Weather.Uncertain;
        for (int slot = 0; slot < uncertain.Length; slot++)
        {
            _realisation[slot] = _actual[uncertain[slot]];
        }

        return _realisation;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Balance(PeriodSchedule schedule, BalancedTile tile, int scenario, bool anyUnserved)
    {
        var (market, clearing) = schedule.Latest.At(scenario);
        for (int index = 0; anyUnserved && index < _unserved.Length; index++)
        {
            _unserved[index] = schedule.Latest.Positions[index].Unserved[scenario];
        }

        try
        {
            _balancer.Balance(market, clearing, _actual, _result, anyUnserved ? _unserved : []);
        }
        catch (ClearingException failure)
        {
            throw prepared.Locate(failure, schedule.Period, tile.Scenarios.First + scenario);
        }
    }
}
