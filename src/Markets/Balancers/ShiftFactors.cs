using System.Numerics;
using System.Runtime.InteropServices;
using Matrix = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix;

namespace Windfall.Markets.Balancers;

/// <summary>The DC flows that injections cause when each island is in balance, without a solver.</summary>
internal sealed class ShiftFactors
{
    // The matrix is dense and takes cubic time to make, so on larger grids the solver is quicker.
    private const int MostBuses = 300;

    private readonly double[][] _byBus;
    private readonly double[] _flows;

    private ShiftFactors(double[][] byBus) => (_byBus, _flows) = (byBus, new double[byBus[0].Length]);

    /// <returns>Null if the grid is too large, or if its reactances cancel so that injections do not settle its flows.</returns>
    public static ShiftFactors? Of(Grid grid, IReadOnlyList<IReadOnlyList<int>> islands)
    {
        int buses = grid.Buses.Count;
        if (buses > MostBuses)
        {
            return null;
        }

        var susceptance = new Matrix(buses);
        foreach (var (_, from, to, reactance, _) in grid.Branches)
        {
            susceptance[from, from] += 1 / reactance;
            susceptance[to, to] += 1 / reactance;
            susceptance[from, to] -= 1 / reactance;
            susceptance[to, from] -= 1 / reactance;
        }

        // Earthing one bus of each island fixes its angles, and no balanced injection flows to earth.
        foreach (var island in islands)
        {
            susceptance[island[0], island[0]] += 1 + Math.Abs(susceptance[island[0], island[0]]);
        }

        var angles = susceptance.Inverse();
        int padded = (grid.Branches.Count + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        double[][] byBus = [.. Enumerable.Range(0, buses).Select(bus => (double[])
        [
            .. grid.Branches.Select(branch => (angles[branch.From, bus] - angles[branch.To, bus]) / branch.Reactance),
            .. new double[padded - grid.Branches.Count],
        ])];
        return byBus.All(factors => factors.All(factor => Math.Abs(factor) < 1e3)) ? new(byBus) : null;
    }

    /// <param name="injections">By bus.</param>
    /// <param name="capacities">By branch.</param>
    public bool CanCarry(ReadOnlySpan<double> injections, ReadOnlySpan<double> capacities)
    {
        var flows = MemoryMarshal.Cast<double, Vector<double>>(_flows.AsSpan());
        flows.Clear();
        for (int bus = 0; bus < injections.Length; bus++)
        {
            var factors = MemoryMarshal.Cast<double, Vector<double>>(_byBus[bus].AsSpan());
            for (int index = 0; index < flows.Length; index++)
            {
                flows[index] += factors[index] * injections[bus];
            }
        }

        for (int branch = 0; branch < capacities.Length; branch++)
        {
            if (Math.Abs(_flows[branch]) > capacities[branch] + BalancingOffer.Tolerance)
            {
                return false;
            }
        }

        return true;
    }
}
