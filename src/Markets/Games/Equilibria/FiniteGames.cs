namespace Windfall.Markets.Games.Equilibria;

/// <summary>Solves games of two players with finitely many actions.</summary>
internal static class FiniteGames
{
    private const int PivotsPerAction = 60;
    private const double Negligible = 1e-9;

    /// <summary>
    /// A Nash equilibrium by Lemke's pivoting, along the tracing procedure from a prior (von Stengel, van den Elzen and Talman, 2002).
    /// Symmetric auctions are degenerate, so payoffs are first shaken by a trifle.
    /// </summary>
    /// <param name="payoffs">By player, own action and the other's action.</param>
    /// <param name="prior">By player and action.</param>
    /// <param name="shake">The most by which a payoff is changed.</param>
    /// <returns>By player and action; null if the path was lost.</returns>
    public static double[][]? Nash(double[][][] payoffs, double[][] prior, double shake, RandomStream random, Action<double> charge)
    {
        // Rows: each action's shortfall from the best payoff, then each player's probabilities. Columns: those probabilities, the prior's weight, the best payoffs.
        int[] first = [0, payoffs[0].Length];
        int actions = first[1] + payoffs[1].Length, height = actions + 2, weight = actions;
        double[][] rows = [.. Enumerable.Range(0, height).Select(_ => new double[actions + 4])];
        int[] opening = new int[2];
        for (int player = 0; player < 2; player++)
        {
            // Taking off the best payoff against each action changes no choice, and keeps large profits from drowning the differences.
            double[] most = [.. prior[1 - player].Select((_, other) => payoffs[player].Max(own => own[other]))];
            double spread = Math.Max(payoffs[player].Max(own => most.Zip(own, (best, payoff) => best - payoff).Max()), shake);
            foreach (var (action, own) in payoffs[player].Index())
            {
                var (row, noise) = (rows[first[player] + action], random.At(first[player] + action));
                for (int other = 0; other < own.Length; other++)
                {
                    row[weight] += prior[1 - player][other] * (row[first[1 - player] + other] = (own[other] - most[other] + shake * noise.Uniform(other)) / spread);
                }

                row[weight + 1 + player] = -1;
                rows[actions + player][first[player] + action] = 1;
            }

            rows[actions + player][weight] = rows[actions + player][^1] = 1;
            opening[player] = Enumerable.Range(first[player], payoffs[player].Length).MaxBy(row => rows[row][weight]);
        }

        var tableau = new Tableau(rows);
        tableau.Pivot(actions, weight);
        tableau.Pivot(actions + 1, opening[1]);
        tableau.Pivot(opening[0], weight + 1);
        tableau.Pivot(opening[1], weight + 2);
        int left = opening[0];
        for (int pivots = 0; left != height + weight && left >= 0; pivots++)
        {
            int column = tableau.ColumnOf(left < actions ? left + height : left - height);
            int row = pivots < PivotsPerAction * actions ? tableau.Blocking(column, variable => variable <= height + weight) : -1;
            left = row < 0 ? -1 : tableau.Pivot(row, column);
        }

        charge(tableau.Work);
        double[][] found = [.. payoffs.Select((own, player) => Normalised(own.Select((_, action) => tableau.ValueOf(height + first[player] + action))))];
        return left >= 0 && Array.TrueForAll(found, own => double.IsFinite(own.Sum())) ? found : null;
    }

    /// <summary>The mixture of columns that makes the largest row least, and the rows' mixture that proves it, by the simplex method.</summary>
    public static (double[] Columns, double[] Rows, double Value) Minimax(IReadOnlyList<double[]> losses, RandomStream random, Action<double> charge)
    {
        int height = losses.Count, width = losses[0].Length;
        double least = losses.Min(row => row.Min()), spread = Math.Max(losses.Max(row => row.Max()) - least, Negligible);

        // With all losses positive, it is the largest sum of weights that keeps each row below 1. The bounds are shaken so that no pivot stalls.
        double[][] rows =
        [
            .. losses.Select((row, place) => (double[])[.. row.Select(loss => (loss - least) / spread + 0.1), 1 + Negligible * random.Uniform(place)]),
            [.. Enumerable.Repeat(-1.0, width), 0],
        ];
        var tableau = new Tableau(rows);
        double[] lengths = new double[width + 1];
        for (int pivots = 0; pivots < PivotsPerAction * (height + width); pivots++)
        {
            int column = Steepest(rows, lengths), row = column < 0 ? -1 : tableau.Blocking(column, variable => variable != height);
            if (row < 0)
            {
                break;
            }

            tableau.Pivot(row, column);
        }

        charge(2 * tableau.Work);
        double[] columns = Normalised(Enumerable.Range(0, width).Select(column => tableau.ValueOf(height + 1 + column)));
        double[] duals = Normalised(Enumerable.Range(0, height).Select(row => tableau.ColumnOf(row) is >= 0 and int column ? rows[height][column] : 0));
        return (columns, duals, losses.Max(row => row.Zip(columns, (loss, weight) => loss * weight).Sum()));
    }

    /// <summary>The column that gains most for the length of its edge, or −1.</summary>
    private static int Steepest(double[][] rows, double[] lengths)
    {
        Array.Fill(lengths, 1);
        Array.ForEach(rows, row => RowArithmetic.AddSquares(lengths, row));
        var (found, steepest, costs) = (-1, 0.0, rows[^1]);
        for (int column = 0; column < costs.Length - 1; column++)
        {
            if (costs[column] < -Negligible && costs[column] * costs[column] / lengths[column] is var slope && slope > steepest)
            {
                (found, steepest) = (column, slope);
            }
        }

        return found;
    }

    private static double[] Normalised(IEnumerable<double> weights)
    {
        double[] all = [.. weights.Select(weight => Math.Max(weight, 0))];
        double floor = 1e-6 * all.Sum(), total = all.Where(weight => weight > floor).Sum();
        return Array.ConvertAll(all, weight => (weight > floor ? weight : 0) / total);
    }
}
