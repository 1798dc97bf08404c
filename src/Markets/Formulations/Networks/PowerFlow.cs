using System.Runtime.CompilerServices;

namespace Windfall.Markets.Formulations.Networks;

/// <summary>Works out the flows of given schedules on one network, whose capacities may change.</summary>
/// <param name="tolerance">The MW by which rounding may upset a balance or overfill a line.</param>
internal sealed class PowerFlow(Grid grid, LpEngine engine, double tolerance = 1e-8) : IDisposable
{
    private readonly ShiftFactors? _factors = engine == LpEngine.PlainGlop ? null : ShiftFactors.Of(grid);
    private readonly LinearExpression _nothing = new();
    private (LinearProgram Program, DcNetwork Network, NodalBalance Balance)? _general;

    /// <param name="energy">By bid.</param>
    /// <returns>By branch, or null if the lines cannot carry it.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[]? FlowsOf(MarketHour market, double[] energy)
    {
        double[] injections = new double[market.Grid.Buses.Count];
        for (int bid = 0; bid < energy.Length; bid++)
        {
            injections[market.Bids[bid].Bus] += market.Bids[bid].Sign * energy[bid];
        }

        return FlowsOf(market.Grid, injections);
    }

    /// <param name="injections">By bus. They are overwritten.</param>
    /// <inheritdoc cref="FlowsOf(MarketHour, double[])"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[]? FlowsOf(Grid current, double[] injections)
    {
        if (_factors is null)
        {
            return Solve(current, injections);
        }

        double[] flows = new double[_factors.Lines];
        bool carried = _factors.Balances(injections, tolerance);
        _factors.Flow(injections, flows);
        for (int line = 0; line < flows.Length; line++)
        {
            double capacity = current.Branches[line].Capacity;
            carried &= Math.Abs(flows[line]) <= capacity + tolerance;
            flows[line] = Schedule.Tidy(Math.Clamp(flows[line], -capacity, capacity));
        }

        return carried ? flows : null;
    }

    public void Dispose() => _general?.Program.Dispose();

    private double[]? Solve(Grid current, double[] injections)
    {
        if (_general?.Network.TryLoad(current) != true)
        {
            Dispose();
            _general = Formulate(current);
        }

        var (program, network, balance) = _general.Value;
        for (int bus = 0; bus < injections.Length; bus++)
        {
            balance.Rows[bus].Fix(-injections[bus]);
        }

        return program.TryMaximize(_nothing) is { } solution ? network.Read(solution) : null;
    }

    private (LinearProgram, DcNetwork, NodalBalance) Formulate(Grid current)
    {
        var program = new LinearProgram(engine);
        var network = new DcNetwork(program, current);
        return (program, network, new(program, [.. current.Buses.Select(_ => _nothing)], network));
    }
}
