using MathNet.Numerics.LinearAlgebra;

namespace Windfall.Markets.Solving;

/// <summary>
/// The feasible point of a bounded program at which some variables have the least sum of squares, by Wolfe's method (1976).
/// It blends vertices that linear solves find, since the solvers at hand drop or mishandle quadratic terms.
/// </summary>
internal sealed class LeastSquaresPoint(LinearProgram program, Variable[] variables)
{
    private const int MostVertices = 1000;
    private const double Rounding = 1e-9;

    private readonly List<Vector<double>> _vertices = [];
    private List<double> _weights = [];

    /// <param name="start">Any feasible point.</param>
    /// <returns>By variable.</returns>
    public double[] Find(LpSolution start)
    {
        double[] point = Read(start);
        for (int step = 0; step < MostVertices && VertexBeyond(point) is { } vertex; step++)
        {
            if (step == 0)
            {
                Add(point, weight: 1);
            }

            Add(vertex, weight: 0);
            Blend();
            point = _vertices.Zip(_weights, (each, weight) => each * weight).Aggregate((sum, part) => sum + part).ToArray();
        }

        return point;
    }

    private double[] Read(LpSolution solution) => Array.ConvertAll(variables, variable => solution[variable]);

    private void Add(double[] vertex, double weight)
    {
        _vertices.Add(Vector<double>.Build.Dense(vertex));
        _weights.Add(weight);
    }

    /// <returns>A vertex towards which the sum of squares falls, or null if the point is the least.</returns>
    private double[]? VertexBeyond(double[] point)
    {
        var slope = Linear.Sum(variables.Zip(point, (variable, value) => value * variable));
        if (program.TryMinimize(slope) is not { } lowest)
        {
            return null;
        }

        double[] vertex = Read(lowest);
        double fall = point.Zip(vertex, (here, there) => here * (here - there)).Sum();
        double distance = point.Zip(vertex, (here, there) => Math.Abs(here - there)).Sum();
        return distance > 100 * Rounding && fall > Rounding * (1 + distance) * (1 + point.Max(Math.Abs)) ? vertex : null;
    }

    /// <summary>Moves the weights towards the best blend, and drops each vertex whose weight runs out on the way.</summary>
    private void Blend()
    {
        while (true)
        {
            double[] best = BestAffineWeights();
            double share = _weights.Zip(best, (now, wanted) => wanted < 0 ? now / (now - wanted) : 1).Min();
            _weights = [.. _weights.Zip(best, (now, wanted) => now + share * (wanted - now))];
            if (share >= 1)
            {
                return;
            }

            int spent = Enumerable.Range(0, best.Length).Where(place => best[place] < 0).MinBy(place => _weights[place]);
            _vertices.RemoveAt(spent);
            _weights.RemoveAt(spent);
        }
    }

    /// <summary>The weights, summing to 1 but of any sign, whose blend has the least sum of squares.</summary>
    private double[] BestAffineWeights()
    {
        if (_vertices.Count == 1)
        {
            return [1];
        }

        var edges = Matrix<double>.Build.DenseOfColumnVectors(_vertices.Skip(1).Select(vertex => vertex - _vertices[0]));
        var along = edges.PseudoInverse() * -_vertices[0];
        return [1 - along.Sum(), .. along];
    }
}
