using Windfall.Client.Reports;

namespace Windfall.Client.Tests.Reports;

public class ChartBudgetTests
{
    [Fact]
    public void Small_charts_keep_every_view_and_large_ones_share_the_rest()
    {
        View view = new(Plot.Lines, "x", "y", [new Series("profit", [.. Enumerable.Range(0, 100).Select(x => x * 1.5)])]);
        Chart[] charts = [.. ((int[])[500, 3, 900]).Select(views => new Chart("", "", [.. Enumerable.Repeat(view, views)]))];
        int viewBytes = ChartJson.Of(view).Length + 1;

        var kept = ChartBudget.Fit(charts, 43 * viewBytes);

        Assert.Equal([20, 3, 20], charts.Select(chart => kept[chart].Count));
    }
}
