using MathNet.Numerics.LinearAlgebra;

namespace Windfall.Markets.Uncertainty;

/// <summary>How independent normal numbers are mixed into the farms' correlated ones.</summary>
/// <param name="Common">A correlation that comes from one common factor, so that adding a farm changes no other's weather.</param>
/// <param name="Root">Otherwise the symmetric square root of the matrix, for the farms in the case's order.</param>
internal sealed record Correlation(double Common, double[][]? Root)
{
    public static Correlation Of(MarketCase source, IReadOnlyList<WindFarm> farms)
    {
        var settings = source.Uncertainty;
        if (farms.Count < 2 || (settings.CorrelationMatrix is null && settings.Correlation >= 0))
        {
            return new(Math.Max(settings.Correlation, 0), null);
        }

        var rowInFile = source.Wind.Index().ToDictionary(row => row.Item.Id, row => row.Index);
        return new(0, SquareRoot(farms.Count, (i, j) =>
            i == j ? 1 : settings.CorrelationMatrix?[rowInFile[farms[i].Id]][rowInFile[farms[j].Id]] ?? settings.Correlation));
    }

    /// <param name="deviations">By farm.</param>
    public double VarianceOfSum(double[] deviations) => Root is null
        ? Common * Math.Pow(deviations.Sum(), 2) + (1 - Common) * deviations.Sum(deviation => deviation * deviation)
        : Root.Sum(row => Math.Pow(row.Zip(deviations, (weight, deviation) => weight * deviation).Sum(), 2));

    /// <summary>Unlike Cholesky's factor, it exists for a singular matrix too.</summary>
    private static double[][] SquareRoot(int size, Func<int, int, double> entry)
    {
        var eigen = Matrix<double>.Build.Dense(size, size, entry).Evd(Symmetricity.Symmetric);
        var roots = eigen.D.Map(value => value > 1e-12 ? Math.Sqrt(value) : 0);
        return (eigen.EigenVectors * roots).TransposeAndMultiply(eigen.EigenVectors).ToRowArrays();
    }
}
