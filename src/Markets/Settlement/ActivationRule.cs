using System.Runtime.CompilerServices;

namespace Windfall.Markets.Settlement;

/// <summary>The TSO redispatches each scenario at least cost.</summary>
internal sealed class ActivationRule : IBalancingRule
{
    private readonly PreparedCase _prepared;
    private readonly int[] _everybody;
    private readonly int[] _allBuses;
    private readonly Realisation _realisation;
    private readonly IBalancer _balancer;
    private readonly Balancing _result;
    private readonly double[] _unserved;
    private readonly IReadOnlyList<ScarcityStep> _scarcity;

    public ActivationRule(PreparedCase prepared)
    {
        var grid = prepared.NetworkAt(0);
        _prepared = prepared;
        _everybody = [.. Enumerable.Range(0, prepared.Participants.Count)];
        _allBuses = [.. Enumerable.Range(0, grid.Buses.Count)];
        _realisation = new(prepared);
        _balancer = Balancer.Create(grid, prepared.Source.Settlement.FreeBids, _realisation.Movers);
        _result = new(_everybody.Length, _allBuses.Length);
        _unserved = new double[_everybody.Length];
        _scarcity = prepared.Source.Settlement.Scarcity;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Response Respond(PeriodSchedule schedule, Delivery delivery, BalancedTile tile)
    {
        var pool = tile.Pool;
        var latest = schedule.Latest;
        int[] watched = tile.Watched ?? _everybody;
        int[] buses = tile.Watched is null ? _allBuses : Array.ConvertAll(watched, index => schedule.TrueBids[index].Bus);
        var activated = new MostlySameColumns(_everybody.Length, watched, pool);
        var curtailed = new MostlySameColumns(_everybody.Length, watched, pool);
        var prices = new MostlySameColumns(_allBuses.Length, buses, pool);
        var late = AnyUnserved(latest) ? new MostlySameColumns(_everybody.Length, _everybody, pool) : null;
        Column cost = default, dumped = default;

        _realisation.Load(delivery);
        bool isPromised = latest.At(0).Clearing.OutcomePrices is not null;
        bool allAlike = latest.Clearings.Length == 1 && !isPromised && !_realisation.Varies;

        // One node's merit order is as quick as looking it up, and a memory has no reserve left to add to a promised price.
        var memory = _allBuses.Length > 1 && _prepared.Weather.Recurs && !(isPromised && _scarcity.Count > 0) ? tile.Memory : null;
        for (int scenario = 0; scenario < (allAlike ? 1 : pool.Count); scenario++)
        {
            tile.Cancellation.ThrowIfCancellationRequested();
            _realisation.Read(scenario);
            double[]? key = memory is null ? null : _realisation.Key();
            if (memory?.TryRecall(key, _result) != true)
            {
                Balance(schedule, tile, scenario, late is not null);
                AddScarcity(_result.Prices);
                memory?.Remember(key, _result);
            }

            activated.Add(scenario, _result.Activated);
            curtailed.Add(scenario, _result.Curtailed);
            prices.Add(scenario, (isPromised ? PromisedPrices(schedule, delivery, tile, scenario) : null) ?? _result.Prices);
            late?.Add(scenario, _result.ServedLate);
            cost.Set(scenario, _result.Cost, pool);
            dumped.Set(scenario, _result.Dumped, pool);
        }

        var served = late is null ? delivery : delivery.Serving(late.Columns, pool);
        var dumpingCost = pool.Multiply(dumped, _prepared.Source.Market.SurplusCost);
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

    /// <summary>
    /// By bus: what the design committed to, if the scenario meets one of its listed outcomes and nothing else has happened.
    /// </summary>
    private double[]? PromisedPrices(PeriodSchedule schedule, Delivery delivery, BalancedTile tile, int scenario)
    {
        if (schedule.Latest.At(scenario).Clearing.OutcomePrices is not { } promised
            || tile.Weather.ListedOutcome(_prepared.SeriesPeriod(schedule.Period), scenario) is not int outcome
            || delivery.Departures?.Upset[scenario] > Delivery.Noise)
        {
            return null;
        }

        return _scarcity.Count == 0 ? promised[outcome] : AddScarcity([.. promised[outcome]]);
    }

    /// <summary>For the scenario that was last balanced.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double[] AddScarcity(double[] prices)
    {
        if (_scarcity.Count == 0)
        {
            return prices;
        }

        double left = _balancer.Book.UpReserveLeft(_realisation.Values, _result);
        double added = 0;
        foreach (var step in _scarcity)
        {
            added = left < step.Reserve - Delivery.Noise ? Math.Max(added, step.Price) : added;
        }

        for (int bus = 0; bus < prices.Length; bus++)
        {
            prices[bus] = Math.Max(prices[bus], Math.Min(prices[bus] + added, _prepared.Source.Market.ValueOfLostLoad));
        }

        return prices;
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
            _balancer.Balance(market, clearing, _realisation.Values, _result, anyUnserved ? _unserved : []);
        }
        catch (ClearingException failure)
        {
            throw _prepared.Locate(failure, schedule.Period, tile.Scenarios.First + scenario);
        }
    }
}
