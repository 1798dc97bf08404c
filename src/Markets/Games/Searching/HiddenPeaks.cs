namespace Windfall.Markets.Games.Searching;

/// <summary>
/// Reserve, networks and commitment make profit jump where no merit order says so. Such a peak shows as a slope that,
/// carried on across the gap to the next trial, would pass the best gain so far.
/// </summary>
internal static class HiddenPeaks
{
    public const int MostLooks = 10;

    private const int GapsAtOnce = 4;

    /// <summary>A gap is left alone unless it could add this share to the gain.</summary>
    private const double WorthALook = 0.003;

    /// <summary>The middles of the most promising gaps on the line through the best move.</summary>
    public static IEnumerable<Move> Suspects(Dial dial, Attempt best, IEnumerable<Attempt> tried, double rounding)
    {
        (double Place, double Gain)[] curve = [.. tried
            .Where(attempt => attempt.Scenarios is null && dial.Turn(best.Move, dial.Read(attempt.Move)).Equals(attempt.Move))
            .Select(attempt => (Place: dial.Read(attempt.Move), Gain: attempt.Infeasible is null ? attempt.Gain.Mean : double.NaN)).OrderBy(point => point.Place)];

        // Of the last two slopes the gentler is carried on, since a steep one may be a jump.
        double Carried(int from, int step)
        {
            double Rise(int to) => to - step < 0 || to - step >= curve.Length ? double.PositiveInfinity : (curve[to].Gain - curve[to - step].Gain) / Math.Abs(curve[to].Place - curve[to - step].Place);
            double rise = Rise(from) is var last && double.IsFinite(last) ? Math.Min(last, Rise(from - step)) : double.NaN;
            return curve[from].Gain + rise * Math.Abs(curve[from + step].Place - curve[from].Place);
        }

        return (from gap in Enumerable.Range(0, Math.Max(curve.Length - 1, 0))
                let promise = double.MaxNumber(Carried(gap, 1), Carried(gap + 1, -1))
                let middle = Math.Round((curve[gap].Place + curve[gap + 1].Place) / 2, Math.Min(dial.Decimals + 2, 15))
                where promise > best.Gain.Mean + WorthALook * Math.Abs(best.Gain.Mean) + best.Gain.Se + rounding
                where middle > curve[gap].Place + Breakpoints.Hair && middle < curve[gap + 1].Place - Breakpoints.Hair
                orderby promise descending
                select dial.Turn(best.Move, middle)).Take(GapsAtOnce);
    }
}
