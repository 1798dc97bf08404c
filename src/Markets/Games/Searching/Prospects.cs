namespace Windfall.Markets.Games.Searching;

/// <summary>
/// How much each gap of a lever's coarse grid could still hold. Withheld MW that raise a price keep it raised, and an offer that is
/// priced out stays out, so a peak within a gap shows as a change of gain across it or next to it.
/// </summary>
internal sealed class Prospects
{
    /// <summary>A gap may rise above its higher end by this many times the largest change across it and its neighbours.</summary>
    private const double Margin = 2;

    private readonly Dial _dial;
    private readonly double[] _places;
    private readonly double[] _hopes;

    /// <param name="grid">In order along the dial.</param>
    public Prospects(Dial dial, Attempt[] grid, double rounding)
    {
        (_dial, _places, _hopes) = (dial, Array.ConvertAll(grid, attempt => dial.Read(attempt.Move)), new double[grid.Length - 1]);
        for (int gap = 0; gap < _hopes.Length; gap++)
        {
            Attempt[] ends = grid[gap..(gap + 2)], around = grid[Math.Max(gap - 1, 0)..Math.Min(gap + 3, grid.Length)];

            // A price that rises only as the player leaves the market shows at neither end.
            bool isBlind = Array.Exists(around, attempt => attempt.Infeasible is not null) || ends.Count(end => Math.Abs(end.Profit.Mean) <= rounding) == 1;
            double change = around.Skip(1).Select((attempt, before) => Math.Abs(attempt.Gain.Mean - around[before].Gain.Mean)).Max();
            _hopes[gap] = isBlind ? double.PositiveInfinity : ends.Max(Highest) + Margin * change + rounding;
        }
    }

    public bool CouldReach(Move move, double gain) => _hopes[Math.Clamp(Array.FindLastIndex(_places, place => place <= _dial.Read(move)), 0, _hopes.Length - 1)] >= gain;

    /// <summary>A move that was dropped early has met other scenarios than the best.</summary>
    private static double Highest(Attempt attempt) => attempt.Gain.Mean + (attempt.Scenarios is null ? 0 : 4 * attempt.Gain.Se);
}
