namespace Windfall.Client.Presentation;

/// <summary>A swept key that nothing reads only repeats points. It has a warning, and no place among the findings.</summary>
internal static class UnreadKeys
{
    /// <summary>The result with only the first value of each such key.</summary>
    public static StudyResult<PointResult> Drop(StudyResult<PointResult> result)
    {
        PointResult first = result.Points[0];
        string[] unread = [.. first.Set.Keys.Where(path => result.Warnings.Contains(SweepWarnings.Unread(path)))];
        int[] kept = [.. Enumerable.Range(0, result.Points.Count)
            .Where(point => unread.All(path => SweepValues.TextOf(result.Points[point].Set[path]) == SweepValues.TextOf(first.Set[path])))];
        PointResult Renumbered(PointResult point) => point is RunPoint { VersusRunnerUp: { } rival } run
            ? run with { VersusRunnerUp = Array.IndexOf(kept, rival.Point) is >= 0 and int place ? rival with { Point = place } : null }
            : point;
        return unread.Length == 0 ? result : result with { Points = [.. kept.Select(point => Renumbered(result.Points[point]))] };
    }
}
