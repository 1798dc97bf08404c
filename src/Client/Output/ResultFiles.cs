using System.Text;
using System.Text.Json;
using Windfall.Client.Reports;

namespace Windfall.Client.Output;

/// <summary>The files of a result folder.</summary>
internal static class ResultFiles
{
    public const string Summary = "summary.json";
    public const string Manifest = "manifest.json";
    public const string Report = "report.html";

    private const int LongestHead = 64_000;

    /// <summary>Every file that <see cref="Write"/> may replace, under any command.</summary>
    public static IReadOnlyList<string> Names { get; } = [Summary, Report, .. CsvTables.FileNames];

    /// <summary>Writes the summary first, since everything else can be made again from it.</summary>
    public static void Write(string folder, SavedResult summary)
    {
        Directory.CreateDirectory(folder);
        AtomicFile.Write(Path.Combine(folder, Summary), stream => stream.Write(summary.Json));
        StudyResult<PointResult> result = summary.Result;
        foreach (CsvTable table in CsvTables.Of(result))
        {
            AtomicFile.Write(Path.Combine(folder, table.FileName), table.WriteTo);
        }

        WriteReport(folder, result, ProvenanceInHead(folder, result));
    }

    /// <summary>Draws the report of a saved result again. A result that cannot be drawn leaves the old report as it is.</summary>
    public static Provenance Redraw(string folder)
    {
        string path = Path.Combine(folder, Summary);
        if (!File.Exists(path))
        {
            throw new StudyException(path, "there is no such file. Give a folder that run, incentives or equilibrium wrote.");
        }

        try
        {
            return WriteReport(folder, SummaryReader.ReadSaved(ReadJson(path)));
        }
        catch (JsonException broken)
        {
            throw Unreadable(path, broken);
        }
        catch (Exception gap) when (gap is KeyNotFoundException or ArgumentException or InvalidOperationException or IndexOutOfRangeException or NullReferenceException)
        {
            throw new StudyException(path, $"a part of the result is missing or does not fit the rest. {gap.Message}");
        }
    }

    private static Provenance WriteReport(string folder, StudyResult<PointResult> result, Provenance? known = null)
    {
        using JsonDocument? manifest = known is null ? ReadManifest(Path.Combine(folder, Manifest)) : null;
        Provenance provenance = known ?? Provenance.Of(result, manifest?.RootElement ?? default);
        AtomicFile.Write(Path.Combine(folder, Report), stream => new ReportPage(stream).Write(result, provenance));
        return provenance;
    }

    /// <summary>A manifest ends with the resolved study, which may be many megabytes. Null unless what comes before it is enough.</summary>
    private static Provenance? ProvenanceInHead(string folder, StudyResult<PointResult> result)
    {
        if (new FileInfo(Path.Combine(folder, Manifest)) is not { Exists: true, Length: > LongestHead } file)
        {
            return null;
        }

        byte[] head = new byte[LongestHead];
        using FileStream stream = file.OpenRead();
        stream.ReadExactly(head);
        int end = head.AsSpan().IndexOf(",\n  \"study\": "u8);
        return end >= 0 && head[0] == '{' && Provenance.Of(result, JsonElement.Parse([.. head.AsSpan(0, end), (byte)'}'])) is { Study: not null } whole ? whole : null;
    }

    private static JsonDocument? ReadManifest(string path)
    {
        try
        {
            return File.Exists(path) ? JsonDocument.Parse(ReadJson(path)) : null;
        }
        catch (JsonException broken)
        {
            throw Unreadable(path, broken);
        }
    }

    /// <summary>An editor or a shell may have saved the file again, with a byte-order mark or as UTF-16.</summary>
    private static byte[] ReadJson(string path) =>
        File.ReadAllBytes(path) is [(byte)'{', not 0, ..] plain ? plain : Encoding.UTF8.GetBytes(File.ReadAllText(path));

    private static StudyException Unreadable(string path, JsonException cause) =>
        new(cause.LineNumber is { } line ? $"{path}:{line + 1}" : path, $"it cannot be read. {cause.Message.Split(" LineNumber:")[0].TrimEnd(' ', '|')}");
}
