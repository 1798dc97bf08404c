namespace Windfall.Markets.Games.Responses;

/// <summary>
/// How much each gap of a lever's coarse grid could still hold. Withheld MW that raise a price keep it raised, and an offer that is
/// priced out stays out, so a peak within a gap shows as a change of gain across it or next to it.
/// </summary>
internal sealed class GapBounds
{
    /// <summary>A gap may rise above its higher end by this many times the largest change across it and its neighbours.</summary>
    private const double Margin = 2;

    private readonly SearchLever _lever;
    private readonly double[] _places;
    private readonly double[] _bounds;

    /// <param name="grid">In order along the lever.</param>
    public GapBounds(SearchLever lever, Attempt[] grid, double rounding)
    {
        _lever = lever;
        _places = Array.ConvertAll(grid, attempt => lever.ValueIn(attempt.Move));
        _bounds = [.. Enumerable.Range(0, grid.Length - 1).Select(gap => BoundOf(grid, gap, rounding))];
    }

    public bool CouldReach(Move move, double gain)
    {
        int gap = Array.FindLastIndex(_places, place => place <= _lever.ValueIn(move));
        return _bounds[Math.Clamp(gap, 0, _bounds.Length - 1)] >= gain;
    }

    private static double BoundOf(Attempt[] grid, int gap, double rounding)
    {
        var ends = grid[gap..(gap + 2)];
        var around = grid[Math.Max(gap - 1, 0)..Math.Min(gap + 3, grid.Length)];

        // A price that rises only as the player leaves the market shows at neither end.
        bool leavesMarket = ends.Count(end => Math.Abs(end.Profit.Mean) <= rounding) == 1;
        if (leavesMarket || Array.Exists(around, attempt => !attempt.IsFeasible))
        {
            return double.PositiveInfinity;
        }

        double change = around.Zip(around.Skip(1), (before, after) => Math.Abs(after.Gain.Mean - before.Gain.Mean)).Max();
        return ends.Max(Highest) + Margin * change + rounding;
    }

    /// <summary>A move that was dropped early has met other scenarios than the best.</summary>
    private static double Highest(Attempt attempt) => attempt.Gain.Mean + (attempt.Scenarios is null ? 0 : 4 * attempt.Gain.Se);
}
