using System.Text.RegularExpressions;

namespace Windfall.Inputs.Sheets;

/// <summary>The comments and titles above a table's header, clause by clause, as in "Units: time in UTC, electricity in kW".</summary>
internal sealed partial class TableNotes
{
    private const int MostClauses = 200;

    private readonly List<(string? Column, string Text)> _clauses = [];

    public TableNotes(Table table)
    {
        var sheet = table.Sheet;
        int rowsAbove = table.HeaderRow + (table.HasHeader ? 0 : 1);
        var titles = Enumerable.Range(0, rowsAbove)
            .Select(row => string.Join(' ', Enumerable.Range(0, sheet.Width(row)).Select(column => Cell(sheet, row, column))));
        var comments = sheet.Comments.Where(comment => comment.Line < table.Origin.Line).Select(comment => comment.Text);
        var notes = comments.Concat(titles);
        var clauses = notes.SelectMany(note => ClauseBreak().Split(note)).Where(clause => clause.Length <= Limits.NameLength);
        foreach (string clause in clauses.Take(MostClauses))
        {
            _clauses.Add(SubjectOf(clause.Replace("\"", "", StringComparison.Ordinal).Trim(' ', '#', '{', '}', '.'), table));
        }
    }

    /// <summary>The clauses that name no column.</summary>
    public IEnumerable<string> General => _clauses.Where(clause => clause.Column is null).Select(clause => clause.Text);

    /// <summary>What follows a column's name in the clauses that are about it.</summary>
    public IEnumerable<string> About(string column) => _clauses.Where(clause => clause.Column == column).Select(clause => clause.Text);

    /// <summary>A cell that ends like a label runs on into the next. Any other ends a clause, as the comma did that a spreadsheet split at.</summary>
    private static string Cell(Sheet sheet, int row, int column)
    {
        var cell = sheet[row, column];
        bool isHalfOfPair = sheet.Filled(row) == 2 && cell.Count(' ') < 2;
        return cell.EndsWith(':') || isHalfOfPair ? cell.ToString() : $"{cell},";
    }

    private static (string? Column, string Text) SubjectOf(string clause, Table table)
    {
        foreach (var link in Link().EnumerateMatches(clause))
        {
            string before = clause[..link.Index].TrimEnd();
            string subject = before[(before.LastIndexOfAny([':', '{']) + 1)..].Trim();
            if (Table.Matches(table.Names, subject) is [int column])
            {
                return (table.Names[column], clause[link.Index..]);
            }
        }

        return (null, clause);
    }

    [GeneratedRegex(@"[,;]|\.\s|\s-\s")]
    private static partial Regex ClauseBreak();

    [GeneratedRegex(@"\s(in|is|are|en)\s|\s?[:=(\[]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Link();
}
