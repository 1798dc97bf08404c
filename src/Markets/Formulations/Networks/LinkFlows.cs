namespace Windfall.Markets.Formulations.Networks;

/// <summary>
/// The flows of a schedule on a grid with links. Many may carry it, so this takes those that use the links least, whatever a solver did before.
/// </summary>
internal sealed class LinkFlows : IDisposable
{
    /// <summary>Against a MW over a link: the weight of a MW that rounding leaves over at a bus.</summary>
    private const double WeightOfRounding = 1e5;

    private Model? _model;

    /// <param name="injections">By bus. The grid must be able to carry them, but for rounding.</param>
    /// <returns>By branch.</returns>
    public double[] Of(Grid grid, double[] injections)
    {
        if (_model?.Network.TryLoad(grid) != true)
        {
            Dispose();
            _model = Formulate(grid);
        }

        foreach (var (row, injection) in _model.Balance.Rows.Zip(injections))
        {
            row.Fix(-injection);
        }

        return _model.Network.Read(_model.Program.Minimize(_model.Use));
    }

    public void Dispose() => _model?.Program.Dispose();

    private static Model Formulate(Grid grid)
    {
        var program = new LinearProgram();
        var network = new DcNetwork(program, grid);
        var use = new LinearExpression();
        Linear Weighed(double weight)
        {
            var forth = program.AddVariable();
            var back = program.AddVariable();
            use.Add(forth, weight).Add(back, weight);
            return forth - back;
        }

        // Unequal weights leave no second tie: earlier links fill first.
        foreach (var (place, flow) in network.Flows.Index().Where(flow => grid.Branches[flow.Index].IsLink))
        {
            program.AddEqual(flow - Weighed(1 + 0.1 * Math.Sqrt((double)place / grid.Branches.Count)), 0);
        }

        return new(program, network, new(program, [.. grid.Buses.Select(_ => Weighed(WeightOfRounding))], network), use);
    }

    private sealed record Model(LinearProgram Program, DcNetwork Network, NodalBalance Balance, LinearExpression Use);
}
