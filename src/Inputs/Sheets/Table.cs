using System.Globalization;
using System.Text.RegularExpressions;
using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Sheets;

/// <summary>A sheet below its header row, which may lie under titles and notes.</summary>
internal sealed partial record Table(Sheet Sheet, int HeaderRow)
{
    private const int RowsSearched = 100;

    /// <summary>Without a header, the columns are numbered from 1, and the data begin after <see cref="HeaderRow"/> all the same.</summary>
    public bool HasHeader { get; private init; } = true;

    /// <summary>The column of values, in a table that was made to have only one.</summary>
    public int? ValueColumn { get; init; }

    public IReadOnlyList<string> Names => field ??= HasHeader ? NamesIn(Sheet, HeaderRow)
        : [.. Enumerable.Range(1, Enumerable.Range(HeaderRow + 1, Sheet.Rows - HeaderRow - 1).Take(RowsSearched).Max(Sheet.Width)).Select(number => number.ToString(CultureInfo.InvariantCulture))];

    /// <summary>The names as <see cref="Simplify"/> gives them.</summary>
    public IReadOnlyList<string> SimpleNames => field ??= [.. Names.Select(Simplify)];

    public TableNotes Notes => field ??= new(this);

    public Origin Origin => Sheet.OriginOf(HasHeader ? HeaderRow : HeaderRow + 1);

    /// <summary>
    /// The rows under the header, less the header's repeats in files that were joined end to end. Aligned text may go on with another
    /// table.
    /// </summary>
    public IEnumerable<int> Rows => Enumerable.Range(HeaderRow + 1, Sheet.Rows - HeaderRow - 1)
        .Where(row => !RepeatsHeader(row))
        .TakeWhile((row, place) => !Sheet.IsAligned || place == 0 || HasNumber(row));

    /// <summary>Finds the header that has the most of the wanted columns, in the one sheet that has it.</summary>
    /// <param name="score">How many of the wanted columns a row's cells name.</param>
    /// <param name="preferredSheet">Wins if several sheets have such a header.</param>
    /// <param name="enough">A score that ends the search.</param>
    public static Table Find(IReadOnlyList<Sheet> sheets, Func<string[], int> score, Origin named, string? preferredSheet = null, int enough = int.MaxValue)
    {
        var best = sheets.Select(sheet => Find(sheet, score, enough)).GroupBy(found => found.Score > 0).MaxBy(group => group.Key)!.Select(found => found.Table).ToList();
        if (best.Count > 1 && score([.. best[0].Names]) > 0)
        {
            return best.Find(table => Simplify(table.Sheet.Name ?? "") == preferredSheet)
                ?? throw named.Refuse($"several sheets could be meant ({string.Join(", ", best.Select(table => table.Sheet.Name))}): choose one with {{file: …, sheet: NAME}}");
        }

        return best[0];
    }

    /// <summary>A name without its letter case, spaces and punctuation.</summary>
    public static string Simplify(string name) => string.Concat(Composed(name).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Joins accents to their letters, which macOS stores apart.</summary>
    public static string Composed(string text) => text.Any(letter => letter >= '\u0300') && !text.Any(letter => letter >= '\uD800') ? text.Normalize() : text;

    /// <summary>Splits "Capacity (MW)" into its name and its unit.</summary>
    public static (string Name, string Unit) SplitUnit(string name) =>
        name.Length <= Limits.NameLength && Unit().Match(name) is { Success: true, Index: > 0 } unit ? (name[..unit.Index], unit.Groups[1].Value.Trim()) : (name, "");

    /// <summary>The columns that a name means: as written, else whatever the case and spacing, else whatever the unit.</summary>
    public static int[] Matches(IReadOnlyList<string> names, string wanted)
    {
        string simple = Simplify(wanted);
        Func<string, bool>[] tests =
        [
            name => name == wanted,
            name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase),
            name => simple != "" && Simplify(name) == simple,
            name => simple != "" && Simplify(SplitUnit(name).Name) == simple,
        ];
        return tests.Select(test => Enumerable.Range(0, names.Count).Where(column => test(names[column])).ToArray()).FirstOrDefault(columns => columns.Length > 0, []);
    }

