namespace Windfall.Markets.Games.FiniteGames;

/// <summary>A game in which each player has finitely many actions.</summary>
/// <param name="Actions">By player: how many it has.</param>
/// <param name="Payoffs">By player, then cell. The last player's action changes fastest from one cell to the next.</param>
internal sealed record NormalForm(int[] Actions, double[][] Payoffs)
{
    public int Players => Actions.Length;

    /// <summary>Each cell's actions, in order. The same array comes back each time.</summary>
    public static IEnumerable<int[]> Cells(int[] actions)
    {
        int[] cell = new int[actions.Length];
        int player;
        do
        {
            yield return cell;
            for (player = cell.Length - 1; player >= 0 && cell[player] == actions[player] - 1; player--)
            {
                cell[player] = 0;
            }

            if (player >= 0)
            {
                cell[player]++;
            }
        }
        while (player >= 0);
    }

    /// <summary>In a game of two: a player's payoff by its own action and the other's.</summary>
    public double PayoffOf(int player, int own, int other) =>
        Payoffs[player][player == 0 ? own * Actions[1] + other : other * Actions[1] + own];
}
