using System.Text.RegularExpressions;
using nietras.SeparatedValues;
using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Sheets;

/// <summary>Splits delimited text into cells, and finds the delimiter if none is given.</summary>
internal static partial class CsvReader
{
    private const int SampleLength = 1 << 16;

    /// <summary>Stands for no delimiter at all, in a file of one column.</summary>
    private const char OneColumn = '\u001F';

    public static Sheet Read(string text, Source source, char? delimiter = null)
    {
        // Comments may hold stray quotes and delimiters. Blanking them keeps the line numbers.
        var declared = DeclaredDelimiter().Match(text);
        text = text[declared.Length..];
        var comments = FirstComments(text);
        text = Comment().Replace(text, "");
        char mark = delimiter ?? (declared.Success ? declared.Groups[1].Value[0] : Detect(text));
        if (mark == OneColumn)
        {
            return ReadLines(text, new(source, null, ',') { Comments = comments });
        }

        var sheet = new Sheet(source, null, mark) { Comments = comments };
        int line = 1;
        try
        {
            using var reader = Sep.New(mark).Reader(options => options with { HasHeader = false, DisableColCountCheck = true }).FromText(text);
            foreach (var row in reader)
            {
                for (int column = 0; column < row.ColCount; column++)
                {
                    sheet.AddCell(Unquote(row[column].Span, mark, source.At(line)));
                }

                // Sep numbers the first row 2 when it is told that there is no header.
                sheet.EndRow(line);
                line += 1 + row.Span.Count('\n');
            }
        }
        catch (NotSupportedException)
        {
            throw source.At(line).Refuse($"this row runs on beyond the limit of 16 million characters: look for a quote that is not closed");
        }

        return mark == '\t' ? AlignedText.Collapse(sheet) : sheet;
    }

    /// <summary>Those that may stand above a header.</summary>
    private static List<(int Line, string Text)> FirstComments(string text)
    {
        string head = text[..Math.Min(text.Length, SampleLength)];
        return [.. head.ReplaceLineEndings("\n").Split('\n').Index()
            .Where(line => Comment().IsMatch(line.Item))
            .Select(line => (line.Index + 1, line.Item))];
    }

    private static Sheet ReadLines(string text, Sheet sheet)
    {
        int line = 0;
        foreach (var cell in text.AsSpan().EnumerateLines())
        {
            sheet.AddCell(Unquote(cell, OneColumn, sheet.Source.At(++line)));
            sheet.EndRow(line);
        }

        return sheet;
    }

    private static ReadOnlySpan<char> Unquote(ReadOnlySpan<char> cell, char delimiter, Origin origin)
    {
        if (!cell.Contains('"'))
        {
            return cell;
        }

        // Spreadsheets keep leading zeros by writing ="007".
        var quoted = cell.Trim() is ['=', '"', ..] formula ? formula[1..] : cell.Trim();
        if (quoted is ['"', .. var inside, '"'] && inside.Count('"') == 2 * inside.Count("\"\""))
        {
            return inside.Contains('"') ? inside.ToString().Replace("\"\"", "\"") : inside;
        }

        return cell.Count('"') % 2 == 0 && !cell.ContainsAny(delimiter, '\r', '\n') ? cell
            : throw origin.Refuse($"a quote is not closed, or stands in the middle of a cell: put the cell in quotes and double the quotes inside it");
    }

    /// <summary>Commas also occur in numbers and titles, so any other mark that splits the rows evenly comes first.</summary>
    private static char Detect(string text)
    {
        string sample = Quoted().Replace(text[..Math.Min(text.Length, SampleLength)], "q");
        string[] lines = [.. sample.Split('\r', '\n').Where(line => !string.IsNullOrWhiteSpace(line))];
        string[] withCommas = [.. lines.Where(line => line.Contains(','))];
        foreach (char mark in "\t;|")
        {
            var fromFirst = lines.SkipWhile(line => !line.Contains(mark)).ToList();
            int split = fromFirst.Count(line => line.Contains(mark));
            if (split >= Math.Min(2, lines.Length) && split > 0.6 * fromFirst.Count && 2 * split >= withCommas.Length && !(mark == '|' && HasBarsInCells(lines)))
            {
                return mark;
            }
        }

        // Commas that begin below the header belong to numbers, and a lone one above the data to a title.
        bool headerHasCommas = withCommas is [var first, ..] && (first.Any(char.IsLetter) || first == lines[0]);
        return headerHasCommas && (withCommas.Length > 1 || lines.Length == 1) ? ',' : OneColumn;
    }

    /// <summary>ENTSO-E calls its areas BZN|DE-LU, in files whose commas split the header and the rows alike.</summary>
    private static bool HasBarsInCells(string[] lines)
    {
        string middle = lines[lines.Length / 2];
        int commas = middle.AsSpan().Count(',');
        string[] table = [.. lines.SkipWhile(line => line.AsSpan().Count(',') != commas)];
        bool commasSplit = commas > 0 && table[0].Any(char.IsLetter) && table.Count(line => line.AsSpan().Count(',') == commas) > 0.8 * table.Length
            && !lines[..^table.Length].Any(line => line.AsSpan().Count('|') is > 0 and var bars && bars == middle.AsSpan().Count('|'));
        return commasSplit && (table[0].AsSpan().Count('|') != middle.AsSpan().Count('|') || !BarBesideNumber().IsMatch(middle));
    }

    [GeneratedRegex(@"\|\s*-?[0-9]")]
    private static partial Regex BarBesideNumber();

    [GeneratedRegex(@"\A""?sep=([,;|\t])""?", RegexOptions.IgnoreCase)]
    private static partial Regex DeclaredDelimiter();

    [GeneratedRegex(@"^# [^\r\n]*", RegexOptions.Multiline)]
    private static partial Regex Comment();

    [GeneratedRegex(@"""[^""]*""")]
    private static partial Regex Quoted();
}
