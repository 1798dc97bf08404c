namespace Windfall.Markets.Formulations.Networks;

/// <summary>One row a bus: injection − outflow = 0. A larger right-hand side is more load.</summary>
internal sealed class NodalBalance(LinearProgram program, IReadOnlyList<Linear> injections, DcNetwork network)
{
    private readonly Row[] _rows = [.. injections.Select((injection, bus) => program.AddEqual(injection - network.Outflow(bus), 0))];

    /// <summary>By bus.</summary>
    public IReadOnlyList<Row> Rows => _rows;

    /// <summary>By bus, where the solution maximises welfare: what one more MW of load would cost.</summary>
    public double[] Prices(LpSolution solution)
    {
        double[] prices = new double[_rows.Length];
        for (int bus = 0; bus < prices.Length; bus++)
        {
            prices[bus] = Schedule.Tidy(-solution.Dual(_rows[bus]));
        }

        return prices;
    }
}
