namespace Windfall.Markets.Games.Searching;

/// <summary>The evenly spaced actions that a search tries.</summary>
/// <param name="isSparse">For searches that are repeated too often to afford the full grid.</param>
internal sealed class ActionGrid(Dial[] dials, bool isSparse = false)
{
    /// <summary>Each refinement looks this many times closer.</summary>
    public const int Zoom = 4;

    /// <summary>With more levers a full grid would be too large, and only the lines along them are tried.</summary>
    private const int MostCrossed = 6;

    /// <summary>The coarse grid's spacing, as a share of each range.</summary>
    public double Spacing => 1.0 / Steps;

    /// <summary>Refining stops at this share of a lever's range.</summary>
    public double FinestReach => isSparse ? 1 / 200.0 : 1 / 4000.0;

    /// <summary>Of the grid over all the levers.</summary>
    public int Steps => dials.Length switch { <= 1 => 2 * AxisSteps, 2 when !isSparse => 8, <= 3 when !isSparse => 4, _ => 2 };

    private int AxisSteps => isSparse ? 5 : 20;

    /// <summary>The truth, the present action, a grid over all the levers, and a finer line along each.</summary>
    public IEnumerable<Move> Coarse(Move truth, Move here) =>
        [truth, here, .. Crossed(truth, dial => dial.Along(Steps)), .. dials.SelectMany(dial => dial.Along(AxisSteps).SelectMany(value => (Move[])[dial.Turn(truth, value), dial.Turn(here, value)]))];

    /// <summary>Every combination of some values of each lever.</summary>
    public IEnumerable<Move> Crossed(Move start, Func<Dial, IEnumerable<double>> values) => dials.Length > MostCrossed
        ? []
        : dials.Aggregate((IEnumerable<Move>)[start], (moves, dial) => moves.SelectMany(move => values(dial).Select(value => dial.Turn(move, value))));

    /// <summary>Actions within <paramref name="reach"/> of a centre, along each lever and each pair's diagonals.</summary>
    public IEnumerable<Move> Around(Move centre, double reach)
    {
        Move Moved(Move from, Dial dial, int steps) => dial.Turn(from, dial.Round(dial.Read(centre) + dial.Choice.Width * reach * steps / Zoom));
        var axes = dials.SelectMany(dial => Enumerable.Range(1 - Zoom, 2 * Zoom - 1).Where(steps => steps != 0).Select(steps => Moved(centre, dial, steps)));
        int[] sides = [-Zoom / 2, Zoom / 2];
        return axes.Concat(
            from first in dials.Index()
            from second in dials.Skip(first.Index + 1).Take(MostCrossed)
            from across in sides
            from up in sides
            select Moved(Moved(centre, first.Item, across), second, up));
    }

    /// <summary>The lines through a move: along each lever, and along all its markups together.</summary>
    public IEnumerable<MoveLine> LinesThrough(Move move)
    {
        Dial[] markups = [.. dials.Where(dial => dial.Lever == Lever.Markup)];
        return dials.Select(dial => new MoveLine(move, dial)).Concat(markups.Length > 1 ? [new MoveLine(move, markups)] : []).Where(line => line.High > line.Low);
    }
}
