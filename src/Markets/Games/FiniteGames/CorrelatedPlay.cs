namespace Windfall.Markets.Games.FiniteGames;

/// <param name="Weights">By profile.</param>
/// <param name="Binding">By deviation: its weight in the proof that no mixture has less regret.</param>
/// <param name="Regret">The largest among the deviations.</param>
internal sealed record LeastRegret(double[] Weights, double[] Binding, double Regret);

/// <summary>Coarse correlated equilibria: weights on some profiles, under which none of some deviations gains.</summary>
/// <param name="regrets">By deviation, then profile: what the deviation would gain there.</param>
internal sealed class CorrelatedPlay(IReadOnlyList<double[]> regrets, RandomStream random, WorkMeter work)
{
    private const double Negligible = 1e-9;

    /// <summary>The weights that make the largest regret least.</summary>
    public LeastRegret Minimise()
    {
        // With all regrets made positive, it is the largest sum of weights that keeps each row below 1.
        double least = regrets.Min(row => row.Min());
        double spread = Math.Max(regrets.Max(row => row.Max()) - least, Negligible);
        var rows = regrets.Select(row => (double[])[.. row.Select(regret => (regret - least) / spread + 0.1), 1]);
        var (values, duals) = Maximise([.. rows], [.. regrets[0].Select(_ => 1.0)]);
        double[] weights = Probabilities.From(values);
        return new(weights, Probabilities.From(duals), regrets.Max(row => Expected(row, weights)));
    }

    /// <summary>
    /// The least and the most that a figure can be expected to be, while no regret is above a bound that some weights meet.
    /// </summary>
    /// <param name="figure">By profile.</param>
    public (double Low, double High) Range(double[] figure, double bound)
    {
        double Highest(double[] values)
        {
            // With all gains positive, the best weights sum to 1.
            double least = values.Min();
            double spread = Math.Max(values.Max() - least, Negligible);
            double[][] limits =
                [.. regrets.Select(row => (double[])[.. row.Select(regret => regret - bound), 0]), [.. values.Select(_ => 1.0), 1]];
            var (weights, _) = Maximise(limits, Array.ConvertAll(values, value => (value - least) / spread + 1));
            return Expected(values, Probabilities.From(weights));
        }

        return (-Highest(Array.ConvertAll(figure, value => -value)), Highest(figure));
    }

    public static double Expected(double[] byProfile, double[] weights) => byProfile.Zip(weights, (value, weight) => value * weight).Sum();

    /// <summary>The column that gains most for the length of its edge. The last row holds the costs.</summary>
    private static int? Steepest(double[][] rows, double[] lengths)
    {
        Array.Fill(lengths, 1);
        Array.ForEach(rows, row => RowArithmetic.AddSquares(lengths, row));
        double[] costs = rows[^1];
        int? found = null;
        double steepest = 0;
        for (int column = 0; column < costs.Length - 1; column++)
        {
            double slope = costs[column] * costs[column] / lengths[column];
            if (costs[column] < -Negligible && slope > steepest)
            {
                found = column;
                steepest = slope;
            }
        }

        return found;
    }

    /// <summary>The simplex method from the origin. These programs are dense and small, and solved a hundred times a game.</summary>
    /// <param name="limits">Each ends with the bound that its terms may not exceed, which is not negative.</param>
    private (double[] Values, double[] Duals) Maximise(double[][] limits, double[] gains)
    {
        // The bounds are shaken so that no pivot stalls.
        foreach (var (place, limit) in limits.Index())
        {
            limit[^1] += Negligible * random.Uniform(place);
        }

        double[][] rows = [.. limits, [.. gains.Select(gain => -gain), 0]];
        int objective = limits.Length;
        var table = new PivotTable(rows, work);
        double[] lengths = new double[gains.Length + 1];
        for (int pivots = 0; pivots < PivotTable.PivotsPerVariable * (limits.Length + gains.Length); pivots++)
        {
            if (Steepest(rows, lengths) is not int column || table.BlockingRow(column, variable => variable != objective) is not int row)
            {
                break;
            }

            table.Pivot(row, column);
        }

        double[] values = [.. gains.Select((_, column) => table.ValueOf(rows.Length + column))];
        double[] duals = [.. limits.Select((_, row) => table.ColumnOf(row) is int column ? rows[objective][column] : 0)];
        return (values, duals);
    }
}
