using Windfall.Markets.Games.Searching;

namespace Windfall.Markets.Games.Equilibria;

/// <summary>Evenly spaced moves of a player, twice as close at each level. Mixtures are built on them, since exact best responses pile up a cent apart.</summary>
internal sealed class Lattice(Player player, int level)
{
    private readonly Dial[] _dials = Dial.Of(player);

    private double Steps => new ActionGrid(_dials).Steps * Math.Pow(2, level);

    /// <summary>The whole of its first level, or with many levers the lines along them.</summary>
    public static Move[] Coarse(Player player)
    {
        var dials = Dial.Of(player);
        var grid = new ActionGrid(dials);
        var lattice = new Lattice(player, 0);
        var moves = dials.Length <= 4 ? grid.Crossed(player.Truth, dial => dial.Along(grid.Steps)) : dials.SelectMany(dial => dial.Along(2).Select(value => dial.Turn(player.Truth, value)));
        return [.. moves.Select(move => lattice.Shifted(move, dials, 0)).Append(player.Truth).Distinct()];
    }

    /// <summary>The points next to a move: along each lever, and along all of them together.</summary>
    public IEnumerable<Move> Around(Move move)
    {
        int reach = _dials.Length == 1 ? 3 : 1;
        Dial[][] directions = [.. _dials.Select(dial => (Dial[])[dial]), _dials];
        return from dials in directions from steps in Enumerable.Range(-reach, 2 * reach + 1) select Shifted(move, dials, steps);
    }

    private Move Shifted(Move move, Dial[] dials, int steps) => dials.Aggregate(move, (shifted, dial) =>
        dial.Turn(shifted, Math.Round(dial.Low + dial.Choice.Width * (Math.Round((dial.Read(move) - dial.Low) / dial.Choice.Width * Steps) + steps) / Steps, Math.Max(MoveLine.Decimals, dial.Decimals))));
}
