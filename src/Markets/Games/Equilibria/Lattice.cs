namespace Windfall.Markets.Games.Equilibria;

/// <summary>Evenly spaced moves of a player. Mixtures are built on them, since exact best responses pile up a cent apart.</summary>
/// <param name="fineness">How many times closer its points lie than those of a search's coarse grid.</param>
internal sealed class Lattice(Player player, double fineness)
{
    private const int MostCrossedLevers = 4;

    private readonly SearchLever[] _levers = SearchLever.Of(player);

    private int Steps => Math.Max((int)Math.Round(new ActionGrid(_levers).Steps * fineness), 1);

    /// <summary>That of the coarse grid, or less if that would have more than so many points.</summary>
    public static double FinenessFor(Player player, double points)
    {
        var levers = SearchLever.Of(player);
        double steps = Math.Floor(Math.Pow(points, 1.0 / Math.Max(levers.Length, 1))) - 1;
        return Math.Min(Math.Max(steps, 1) / new ActionGrid(levers).Steps, 1);
    }

    /// <summary>All its points, or with many levers only the ends and the middle of each.</summary>
    public Move[] All()
    {
        var moves = _levers.Length <= MostCrossedLevers
            ? new ActionGrid(_levers).Crossed(player.Truth, lever => lever.Along(Steps))
            : _levers.SelectMany(lever => lever.Along(2).Select(value => lever.Set(player.Truth, value)));
        return [.. moves.Select(move => Shifted(move, _levers, 0)).Append(player.Truth).Distinct()];
    }

    /// <summary>The points next to a move: along each lever, and along all of them together.</summary>
    public IEnumerable<Move> Around(Move move) => Around(move, reach: _levers.Length == 1 ? 3 : 1);

    /// <param name="reach">In steps.</param>
    public IEnumerable<Move> Around(Move move, int reach)
    {
        SearchLever[][] directions = [.. _levers.Select(lever => new[] { lever }), _levers];
        return
            from levers in directions
            from steps in Enumerable.Range(-reach, 2 * reach + 1)
            select Shifted(move, levers, steps);
    }

    /// <summary>So many steps from the nearest point.</summary>
    private Move Shifted(Move move, SearchLever[] levers, int steps)
    {
        double count = Steps;
        foreach (var lever in levers)
        {
            double nearest = Math.Round((lever.ValueIn(move) - lever.Low) / lever.Width * count);
            double value = lever.Low + lever.Width * (nearest + steps) / count;
            move = lever.Set(move, Math.Round(value, Math.Max(MoveLine.Decimals, lever.Choice.Decimals)));
        }

        return move;
    }
}
