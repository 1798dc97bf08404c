using System.Net;
using System.Text;
using Windfall.Client.Presentation;

namespace Windfall.Client.Reports;

/// <summary>Writes a result as one page that needs nothing else.</summary>
internal sealed class ReportPage(Stream page)
{
    private const int MostRows = 300;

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
        foreach (Section section in SectionsOf(result))
        {
            Charts(section);
        }

        Line("<h2>Tables</h2>");
        foreach (TextTable table in digest.Tables)
        {
            Table(table);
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
    private static string Text(string text) => WebUtility.HtmlEncode(PlainText.Of(text));

    /// <summary>A number's margin has a cell of its own, so that the digits line up.</summary>
    private static string Cell(TextColumn column, int row)
    {
        if (!column.IsNumeric)
        {
            return $"<td>{Text(column.Cells[row])}</td>";
        }

        string[] parts = column.Cells[row].TrimEnd().Split(' ', 2);
        return $"<td class=\"number\">{Text(parts[0])}</td><td class=\"margin\"> {Text(parts.ElementAtOrDefault(1) ?? "")}</td>";
    }

    private void Sentences(string kind, IReadOnlyList<string> sentences)
    {
        if (sentences.Count > 0)
        {
            Line($"<section class=\"card {kind}\" aria-label=\"{kind}\"><ul>\n{string.Concat(sentences.Select(sentence => $"<li>{Text(sentence)}</li>\n"))}</ul></section>");
        }
    }

    private void Charts(Section section)
    {
        Chart[] charts = [.. section.Charts.Where(chart => chart.Views.Count > 0)];
        if (charts.Length == 0)
        {
            return;
        }

        Line($"<h2>{Text(section.Title)}</h2>\n<div class=\"charts\">");
        foreach (Chart chart in charts)
        {
            Line($"<figure class=\"card\"><figcaption><h3>{Text(chart.Title)}</h3></figcaption><div class=\"plot\"></div>");
            Line($"<div class=\"foot\"><p class=\"caption\">{Text(chart.Caption)}</p></div>");
            Line("<script type=\"application/json\">");
            ChartJson.Write(page, chart.Views);
            Line("</script></figure>");
        }

        Line("</div>");
    }

    private void Table(TextTable table)
    {
        TextColumn[] columns = [.. table.Labels, .. table.Figures];
        string headers = string.Concat(columns.Select(column => $"<th{(column.IsNumeric ? " class=\"number\"" : "")}>{Text(column.Header)}</th>{(column.IsNumeric ? "<th></th>" : "")}"));
        Line($"<section class=\"card\"><h3>{Text(table.Title)}</h3><div class=\"scroll\"><table><thead><tr>{headers}</tr></thead><tbody>");
        for (int row = 0; row < Math.Min(table.RowCount, MostRows); row++)
        {
            Line($"<tr>{string.Concat(columns.Select(column => Cell(column, row)))}</tr>");
        }

        string rest = table.RowCount > MostRows ? $"<p class=\"caption\">The CSV files hold {Words.Count(table.RowCount - MostRows, "more row")}.</p>" : "";
        Line($"</tbody></table></div>{rest}</section>");
    }

    private void Reproduce(Provenance provenance)
    {
        Line("<h2>Reproduce it</h2>\n<section class=\"card\"><dl>");
        foreach ((string name, string value) in provenance.Facts)
        {
            Line($"<dt>{Text(name)}</dt><dd><code>{Text(value)}</code></dd>");
        }

        Line("</dl>");
        if (provenance.Study is (string title, string text))
        {
            Line($"<details><summary>{Text(title)}</summary><pre>{string.Join('\n', text.ReplaceLineEndings("\n").Split('\n').Select(Text))}</pre></details>");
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
