using System.Runtime.CompilerServices;

namespace Windfall.Markets.Settlement;

/// <summary>The TSO redispatches each scenario at least cost.</summary>
internal sealed class ActivationRule(PreparedCase prepared) : IDisposable
{
    private readonly int[] _everybody = [.. Enumerable.Range(0, prepared.Participants.Count)];
    private readonly int[] _allBuses = [.. Enumerable.Range(0, prepared.GridAt(0).Buses.Count)];
    private readonly IBalancer _balancer = Balancer.Create(prepared.GridAt(0), prepared.Source.Settlement.FreeBids);
    private readonly Balancing _result = new(prepared.Participants.Count, prepared.GridAt(0).Buses.Count);
    private readonly double[] _actual = new double[prepared.Participants.Count];
    private readonly double[] _unserved = new double[prepared.Participants.Count];
    private readonly double[] _key = new double[prepared.Weather.Uncertain.Length + 1];

    /// <summary>The only participants whose moves and prices are read. Null for all.</summary>
    public int[]? Watched { get; set; }

    /// <param name="scenarioAt">The scenario in a place of the pool's columns.</param>
    /// <param name="outcomeOf">Which listed outcome a place meets, if any.</param>
    /// <param name="memory">Given only if a period has the same schedule in every scenario, for as long as the memory is kept.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Response Respond(
        PeriodSchedule schedule, Delivery delivery, Func<int, int> scenarioAt, Func<int, int?> outcomeOf, RedispatchMemory? memory, ColumnPool pool, CancellationToken cancellation)
    {
        int[] watched = Watched ?? _everybody, buses = Watched is null ? _allBuses : Array.ConvertAll(watched, index => schedule.TrueBids[index].Bus);
        MostlySameColumns activated = new(_actual.Length, watched, pool), curtailed = new(_actual.Length, watched, pool), prices = new(_allBuses.Length, buses, pool);
        var late = AnyUnserved(schedule) ? new MostlySameColumns(_actual.Length, _everybody, pool) : null;
        Column cost = default, dumped = default;
        var varying = ReadConstants(delivery.Actual);
        bool allAlike = schedule.Clearings is [(_, { OutcomePrices: null })] && varying.Count == 0;

        // One node's merit order is as quick as looking it up.
        memory = _result.Prices.Length > 1 && prepared.Weather.Recurs ? memory : null;
        for (int scenario = 0; scenario < (allAlike ? 1 : pool.Count); scenario++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int index in varying)
            {
                _actual[index] = Math.Max(delivery.Actual[index][scenario], 0);
            }

            if (memory?.TryRecall(KeyOf(schedule.Period), _result) != true)
            {
                Balance(schedule, scenarioAt, scenario, late is not null);
                memory?.Remember(_key, _result);
            }

            activated.Add(scenario, _result.Activated);
            curtailed.Add(scenario, _result.Curtailed);
            prices.Add(scenario, schedule.At(scenario).Clearing.OutcomePrices is { } promised && outcomeOf(scenario) is int outcome ? promised[outcome] : _result.Prices);
            late?.Add(scenario, _result.ServedLate);
            cost.Set(scenario, _result.Cost, pool);
            dumped.Set(scenario, _result.Dumped, pool);
        }

        return new(
            late is null ? delivery : delivery.Serving(late.Columns, pool), prices.Columns, cost,
            pool.Multiply(dumped, prepared.Source.Market.SurplusCost), activated.Columns, curtailed.Columns);
    }

    public void Dispose() => _balancer.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool AnyUnserved(PeriodSchedule schedule)
    {
        bool any = false;
        foreach (ref readonly var position in schedule.Positions.AsSpan())
        {
            any |= !position.Unserved.IsZero;
        }

        return any;
    }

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
    private double[] KeyOf(int period)
    {
        int[] uncertain = prepared.Weather.Uncertain;
        for (int slot = 0; slot < uncertain.Length; slot++)
        {
            _key[slot] = _actual[uncertain[slot]];
        }

        _key[^1] = period;
        return _key;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Balance(PeriodSchedule schedule, Func<int, int> scenarioAt, int scenario, bool anyUnserved)
    {
        var (market, clearing) = schedule.At(scenario);
        for (int index = 0; anyUnserved && index < _unserved.Length; index++)
        {
            _unserved[index] = schedule.Positions[index].Unserved[scenario];
        }

        try
        {
            _balancer.Balance(market, clearing, _actual, _result, anyUnserved ? _unserved : []);
        }
        catch (ClearingException failure)
        {
            throw prepared.Locate(failure, schedule.Period, scenarioAt(scenario));
        }
    }
}
