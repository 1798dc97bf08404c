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

    /// <summary>Prints the document itself or its findings and tables, and its warnings to standard error.</summary>
    public static void Print(SavedResult summary, PrintStyle style) =>
        Print(summary.Result, style, output => output.Write(summary.Json.AsSpan().TrimEnd((byte)'\n')));

    /// <summary>Streams the document, which holds every hour's schedule and can be large.</summary>
    public static void Print(StudyResult<ClearPoint> result, PrintStyle style) =>
        Print(SummaryReader.Widen(result), style, output => JsonSerializer.Serialize(output, result, WindfallJson.Indented));

    private static void Print(StudyResult<PointResult> result, PrintStyle style, Action<Stream> writeJson)
    {
        if (style == PrintStyle.Json)
        {
            Stream output = StandardOutput.Stream;
            writeJson(output);
            output.Write("\n"u8);
        }
        else
        {
            Digest digest = Digest.Of(result);
            Console.Out.Write(style == PrintStyle.AllTables ? Screen.InFull(result.Name, digest, Width) : Screen.InShort(result.Name, digest, Width));
        }

        foreach (string warning in result.Warnings)
        {
            Messages.Warning(warning);
        }
    }
}
