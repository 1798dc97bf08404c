namespace Windfall.Markets.Formulations.Networks;

/// <summary>
/// Lossless DC flows within the lines' capacities. Flow = angle difference / reactance holds exactly when reactance × flow
/// sums to zero around every loop, which needs fewer rows, no angles and no reference bus for each island. A link is part of no loop.
/// </summary>
internal sealed class DcNetwork
{
    private readonly Variable[] _flows;
    private readonly LinearExpression[] _outflows;
    private readonly Row[] _limits;
    private Grid _grid;

    public DcNetwork(LinearProgram program, Grid grid)
    {
        _grid = grid;
        _flows = [.. grid.Branches.Select(branch => program.AddVariable(-branch.CapacityBack, branch.Capacity))];
        _outflows = [.. grid.Buses.Select(_ => new LinearExpression())];
        foreach (var (branch, flow) in grid.Branches.Zip(_flows))
        {
            _outflows[branch.From].Add(flow);
            _outflows[branch.To].Add(flow, -1);
        }

        var forest = new SpanningForest(grid);
        IslandOfBus = (grid.HasLinks ? new SpanningForest(grid, overLinks: true) : forest).IslandOfBus();
        foreach (var loop in forest.Loops())
        {
            double scale = loop.Max(leg => Math.Abs(grid.Branches[leg.Branch].Reactance));
            program.AddEqual(Linear.Sum(loop.Select(leg => leg.Direction * grid.Branches[leg.Branch].Reactance / scale * _flows[leg.Branch])), 0);
        }

        _limits = [.. grid.Limits.Select(limit => program.AddRow(WeightedFlows(limit), limit.Least, limit.Most))];
    }

    /// <summary>By bus: the number of its island. Links join islands too.</summary>
    public IReadOnlyList<int> IslandOfBus { get; }

    /// <summary>By branch: MW from its first bus to its second.</summary>
    public IReadOnlyList<Variable> Flows => _flows;

    /// <summary>What leaves the bus over its lines.</summary>
    public Linear Outflow(int bus) => _outflows[bus];

    /// <summary>Takes over the capacities of a grid, if nothing else about it differs.</summary>
    public bool TryLoad(Grid grid)
    {
        if (ReferenceEquals(grid, _grid))
        {
            return true;
        }

        if (grid.Buses.Count != _outflows.Length || grid.Branches.Count != _flows.Length || grid.Limits.Count != _limits.Length)
        {
            return false;
        }

        for (int index = 0; index < _flows.Length; index++)
        {
            var branch = grid.Branches[index];
            if (!branch.IsLaidLike(_grid.Branches[index]))
            {
                return false;
            }

            _flows[index].SetBounds(-branch.CapacityBack, branch.Capacity);
        }

        for (int index = 0; index < _limits.Length; index++)
        {
            var limit = grid.Limits[index];
            if (!limit.Weights.AsSpan().SequenceEqual(_grid.Limits[index].Weights))
            {
                return false;
            }

            _limits[index].SetBounds(limit.Least, limit.Most);
        }

        _grid = grid;
        return true;
    }

    public double[] Read(LpSolution solution) => _flows.Length == 0 ? [] : [.. _flows.Select(flow => Schedule.Tidy(solution[flow]))];

    private LinearExpression WeightedFlows(FlowLimit limit)
    {
        var sum = new LinearExpression();
        foreach (var (flow, weight) in _flows.Zip(limit.Weights).Where(term => term.Second != 0))
        {
            sum.Add(flow, weight);
        }

        return sum;
    }
}
