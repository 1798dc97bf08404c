namespace Windfall.Markets.Formulations.Networks;

/// <summary>How much of one period's demand a given supply could serve within the lines.</summary>
/// <param name="demand">By bus, in MW. Some must be above zero.</param>
internal sealed class Deliverability(Grid grid, double[] demand) : IDisposable
{
    /// <summary>A factor this near to 1 serves all demand but for rounding.</summary>
    private const double Rounding = 1e-9;

    private readonly LinearProgram _program = new();
    private (Variable[] Output, Variable Factor)? _model;

    public static bool FallsShort(double factor) => factor < 1 - Rounding;

    /// <summary>The largest factor on all the demand that could be served.</summary>
    /// <param name="supply">By bus: the most MW.</param>
    public double LargestFactor(double[] supply)
    {
        if (grid.Buses.Count == 1)
        {
            return supply[0] / demand[0];
        }

        var (output, factor) = _model ??= Formulate();
        for (int bus = 0; bus < output.Length; bus++)
        {
            output[bus].SetBounds(0, supply[bus]);
        }

        return Schedule.Tidy(_program.Maximize(factor).Objective);
    }

    public void Dispose() => _program.Dispose();

    private (Variable[] Output, Variable Factor) Formulate()
    {
        Variable[] output = [.. grid.Buses.Select(_ => _program.AddVariable())];
        var factor = _program.AddVariable();
        Linear[] injections = [.. output.Zip(demand, (own, wanted) => own - wanted * factor)];
        _ = new NodalBalance(_program, injections, new DcNetwork(_program, grid));
        return (output, factor);
    }
}
