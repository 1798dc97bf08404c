namespace Windfall.Markets.Games.Responses.Steps;

/// <summary>
/// Reserve, networks and commitment make profit jump where no merit order says so. Such a peak shows as a slope that,
/// carried on across the gap to the next trial, would pass the best gain so far.
/// </summary>
internal sealed class HiddenPeaks : ISearchStep
{
    private const int MostLooks = 10;
    private const int GapsAtOnce = 4;

    /// <summary>A gap is left alone unless it could add this share to the gain.</summary>
    private const double WorthALook = 0.003;

    public async Task RunAsync(LeverSearch search)
    {
        for (int look = 0; search.Closeness == Closeness.Thorough && look < MostLooks && search.Best is { } best; look++)
        {
            Move[] suspects = [.. search.Levers.SelectMany(lever => Suspects(search, lever, best))];
            if (suspects.Length == 0)
            {
                return;
            }

            await search.TryAsync(suspects);
        }
    }

    /// <summary>The middles of the most promising gaps on the line through the best move.</summary>
    private static IEnumerable<Move> Suspects(LeverSearch search, SearchLever lever, Attempt best)
    {
        Point[] curve =
        [
            .. from attempt in search.Seen
               let place = lever.ValueIn(attempt.Move)
               where attempt.Scenarios is null && lever.Set(best.Move, place).Equals(attempt.Move)
               orderby place
               select new Point(place, attempt.IsFeasible ? attempt.Gain.Mean : double.NaN),
        ];
        double bar = best.Gain.Mean + WorthALook * Math.Abs(best.Gain.Mean) + best.Gain.Se + search.Deviations.Rounding;
        int decimals = Math.Min(lever.Choice.Decimals + 2, Choice.MostDecimals);
        var middles =
            from gap in Enumerable.Range(0, Math.Max(curve.Length - 1, 0))
            let promise = double.MaxNumber(Carried(curve, gap, direction: 1), Carried(curve, gap + 1, direction: -1))
            let middle = Math.Round((curve[gap].Place + curve[gap + 1].Place) / 2, decimals)
            where promise > bar && middle > curve[gap].Place + MoveLine.Hair && middle < curve[gap + 1].Place - MoveLine.Hair
            orderby promise descending
            select lever.Set(best.Move, middle);
        return middles.Take(GapsAtOnce);
    }

    /// <summary>The gain at the next point if the gentler of the last two slopes went on, since a steep one may be a jump.</summary>
    private static double Carried(Point[] curve, int from, int direction)
    {
        if (RiseTo(curve, from, direction) is not { } last)
        {
            return double.NaN;
        }

        double rise = Math.Min(last, RiseTo(curve, from - direction, direction) ?? last);
        return curve[from].Gain + rise * Math.Abs(curve[from + direction].Place - curve[from].Place);
    }

    /// <summary>Null if no point comes before it.</summary>
    private static double? RiseTo(Point[] curve, int point, int direction)
    {
        int before = point - direction;
        return before < 0 || before >= curve.Length
            ? null
            : (curve[point].Gain - curve[before].Gain) / Math.Abs(curve[point].Place - curve[before].Place);
    }

    private readonly record struct Point(double Place, double Gain);
}
