using System.Text.Json;
using Windfall.Client.Output;
using Windfall.Client.Presentation;

namespace Windfall.Client.Terminal;

/// <summary>Shows a command's result.</summary>
internal static class ResultPrinter
{
    private const int Narrowest = 60;
    private const int PipedWidth = 100;

    /// <summary>The columns to fill on standard output.</summary>
    public static int Width => Console.IsOutputRedirected || Console.WindowWidth == 0 ? PipedWidth : Math.Max(Narrowest, Console.WindowWidth - 1);

    /// <summary>Prints the document itself or its tables and findings, and its warnings to standard error.</summary>
    public static void Print(byte[] summaryJson, bool json) =>
        Print(SummaryReader.Read(summaryJson), json ? output => output.Write(summaryJson.AsSpan().TrimEnd((byte)'\n')) : null);

    /// <summary>Streams the document, which holds every hour's schedule and can be large.</summary>
    public static void Print(StudyResult<ClearPoint> result, bool json) =>
        Print(SummaryReader.Widen(result), json ? output => JsonSerializer.Serialize(output, result, WindfallJson.Indented) : null);

    /// <summary>The findings come last, where they stay on the screen.</summary>
    public static string Render(StudyResult<PointResult> result, int width)
    {
        Digest digest = Digest.Of(result);
        using StringWriter text = new();
        TextLayout layout = new(text, width);
        layout.Paragraph($"{result.Name}: {digest.Scope}");
        foreach (TextTable table in digest.Tables)
        {
            layout.Table(table, result.Points[0] is ClearPoint ? "--json" : "the CSV files");
        }

        text.Write(digest.Findings.Count > 0 ? text.NewLine : "");
        foreach (string finding in digest.Findings)
        {
            layout.Paragraph(finding, bullet: "• ");
        }

        return text.ToString();
    }

    private static void Print(StudyResult<PointResult> result, Action<Stream>? writeJson)
    {
        if (writeJson is null)
        {
            Console.Out.Write(Render(result, Width));
        }
        else
        {
            using Stream output = Console.OpenStandardOutput();
            writeJson(output);
            output.Write("\n"u8);
        }

        foreach (string warning in result.Warnings)
        {
            Messages.Warning(warning);
        }
    }
}