    /// <summary>The same table with its header taken for data, and with any rows above it whose values are empty.</summary>
    public Table WithoutHeader()
    {
        int first = HeaderRow;
        while (first > 0 && Sheet[first - 1, 0] is [>= '0' and <= '9', ..] above && above.Length == Sheet[HeaderRow, 0].Length)
        {
            first--;
        }

        return new(Sheet, first - 1) { HasHeader = false };
    }

    public StudyException NoRows() => Origin.Refuse($"there are no rows of data under this header");

    public int? FindColumn(string name) => Matches(Names, name) switch
    {
        [] => null,
        [var column] => column,
        var columns => throw Origin.Refuse($"{columns.Length} columns are called {Suggestion.Quote(name)}: rename all but one"),
    };

    public int Column(string name) =>
        FindColumn(name) ?? throw (!HasHeader
            ? Origin.Refuse($"there is no column {Suggestion.Quote(name)}: the file has no header, so give the column's number, from 1 to {Names.Count}")
            : Origin.Refuse($"there is no column {Suggestion.Quote(name)}; {Suggestion.Hint(name, Names.Where(known => known != "").Select(known => InputFile.Readable(known, Origin)))}"));

    /// <summary>A row that is wider than the header has shifted cells, most often through a decimal comma.</summary>
    public void CheckWidth(int row)
    {
        if (Sheet.Delimiter is not null && Sheet.Width(row) > Names.Count)
        {
            throw Sheet.OriginOf(row).Refuse($"this row has {Sheet.Width(row)} cells, but the header has {Names.Count}: put quotes around any cell that holds the delimiter");
        }

        if (Sheet.IsAligned && Sheet.Width(row) < Names.Count)
        {
            throw Sheet.OriginOf(row).Refuse(
                $"this row has {Sheet.Width(row)} of {Names.Count} cells, and runs of tabs do not tell which is missing: write - in its place");
        }
    }

    /// <summary>A sum under the rows would pass for one more participant or hour.</summary>
    public void CheckNotTotal(int row, int column)
    {
        if (row == Sheet.Rows - 1 && row > HeaderRow + 1 && Simplify(Sheet[row, column].ToString()) is "total" or "totals" or "sum" or "summe" or "gesamt")
        {
            throw Sheet.OriginOf(row).Refuse($"this last row looks like a sum of the others: remove it, or give it another name");
        }
    }

    public bool Equals(Table? other) => other is not null && Sheet == other.Sheet && HeaderRow == other.HeaderRow && HasHeader == other.HasHeader;

    public override int GetHashCode() => HashCode.Combine(Sheet, HeaderRow);

    private static (Table Table, int Score) Find(Sheet sheet, Func<string[], int> score, int enough)
    {
        // A title may repeat a column's name, but fills few of the columns; over a lone column the header is the later of the two.
        int searched = Math.Min(sheet.Rows, RowsSearched), widest = Enumerable.Range(0, searched).Max(sheet.Filled);
        var (header, best) = (0, (Score: -1, IsWide: false));
        for (int row = 0; row < searched && (best.CompareTo((enough, true)) < 0 || widest == 1); row++)
        {
            var rank = (Score: score(NamesIn(sheet, row)), IsWide: 2 * sheet.Filled(row) > widest);
            if (rank.CompareTo(best) > 0 || (widest == 1 && rank == best && rank.Score > 0 && row == header + 1 && !NumberReader.LooksLikeNumber(sheet[row, 0])))
            {
                (header, best) = (row, rank);
            }
        }

        return (new(sheet, header), best.Score);
    }

    private static string[] NamesIn(Sheet sheet, int row) => [.. Enumerable.Range(0, sheet.Width(row)).Select(column => sheet[row, column].ToString())];

    private bool HasNumber(int row) => Enumerable.Range(0, Sheet.Width(row)).Any(column => NumberReader.LooksLikeNumber(Sheet[row, column]));

    private bool RepeatsHeader(int row)
    {
        int column = 0;
        while (column < Names.Count && Sheet[row, column].SequenceEqual(Names[column]))
        {
            column++;
        }

        return column == Names.Count && Names.Any(name => name.Any(char.IsLetter));
    }

    [GeneratedRegex(@"[(\[]([^()\[\]]*)[)\]]\s*$")]
    private static partial Regex Unit();
}
