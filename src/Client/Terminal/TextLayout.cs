using System.Text;
using Spectre.Console;
using Windfall.Client.Presentation;

namespace Windfall.Client.Terminal;

/// <summary>
/// Lays out sentences and tables as plain lines that read the same in a pipe. Spectre's tables wrap numbers that do
/// not fit, and starting them takes longer than a small study.
/// </summary>
internal sealed class TextLayout(TextWriter output, int width)
{
    private const int MostRows = 48;
    private const int LongestCell = 48;
    private const int HeaderLines = 2;
    private const string Gap = "  ";

    /// <param name="bullet">Starts the first line; later lines are indented as far.</param>
    public void Paragraph(string text, string bullet = "")
    {
        StringBuilder line = new(bullet);
        foreach (string word in WordsOf(PlainText.Of(text)))
        {
            if (line.Length > bullet.Length && WidthOf(line.ToString()) + 1 + WidthOf(word) > width)
            {
                output.WriteLine(line);
                line.Clear().Append(' ', bullet.Length);
            }

            line.Append(line.Length > bullet.Length ? " " : "").Append(word);
        }

        output.WriteLine(line);
    }

    /// <summary>Columns that do not fit go into further groups, each of which repeats the labels.</summary>
    public void Table(TextTable table) => Table(table, table.RowCount, inGroups: true);

    /// <param name="whereElse">Where to find the rows of a long table that are left out.</param>
    public void Table(TextTable table, string whereElse)
    {
        Table(table, MostRows, inGroups: true);
        if (table.RowCount > MostRows)
        {
            output.WriteLine($"… and {Words.Count(table.RowCount - MostRows, "more row")}: see {whereElse}.");
        }
    }

    /// <summary>The first rows of the columns that fit side by side.</summary>
    /// <returns>How many columns of figures that is.</returns>
    public int Excerpt(TextTable table, int rows) => Table(table, rows, inGroups: false);

    private int Table(TextTable table, int rows, bool inGroups)
    {
        output.WriteLine();
        Paragraph(table.Title);
        string[][] figures = [.. table.Figures.Select(column => Lines(column, rows, LongestCell))];
        string[][] labels = [.. table.Labels.Select(column => Lines(column, rows, Math.Clamp(width * 3 / 5 / table.Labels.Count, 12, LongestCell)))];

        // A first column that repeats itself becomes headings between the rows, where that saves room.
        string[]? headings = null;
        if (labels.Length > 1 && WidthOf([.. labels, .. figures]) > width && Headings(table.Labels[0], rows) is var found && found.Count(text => text.Length > 0) <= found.Length / 2)
        {
            (headings, labels) = (found, labels[1..]);
        }

        List<string[]> group = [.. labels];
        foreach (string[] column in figures)
        {
            if (group.Count > labels.Length && WidthOf([.. group, column]) > width)
            {
                if (!inGroups)
                {
                    break;
                }

                Write(group, headings);
                output.WriteLine();
                group = [.. labels];
            }

            group.Add(column);
        }

        Write(group, headings);
        return group.Count - labels.Length;
    }

    /// <summary>By row: its value where that differs from the row above, else nothing.</summary>
    private static string[] Headings(TextColumn column, int rows) =>
        [.. column.Cells.Take(rows).Select((cell, row) => row > 0 && cell == column.Cells[row - 1] ? "" : PlainText.Of($"{column.Header}: {cell}"))];

    private static int WidthOf(string[][] columns) => columns.Sum(column => WidthOf(column[0]) + Gap.Length) - Gap.Length;

    private static int WidthOf(string text) => text.Any(character => character >= '\u0300') ? text.GetCellWidth() : text.Length;

    /// <summary>A number stays with its margin.</summary>
    private static IEnumerable<string> WordsOf(string text) =>
        text.Replace(" ± ", "\0±\0", StringComparison.Ordinal).Split(' ').Select(word => word.Replace('\0', ' '));

    /// <summary>The header, a rule and the cells, all of one width.</summary>
    private static string[] Lines(TextColumn column, int rows, int longest)
    {
        string[] cells = [.. column.Cells.Take(rows).Prepend(column.Header).Select(cell => PlainText.Clip(PlainText.Of(cell), longest))];
        int columnWidth = cells.Max(WidthOf);
        string Pad(string cell) => cell.Insert(column.IsNumeric ? 0 : cell.Length, new string(' ', columnWidth - WidthOf(cell)));
        return [Pad(cells[0]), new string('─', columnWidth), .. cells.Skip(1).Select(Pad)];
    }

    private void Write(List<string[]> columns, string[]? headings)
    {
        for (int line = 0; line < columns[0].Length; line++)
        {
            if (headings?.ElementAtOrDefault(line - HeaderLines) is { Length: > 0 } heading)
            {
                output.WriteLine(heading);
            }

            output.WriteLine(string.Join(Gap, columns.Select(column => column[line])).TrimEnd());
        }
    }
}
