using System.Net;
using System.Text;
using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>Writes a result as one page that needs nothing else, and stays under 10 MB. It says what it leaves to the other files.</summary>
internal sealed class ReportPage(Stream page)
{
    private const int MostRows = 300, MostColumns = 60, MostSentences = 40;

    /// <summary>Bytes for all charts, and for all tables. The scripts and the study's listing take up to 2 MB more.</summary>
    private const int ChartBytes = 5_500_000, TableBytes = 1_200_000;

    /// <summary>Characters of a sentence or a fact, and of a label.</summary>
    private const int LongestSentence = 1500, LongestLabel = 250;

    /// <summary>The browser is told to fetch nothing, whatever the page might hold.</summary>
    private const string Policy = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

    public void Write(StudyResult<PointResult> result, Provenance provenance)
    {
        Digest digest = Digest.Of(result);
        Line($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{Text(result.Name)} · Windfall</title>
            """);
        Embed("style", "report.css");
        Line($"""
            </head>
            <body>
            <header><p class="kind">Windfall {Text(result.Command)}</p><h1>{Text(result.Name)}</h1><p class="scope">{Text(digest.Scope)}</p></header>
            <main>
            """);
        Sentences("findings", digest.Findings);
        Sentences("warnings", [.. provenance.Cautions, .. result.Warnings]);
        Section[] sections = [.. SectionsOf(result)];
        var views = ChartBudget.Fit([.. sections.SelectMany(section => section.Charts)], ChartBytes);
        foreach (Section section in sections)
        {
            Charts(section, views);
        }

        Line("<h2>Tables</h2>");
        foreach (TextTable table in digest.Tables)
        {
            Table(table, TableBytes / digest.Tables.Count);
        }

        Reproduce(provenance);
        Line("</main>\n<footer>Bands and whiskers around a mean are 95 % intervals of sampling error. Charts are drawn by Apache ECharts.</footer>");
        Embed("script", "echarts.min.js");
        Embed("script", "plots.js");
        Embed("script", "maps.js");
        Embed("script", "figures.js");
        Line("</body>\n</html>");
    }

    private static IEnumerable<Section> SectionsOf(StudyResult<PointResult> result) => result.Points[0] switch
    {
        RunPoint => RunCharts.Of(new(result)),
        IncentivesPoint => IncentivesCharts.Of(new(result)),
        EquilibriumPoint => EquilibriumCharts.Of(new(result)),
        _ => [],
    };

    /// <summary>Everything that comes from a study passes through here.</summary>
    private static string Text(string text, int longest = LongestSentence) =>
        WebUtility.HtmlEncode(PlainText.Of(text.Length <= longest ? text : $"{text[..longest]}…"));

    /// <summary>A number's margin has a cell of its own, so that the digits line up.</summary>
    private static string Cell(TextColumn column, int row)
    {
        if (!column.IsNumeric)
        {
            return $"<td>{Text(column.Cells[row], LongestLabel)}</td>";
        }

        string[] parts = column.Cells[row].TrimEnd().Split(' ', 2);
        return $"<td class=\"number\">{Text(parts[0])}</td><td class=\"margin\"> {Text(parts.ElementAtOrDefault(1) ?? "")}</td>";
    }

    private void Sentences(string kind, IReadOnlyList<string> sentences)
    {
        if (sentences.Count > 0)
        {
            string[] more = sentences.Count > MostSentences ? [$"There are {sentences.Count - MostSentences} more, which the command prints."] : [];
            string items = string.Concat(sentences.Take(MostSentences).Concat(more).Select(sentence => $"<li>{Text(sentence)}</li>\n"));
            Line($"<section class=\"card {kind}\" aria-label=\"{kind}\"><ul>\n{items}</ul></section>");
        }
    }

    private void Charts(Section section, Dictionary<Chart, List<byte[]>> views)
    {
        Chart[] charts = [.. section.Charts.Where(chart => chart.Views.Count > 0)];
        if (charts.Length == 0)
        {
            return;
        }

        Line($"<h2>{Text(section.Title)}</h2>\n<div class=\"charts\">");
        foreach (Chart chart in charts)
        {
            Figure(chart, views[chart]);
        }

        Line("</div>");
    }

    private void Figure(Chart chart, List<byte[]> views)
    {
        const string Elsewhere = "summary.json has all the figures.";
        if (views.Count == 0)
        {
            Line($"<section class=\"card\"><h3>{Text(chart.Title)}</h3><p class=\"caption\">It is too large to draw. {Elsewhere}</p></section>");
            return;
        }

        string cut = views.Count < chart.Views.Count ? $" The page has room for {views.Count} of {chart.Views.Count} views, and {Elsewhere}" : "";
        Line($"<figure class=\"card\"><figcaption><h3>{Text(chart.Title)}</h3></figcaption><div class=\"plot\"></div>");
        Line($"<div class=\"foot\"><p class=\"caption\">{Text(chart.Caption)}{cut}</p></div>");
        Line("<script type=\"application/json\">");
        foreach (var (place, view) in views.Index())
        {
            page.Write(place == 0 ? "["u8 : ","u8);
            page.Write(view);
        }

        Line("]</script></figure>");
    }

    private void Table(TextTable table, int bytes)
    {
        TextColumn[] all = [.. table.Labels, .. table.Figures];
        TextColumn[] columns = [.. all.Take(MostColumns)];
        static string Header(TextColumn column) => column.IsNumeric
            ? $"<th class=\"number\">{Text(column.Header, LongestLabel)}</th><th></th>"
            : $"<th>{Text(column.Header, LongestLabel)}</th>";

        string headers = string.Concat(columns.Select(Header));
        Line($"<section class=\"card\"><h3>{Text(table.Title)}</h3><div class=\"scroll\"><table><thead><tr>{headers}</tr></thead><tbody>");
        int rows = 0;
        for (; rows < Math.Min(table.RowCount, MostRows) && bytes > 0; rows++)
        {
            string row = $"<tr>{string.Concat(columns.Select(column => Cell(column, rows)))}</tr>";
            bytes -= Encoding.UTF8.GetByteCount(row);
            Line(row);
        }

        (int Count, string Noun)[] omitted = [(table.RowCount - rows, "more row"), (all.Length - columns.Length, "more column")];
        string[] more = [.. omitted.Where(part => part.Count > 0).Select(part => Words.Count(part.Count, part.Noun))];
        string rest = more.Length > 0 ? $"<p class=\"caption\">The CSV files hold {Words.List(more)}.</p>" : "";
        Line($"</tbody></table></div>{rest}</section>");
    }

    private void Reproduce(Provenance provenance)
    {
        Line("<h2>Reproduce it</h2>\n<section class=\"card\"><dl>");
        foreach ((string name, string value) in provenance.Facts)
        {
            Line($"<dt>{Text(name)}</dt><dd><code>{Text(value, 10 * LongestSentence)}</code></dd>");
        }

        Line("</dl>");
        if (provenance.Study is (string title, string text))
        {
            var lines = text.ReplaceLineEndings("\n").Split('\n').Select(line => Text(line, int.MaxValue));
            Line($"<details><summary>{Text(title)}</summary><pre>{string.Join('\n', lines)}</pre></details>");
        }

        Line("</section>");
    }

    private void Embed(string tag, string resource)
    {
        Line($"<{tag}>");
        using Stream content = typeof(ReportPage).Assembly.GetManifestResourceStream($"report/{resource}")!;
        content.CopyTo(page);
        Line($"</{tag}>");
    }

    private void Line(string html) => page.Write(Encoding.UTF8.GetBytes($"{html}\n"));
}
