namespace Windfall.Markets.Settlement;

/// <summary>The TSO redispatches each scenario at least cost.</summary>
internal sealed class ActivationRule(PreparedCase prepared) : IDisposable
{
    private readonly IBalancer _balancer = Balancer.Create(prepared.GridAt(0), prepared.Source.Settlement.FreeBids);
    private readonly Balancing _result = new(prepared.Participants.Count, prepared.GridAt(0).Buses.Count);
    private readonly double[] _actual = new double[prepared.Participants.Count];
    private readonly double[] _unserved = new double[prepared.Participants.Count];
    /// <param name="outcomeOf">Which listed outcome a scenario of the tile meets, if any.</param>
    public Response Respond(PeriodSchedule schedule, Delivery delivery, Interval scenarios, Func<int, int?> outcomeOf, ColumnPool pool, CancellationToken cancellation)
    {
        ColumnBuilder[] activated = new ColumnBuilder[_actual.Length], curtailed = new ColumnBuilder[_actual.Length], prices = new ColumnBuilder[_result.Prices.Length];
        var late = Array.TrueForAll(schedule.Positions, position => position.Unserved.IsZero) ? null : new ColumnBuilder[_actual.Length];
        ColumnBuilder cost = default, dumped = default;
        bool allAlike = schedule.Clearings is [(_, { OutcomePrices: null })] && Array.TrueForAll(delivery.Actual, column => column.IsConstant);
        for (int scenario = 0; scenario < (allAlike ? 1 : scenarios.Count); scenario++)
        {
            cancellation.ThrowIfCancellationRequested();
            var (market, clearing) = schedule.At(scenario);
            for (int index = 0; index < _actual.Length; index++)
            {
                _actual[index] = Math.Max(delivery.Actual[index][scenario], 0);
            }

            for (int index = 0; late is not null && index < _unserved.Length; index++)
            {
                _unserved[index] = schedule.Positions[index].Unserved[scenario];
            }

            try
            {
                _balancer.Balance(market, clearing, _actual, _result, late is null ? [] : _unserved);
            }
            catch (ClearingException failure)
            {
                throw prepared.Locate(failure, schedule.Period, scenarios.First + scenario);
            }

            Collect(_result.Activated, activated, scenario, pool);
            Collect(_result.Curtailed, curtailed, scenario, pool);
            Collect(clearing.OutcomePrices is { } promised && outcomeOf(scenario) is int outcome ? promised[outcome] : _result.Prices, prices, scenario, pool);
            Collect(late is null ? [] : _result.ServedLate, late ?? [], scenario, pool);
            cost.Set(scenario, _result.Cost, pool);
            dumped.Set(scenario, _result.Dumped, pool);
        }

        static Column[] Built(ColumnBuilder[] builders) => Array.ConvertAll(builders, builder => builder.Column);
        return new(
            late is null ? delivery : delivery.Serving(Built(late), pool), Built(prices), cost.Column,
            pool.Multiply(dumped.Column, prepared.Source.Market.SurplusCost), Built(activated), Built(curtailed));
    }

    public void Dispose() => _balancer.Dispose();

    private static void Collect(double[] values, ColumnBuilder[] columns, int scenario, ColumnPool pool)
    {
        for (int index = 0; index < values.Length; index++)
        {
            columns[index].Set(scenario, values[index], pool);
        }
    }
}
