namespace Windfall.Inputs.Sheets;

/// <summary>Text whose columns are lined up for the eye, with as many tabs as that takes.</summary>
internal static class AlignedText
{
    private const int RowsSampled = 100;

    /// <summary>Without its empty cells, if they put the rows out of step with their header. Any other sheet stays as it is.</summary>
    public static Sheet Collapse(Sheet sheet)
    {
        if (!IsOutOfStep(sheet))
        {
            return sheet;
        }

        var collapsed = new Sheet(sheet.Source, sheet.Name, sheet.Delimiter) { Comments = sheet.Comments, IsAligned = true };
        for (int row = 0; row < sheet.Rows; row++)
        {
            Array.ForEach(FilledColumns(sheet, row), column => collapsed.AddCell(sheet[row, column]));
            collapsed.EndRow(sheet.OriginOf(row).Line);
        }

        return collapsed;
    }

    /// <summary>In a true table the fullest rows fill the same columns, unless the header lacks the name of a column of row numbers.</summary>
    private static bool IsOutOfStep(Sheet sheet)
    {
        int[][] rows = [.. Enumerable.Range(0, Math.Min(sheet.Rows, RowsSampled)).Select(row => FilledColumns(sheet, row))];
        int most = rows.Select(row => row.Length).DefaultIfEmpty().Max();
        if (Array.FindAll(rows, row => row.Length == most) is not [var header, .. var fullest] || most < 2)
        {
            return false;
        }

        bool headerHasRuns = header[^1] - header[0] >= header.Length;
        bool isHeader = header.All(column => sheet[Array.IndexOf(rows, header), column] is not [>= '0' and <= '9', ..]);
        return isHeader && fullest.Any(row => !row.SequenceEqual(header) && (headerHasRuns || row[^1] > header[^1]));
    }

    private static int[] FilledColumns(Sheet sheet, int row) =>
        [.. Enumerable.Range(0, sheet.Width(row)).Where(column => !sheet[row, column].IsEmpty)];
}
