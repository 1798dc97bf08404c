using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;
using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Sheets;

/// <summary>Reads the visible sheets of an Excel workbook.</summary>
internal static partial class WorkbookReader
{
    /// <summary>Excel keeps a time of day as a date before this one.</summary>
    private static readonly DateTime FirstDate = new(1900, 1, 2);

    public static bool IsWorkbook(ReadOnlySpan<byte> bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<Sheet> Read(byte[] bytes, Source source)
    {
        if (bytes[0] != 'P')
        {
            throw source.At(0).Refuse($"this is an old xls workbook, or one with a password: save it as plain xlsx or CSV");
        }

        try
        {
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(WithFaultsAsText(bytes, source));
            List<Sheet> sheets = [];
            long cells = 0;
            do
            {
                if (reader.VisibleState == "visible" && (cells += (long)reader.RowCount * reader.FieldCount) <= 10L * InputLimits.Cells)
                {
                    sheets.Add(ReadSheet(reader, source));
                }
            }
            while (reader.NextResult());
            return cells <= 10L * InputLimits.Cells ? sheets : throw source.At(0).Refuse($"the sheets span too many cells: delete stray cells far from the data");
        }
        catch (Exception error) when (error is not (StudyException or OutOfMemoryException))
        {
            // A damaged workbook fails anywhere in the zip, XML or cell readers, each with exceptions of its own.
            throw source.At(0).Refuse($"this is not a readable xlsx workbook: {error.Message}");
        }
    }

    /// <summary>
    /// ExcelDataReader gives errors such as #DIV/0!, and formulas saved without a result, as empty cells, which would
    /// take their keys' defaults. As text they are refused wherever they are used.
    /// </summary>
    private static MemoryStream WithFaultsAsText(byte[] bytes, Source source)
    {
        using var package = new ZipArchive(new MemoryStream(bytes));
        if (package.Entries.Sum(entry => (double)entry.Length) > InputLimits.DataBytes)
        {
            throw source.At(0).Refuse($"unpacked, the workbook is larger than the limit of {InputLimits.DataBytes / InputLimits.Megabyte} MB");
        }

        var copy = new MemoryStream();
        using (var mended = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in package.Entries.Where(entry => !entry.Name.EndsWith(".bin", StringComparison.Ordinal)))
            {
                using Stream from = entry.Open(), to = mended.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open();
                if (entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase))
                {
                    string xml = ErrorType().Replace(new StreamReader(from).ReadToEnd(), "str");
                    to.Write(Encoding.UTF8.GetBytes(Uncalculated().Replace(xml, """<${ns}c ${place} t="str"><${ns}v>#formula saved without its result</${ns}v></${ns}c>""")));
                }
                else
                {
                    from.CopyTo(to);
                }
            }
        }

        copy.Position = 0;
        return copy;
    }

    private static Sheet ReadSheet(IExcelDataReader reader, Source file)
    {
        var sheet = new Sheet(reader.ResultsCount == 1 ? file : file with { Name = $"{file.Name}[{reader.Name}]" }, reader.Name, null);
        for (int line = 1; reader.Read(); line++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                object? value = reader.GetValue(column);
                sheet.AddCell(TextOf(value), value is double or int);
            }

            sheet.EndRow(line);
        }

        return sheet;
    }

    private static string? TextOf(object? value) => value switch
    {
        // Times are stored as fractions of a day, so a full hour may come out a moment early.
        DateTime time when time.AddMilliseconds(500) is var rounded => rounded.ToString(time < FirstDate ? "HH:mm:ss" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        TimeSpan span when span + TimeSpan.FromMilliseconds(500) is var rounded => string.Create(CultureInfo.InvariantCulture, $"{(int)rounded.TotalHours:00}:{rounded:mm\\:ss}"),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    [GeneratedRegex("""(?<= t=["'])e(?=["'])""")]
    private static partial Regex ErrorType();

    // A formula whose result is text may rightly have an empty one.
    [GeneratedRegex("""<(?<ns>\w{1,9}:)?c\b(?![^<>]*t="str")(?:[^<>]*? (?<place>r="\w+"))?[^<>]*(?<!/)>\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>)\s*(?:<(?:\w+:)?v\s*(?:/>|></(?:\w+:)?v>)\s*)?</(?:\w+:)?c>""")]
    private static partial Regex Uncalculated();
}
