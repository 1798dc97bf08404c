namespace Windfall.Client.Reports;

/// <summary>Decides how many of their views the charts of a page can hold. Small charts keep all, and large ones share the rest evenly.</summary>
internal static class ChartBudget
{
    /// <returns>By chart: the JSON of its first views, which may be none.</returns>
    public static Dictionary<Chart, List<byte[]>> Fit(IReadOnlyList<Chart> charts, long bytes)
    {
        Dictionary<Chart, List<byte[]>> written = new(ReferenceEqualityComparer.Instance);
        foreach (Chart chart in charts)
        {
            written[chart] = Within(chart.Views.Select(ChartJson.Of), bytes);
        }

        int waiting = charts.Count;
        foreach (Chart chart in charts.OrderBy(chart => SizeOf(written[chart])))
        {
            written[chart] = Within(written[chart], bytes / waiting--);
            bytes -= SizeOf(written[chart]);
        }

        return written;
    }

    private static long SizeOf(List<byte[]> views) => views.Sum(view => view.Length + 1L);

    private static List<byte[]> Within(IEnumerable<byte[]> views, long bytes) => [.. views.TakeWhile(view => (bytes -= view.Length + 1) >= 0)];
}
