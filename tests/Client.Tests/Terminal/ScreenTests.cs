using Windfall.Client.Presentation;
using Windfall.Client.Terminal;

namespace Windfall.Client.Tests.Terminal;

public class ScreenTests
{
    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(3, 500, 20)]
    [InlineData(60, 2, 1)]
    [InlineData(60, 500, 20)]
    public void One_screen_leads_with_findings_and_counts_all_that_it_leaves_out(int findings, int rows, int columns)
    {
        string[] ids = [.. Enumerable.Range(0, rows).Select(row => $"row{row}")];
        TextTable table = new("First", [new("id", ids)], [.. Enumerable.Range(0, columns).Select(column => TextColumn.Of($"figure{column}", ids.Select(_ => (double?)1)))]);
        Digest digest = new("scope", [.. Enumerable.Repeat(string.Join(' ', Enumerable.Repeat("word", 30)), findings)], [table, table with { Title = "Second" }]);
        string[] screen = Screen.InShort("name", digest, 100).TrimEnd().Split(Environment.NewLine), all = Screen.InFull("name", digest, 100).Split(Environment.NewLine);

        Assert.InRange(screen.Length, 1, Screen.MostLines);
        Assert.All(screen, line => Assert.InRange(line.Length, 0, 100));
        Assert.StartsWith("•", screen[2]);
        Assert.DoesNotContain("Second", screen);
        int shown = screen.Count(line => line.StartsWith("row", StringComparison.Ordinal));
        Assert.InRange(shown, Math.Min(rows, 10), rows);
        Assert.Equal(shown < rows, screen[^1].Contains($" {rows - shown} rows", StringComparison.Ordinal));
        Assert.Equal(findings, all.Count(line => line.StartsWith('•')));
        Assert.Contains(all, line => line.StartsWith(ids[^1], StringComparison.Ordinal));
    }
}
