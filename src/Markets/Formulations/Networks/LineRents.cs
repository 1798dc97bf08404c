using MathNet.Numerics.LinearAlgebra;

namespace Windfall.Markets.Formulations.Networks;

/// <summary>Which lines are full, and what each earns at its shadow price.</summary>
internal static class LineRents
{
    /// <summary>A solver's rounding, in MW and in money per MWh.</summary>
    private const double Rounding = 1e-5;

    /// <summary>Full lines that do the same, such as twins, share their shadow price evenly because of it.</summary>
    private const double Evenness = 1e-10;

    public static bool IsFull(Branch line, double flow) => flow >= line.Capacity - Rounding || -flow >= line.CapacityBack - Rounding;

    /// <summary>By line: shadow price × flow, an hour. Together they are what the differences of price collect.</summary>
    public static double[] Of(Grid grid, double[] prices, double[] flows)
    {
        double[] rents = new double[flows.Length];
        double Collected(int line) => (prices[grid.Branches[line].To] - prices[grid.Branches[line].From]) * flows[line];

        int lines = grid.Branches.Count(branch => !branch.IsLink);
        for (int link = lines; link < flows.Length; link++)
        {
            rents[link] = Collected(link);
        }

        int[] full = [.. Enumerable.Range(0, lines).Where(line => IsFull(grid.Branches[line], flows[line]))];
        if (full.Length == 0 || prices.Max() - prices.Min() <= Rounding)
        {
            return rents;
        }

        double[] shares = full.Length == 1 || ShiftFactors.OfLines(grid) is not { } factors
            ? Array.ConvertAll(full, Collected)
            : [.. ShadowPrices(factors, prices, full).Zip(full, (price, line) => price * flows[line])];

        // A cap can leave prices that no shadow prices explain.
        double collected = Enumerable.Range(0, lines).Sum(Collected);
        double explained = shares.Sum();
        foreach (var (line, share) in full.Zip(shares))
        {
            rents[line] = collected * (Math.Abs(explained) > Rounding ? share / explained : 1.0 / full.Length);
        }

        return rents;
    }

    /// <summary>Those that best explain how the buses' prices differ within each island.</summary>
    private static Vector<double> ShadowPrices(ShiftFactors factors, double[] prices, int[] full)
    {
        double[] AboutIslandMeans(double[] byBus)
        {
            double[] means = Array.ConvertAll(factors.Islands, buses => buses.Average(bus => byBus[bus]));
            return [.. factors.IslandOfBus.Select((island, bus) => byBus[bus] - means[island])];
        }

        var loading = Matrix<double>.Build.DenseOfColumnArrays(full.Select(line => AboutIslandMeans(factors.OfLine(line))));
        var normal = loading.TransposeThisAndMultiply(loading) + Evenness * Matrix<double>.Build.DenseIdentity(full.Length);
        return -normal.LU().Solve(loading.TransposeThisAndMultiply(Vector<double>.Build.Dense(AboutIslandMeans(prices))));
    }
}
