namespace Windfall.Markets.Games.Responses;

/// <summary>The evenly spaced actions that a search tries.</summary>
/// <param name="isSparse">For searches that are repeated too often to afford the full grid.</param>
internal sealed class ActionGrid(SearchLever[] levers, bool isSparse = false)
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
    public int Steps => levers.Length switch
    {
        <= 1 => 2 * AxisSteps,
        2 when !isSparse => 8,
        3 when !isSparse => 4,
        _ => 2,
    };

    private int AxisSteps => isSparse ? 5 : 20;

    /// <summary>The truth, the present action, a grid over all the levers, and a finer line along each.</summary>
    public IEnumerable<Move> Coarse(Move truth, Move present)
    {
        var axes =
            from lever in levers
            from value in lever.Along(AxisSteps)
            from start in (Move[])[truth, present]
            select lever.Set(start, value);
        return [truth, present, .. Crossed(truth, lever => lever.Along(Steps)), .. axes];
    }

    /// <summary>Every combination of some values of each lever.</summary>
    public Move[] Crossed(Move start, Func<SearchLever, IEnumerable<double>> values)
    {
        if (levers.Length > MostCrossed)
        {
            return [];
        }

        Move[] moves = [start];
        foreach (var lever in levers)
        {
            moves = [.. moves.SelectMany(move => values(lever).Select(value => lever.Set(move, value)))];
        }

        return moves;
    }

    /// <summary>Actions within a share of each range from a centre, along each lever and each pair's diagonals.</summary>
    public IEnumerable<Move> Around(Move centre, double reach)
    {
        Move Moved(Move from, SearchLever lever, int steps) =>
            lever.Set(from, lever.Round(lever.ValueIn(centre) + lever.Width * reach * steps / Zoom));

        int[] sides = [-Zoom / 2, Zoom / 2];
        var axes =
            from lever in levers
            from steps in Enumerable.Range(1 - Zoom, 2 * Zoom - 1)
            where steps != 0
            select Moved(centre, lever, steps);
        var diagonals =
            from first in levers.Index()
            from second in levers.Skip(first.Index + 1).Take(MostCrossed)
            from across in sides
            from up in sides
            select Moved(Moved(centre, first.Item, across), second, up);
        return axes.Concat(diagonals);
    }

    /// <summary>The lines through a move: along each lever, and along all its markups together.</summary>
    public IEnumerable<MoveLine> LinesThrough(Move move)
    {
        List<MoveLine> lines = [.. levers.Select(lever => new MoveLine(move, lever))];
        var markups = Array.FindAll(levers, lever => lever.Lever == Lever.Markup);
        if (markups.Length > 1)
        {
            lines.Add(new(move, markups));
        }

        return lines.Where(line => line.High > line.Low);
    }
}
