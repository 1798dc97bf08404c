namespace Windfall.Markets.Formulations.Networks;

/// <summary>The flows that injections would cause on a network if no line set a limit.</summary>
internal sealed class UnboundedFlows : IDisposable
{
    /// <summary>MW by which rounding may upset a balance or overfill a line.</summary>
    private const double Rounding = 1e-6;

    private readonly Grid _grid;
    private readonly Grid _lines;
    private readonly IReadOnlyList<IReadOnlyList<int>> _islands;
    private readonly PowerFlow _flow;

    public UnboundedFlows(Grid grid)
    {
        _grid = grid;
        var lines = grid.Branches.Where(branch => !branch.IsLink);
        _lines = new(grid.Buses, [.. lines.Select(line => line with { Capacity = double.PositiveInfinity })]);
        _islands = new SpanningForest(grid).Islands;
        _flow = new(_lines, LpEngine.Glop, Rounding);
    }

    public static bool Overloads(Branch line, double flow) => flow > line.Capacity + Rounding || -flow > line.CapacityBack + Rounding;

    /// <summary>What an island has too much, or too little, is spread evenly over its buses.</summary>
    /// <param name="injections">By bus.</param>
    /// <param name="chosen">By branch. Only the flows of links are read.</param>
    /// <returns>By branch.</returns>
    public double[] Of(double[] injections, double[] chosen)
    {
        double[] intoLines = IntoLines(injections, chosen);
        foreach (var island in _islands)
        {
            double mean = island.Average(bus => intoLines[bus]);
            foreach (int bus in island)
            {
                intoLines[bus] -= mean;
            }
        }

        double[] flows =
            _flow.FlowsOf(_lines, intoLines) ?? throw new ClearingException("the reactances cancel, so no flows carry the schedule");
        return [.. flows, .. chosen.Skip(flows.Length)];
    }

    /// <summary>Whether each island is in balance and no line is overloaded.</summary>
    /// <param name="current">The same grid with a period's capacities.</param>
    public bool Hold(Grid current, double[] injections, double[] flows)
    {
        double[] intoLines = IntoLines(injections, flows);
        return _islands.All(island => Math.Abs(island.Sum(bus => intoLines[bus])) <= Rounding)
            && !current.Branches.Zip(flows, Overloads).Contains(true);
    }

    public void Dispose() => _flow.Dispose();

    private double[] IntoLines(double[] injections, double[] chosen)
    {
        double[] intoLines = [.. injections];
        for (int link = _lines.Branches.Count; link < _grid.Branches.Count; link++)
        {
            intoLines[_grid.Branches[link].From] -= chosen[link];
            intoLines[_grid.Branches[link].To] += chosen[link];
        }

        return intoLines;
    }
}
