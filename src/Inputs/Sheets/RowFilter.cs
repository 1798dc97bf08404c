using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Sheets;

/// <summary>Applies <c>where</c> to the rows of a table or series.</summary>
internal static class RowFilter
{
    public static List<int> Keep(Table table, List<int> rows, IReadOnlyDictionary<string, string> where)
    {
        foreach (var (name, wanted) in where)
        {
            int column = table.Column(name);
            var isWanted = rows.Select(row => table.Sheet[row, column].ToString()).Distinct().Where(cell => IsSame(cell, wanted)).ToHashSet(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
            var kept = rows.FindAll(row => isWanted.Contains(table.Sheet[row, column]));
            rows = kept.Count > 0 ? kept : throw table.Origin.Refuse(
                $"where: no row has {Suggestion.Quote(wanted)} in the column {Suggestion.Quote(name)}; {Suggestion.Hint(wanted, rows.Select(row => InputFile.Readable(table.Sheet[row, column].ToString(), table.Sheet.OriginOf(row))).Distinct())}");
        }

        return rows;
    }

    /// <summary>Programs write the whole numbers of a column with gaps as 1.0.</summary>
    private static bool IsSame(string cell, string wanted) =>
        Table.Composed(cell).Equals(Table.Composed(wanted), StringComparison.OrdinalIgnoreCase) || cell == $"{wanted}.0";
}
