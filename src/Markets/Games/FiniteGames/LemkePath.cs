namespace Windfall.Markets.Games.FiniteGames;

/// <summary>
/// A Nash equilibrium of two players by Lemke's pivoting, along the tracing procedure from a prior (von Stengel, van den Elzen
/// and Talman, 2002). Symmetric auctions are degenerate, so payoffs are first shaken by a trifle.
/// </summary>
/// <remarks>
/// Rows: each action's shortfall from the best payoff, then each player's sum of probabilities.
/// Columns: each action's probability, the prior's weight, each player's best payoff, and the right-hand side.
/// </remarks>
internal sealed class LemkePath
{
    private readonly NormalForm _game;
    private readonly int _actions;
    private readonly double[][] _rows;

    private LemkePath(NormalForm game)
    {
        _game = game;
        _actions = game.Actions.Sum();
        _rows = [.. Enumerable.Range(0, _actions + 2).Select(_ => new double[_actions + 4])];
    }

    private int PriorColumn => _actions;

    /// <param name="prior">By player and action.</param>
    /// <param name="shake">The most by which a payoff is changed.</param>
    /// <returns>By player and action; null if the path was lost.</returns>
    public static double[][]? Solve(NormalForm game, double[][] prior, double shake, RandomStream random, WorkMeter work)
    {
        var path = new LemkePath(game);
        path.WriteRows(player: 0, prior[1], shake, random);
        path.WriteRows(player: 1, prior[0], shake, random);
        return path.Follow(new(path._rows, work));
    }

    /// <summary>The row of an action's shortfall, and the column of its probability.</summary>
    private int PlaceOf(int player, int action) => player * _game.Actions[0] + action;

    private int SumRow(int player) => _actions + player;

    private int BestPayoffColumn(int player) => _actions + 1 + player;

    private int VariableIn(int column) => _rows.Length + column;

    private void WriteRows(int player, double[] priorOfOther, double shake, RandomStream random)
    {
        // Taking off the best payoff against each action changes no choice, and keeps large profits from drowning the differences.
        int[] own = [.. Enumerable.Range(0, _game.Actions[player])];
        double[] best = [.. priorOfOther.Select((_, other) => own.Max(action => _game.PayoffOf(player, action, other)))];
        double widest = best.Select((most, other) => most - own.Min(action => _game.PayoffOf(player, action, other))).Max();
        double spread = Math.Max(widest, shake);
        foreach (int action in own)
        {
            double[] row = _rows[PlaceOf(player, action)];
            var noise = random.At(PlaceOf(player, action));
            for (int other = 0; other < priorOfOther.Length; other++)
            {
                double payoff = (_game.PayoffOf(player, action, other) - best[other] + shake * noise.Uniform(other)) / spread;
                row[PlaceOf(1 - player, other)] = payoff;
                row[PriorColumn] += priorOfOther[other] * payoff;
            }

            row[BestPayoffColumn(player)] = -1;
            _rows[SumRow(player)][PlaceOf(player, action)] = 1;
        }

        _rows[SumRow(player)][PriorColumn] = 1;
        _rows[SumRow(player)][^1] = 1;
    }

    private double[][]? Follow(PivotTable table)
    {
        // The path begins with all weight on the prior, and each player's best response to that.
        int firstResponse = BestAgainstPrior(player: 0);
        int secondResponse = BestAgainstPrior(player: 1);
        table.Pivot(SumRow(0), PriorColumn);
        table.Pivot(SumRow(1), secondResponse);
        table.Pivot(firstResponse, BestPayoffColumn(0));
        table.Pivot(secondResponse, BestPayoffColumn(1));

        int priorWeight = VariableIn(PriorColumn);
        int left = firstResponse;
        for (int pivots = 0; left != priorWeight; pivots++)
        {
            // An action's shortfall and its probability are complements: when one leaves, the other enters.
            int entering = left < _actions ? VariableIn(left) : left - _rows.Length;
            if (pivots == PivotTable.PivotsPerVariable * _actions
                || table.ColumnOf(entering) is not int column
                || table.BlockingRow(column, variable => variable <= priorWeight) is not int row)
            {
                return null;
            }

            left = table.Pivot(row, column);
        }

        double[] MixtureOf(int player) =>
            Probabilities.From(
                Enumerable.Range(0, _game.Actions[player]).Select(action => table.ValueOf(VariableIn(PlaceOf(player, action)))));

        double[][] found = [MixtureOf(0), MixtureOf(1)];
        return Array.TrueForAll(found, own => double.IsFinite(own.Sum())) ? found : null;
    }

    private int BestAgainstPrior(int player) =>
        Enumerable.Range(PlaceOf(player, 0), _game.Actions[player]).MaxBy(row => _rows[row][PriorColumn]);
}
