namespace Windfall.Markets.Games;

/// <summary>The actions that a search tries. Values are rounded to between 1/20,000 and 1/2,000 of their range, so that they read well.</summary>
internal sealed class ActionGrid(Player player)
{
    /// <summary>Each refinement looks this many times closer.</summary>
    public const int Zoom = 4;

    private const int AxisSteps = 20;

    private readonly LeverRange[] _free = [.. player.Ranges.Where(range => range.High > range.Low)];

    /// <summary>The coarse grid's spacing, as a share of each range.</summary>
    public double Spacing => 1.0 / CoarseSteps;

    public int Dimensions => _free.Length;

    private int CoarseSteps => _free.Length switch { <= 1 => 2 * AxisSteps, 2 => 8, 3 => 4, _ => 2 };

    /// <summary>The truth, the present action, a grid over all the levers, and a finer line along each.</summary>
    public IEnumerable<Levers> Coarse(Levers present)
    {
        Levers truth = player.Within(player.Truth), here = player.Within(present);
        var lines = _free.SelectMany(range => Along(range, AxisSteps).SelectMany(value => (Levers[])[truth.With(range.Lever, value), here.With(range.Lever, value)]));
        return [truth, here, .. Product(truth, range => Along(range, CoarseSteps)), .. lines];
    }

    /// <summary>Actions within <paramref name="reach"/> of a centre, along each lever and each pair's diagonals.</summary>
    public IEnumerable<Levers> Around(Levers centre, double reach)
    {
        Levers Moved(Levers from, LeverRange range, int steps) =>
            from.With(range.Lever, Round(range, centre[range.Lever] + (range.High - range.Low) * reach * steps / Zoom));
        var axes = _free.SelectMany(range => Enumerable.Range(1 - Zoom, 2 * Zoom - 1).Where(steps => steps != 0).Select(steps => Moved(centre, range, steps)));
        int[] sides = [-Zoom / 2, Zoom / 2];
        return axes.Concat(
            from first in _free
            from second in _free
            where first.Lever < second.Lever
            from across in sides
            from up in sides
            select Moved(Moved(centre, first, across), second, up));
    }

    private static IEnumerable<double> Along(LeverRange range, int steps) =>
        Enumerable.Range(0, steps + 1).Select(step => step == 0 ? range.Low : step == steps ? range.High : Round(range, range.Low + (range.High - range.Low) * step / steps));

    private static double Round(LeverRange range, double value)
    {
        int decimals = Math.Clamp(-(int)Math.Floor(Math.Log10((range.High - range.Low) / 2000)), 0, 15);
        return Math.Clamp(Math.Round(value, decimals), range.Low, range.High) + 0.0;
    }

    private IEnumerable<Levers> Product(Levers start, Func<LeverRange, IEnumerable<double>> values) =>
        _free.Aggregate((IEnumerable<Levers>)[start], (actions, range) => actions.SelectMany(action => values(range).Select(value => action.With(range.Lever, value))));
}
