namespace Windfall.Markets.Formulations.Networks;

/// <summary>Works out the flows of given schedules on one network, whose capacities may change.</summary>
internal sealed class PowerFlow : IDisposable
{
    private readonly LinearProgram _program;
    private readonly LinearExpression _nothing = new();
    private readonly DcNetwork _network;
    private readonly NodalBalance _balance;

    public PowerFlow(Grid grid, LpEngine engine)
    {
        _program = new(engine);
        _network = new(_program, grid);
        _balance = new(_program, [.. grid.Buses.Select(_ => _nothing)], _network);
    }

    /// <param name="energy">By bid.</param>
    /// <returns>By branch, or null if the lines cannot carry it.</returns>
    public double[]? FlowsOf(MarketHour market, double[] energy)
    {
        double[] load = new double[market.Grid.Buses.Count];
        for (int bid = 0; bid < energy.Length; bid++)
        {
            load[market.Bids[bid].Bus] += -market.Bids[bid].Sign * energy[bid];
        }

        for (int bus = 0; bus < load.Length; bus++)
        {
            _balance.Rows[bus].Fix(load[bus]);
        }

        return _network.TryLoad(market.Grid) && _program.TryMaximize(_nothing) is { } solution ? _network.Read(solution) : null;
    }

    public void Dispose() => _program.Dispose();
}
