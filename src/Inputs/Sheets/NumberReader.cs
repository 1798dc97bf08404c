using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace Windfall.Inputs.Sheets;

/// <summary>
/// Reads the numbers of a table, with either decimal mark and any grouping of thousands. A number that reads both ways,
/// like 1.234, follows the others in its column, else those in the other columns, and is refused if they do not tell.
/// </summary>
/// <param name="columns">The columns that hold numbers.</param>
/// <param name="declared">The decimal mark, if the study gives it.</param>
internal sealed class NumberReader(Table table, IReadOnlyList<int> columns, char? declared)
{
    private const int LongestNumber = 64;
    private const NumberStyles PlainNumber = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
    private const string Dressing = "€$£ \u00A0\u202F";

    private static readonly SearchValues<char> Spacers = SearchValues.Create(" '’_\u00A0\u202F\u2009");

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> MissingMarks =
        new HashSet<string>(
            ["", "-", "--", "–", "—", ".", "..", "...", "…", ":", "n/e", "n/a", "n.a.", "na", "nd", "n/d", "n.d.", "null", "none"],
            StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly Dictionary<int, Marks> _marks = [];

    [Flags]
    private enum Marks
    {
        None = 0,
        Point = 1,
        Comma = 2,
    }

    /// <summary>Whether a cell says that it has no value.</summary>
    public static bool IsBlank(ReadOnlySpan<char> cell) => MissingMarks.Contains(cell);

    /// <summary>Whether a cell is blank, or holds what programs write for a value that they lack.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell is not [>= '0' and <= '9', ..] && (IsBlank(cell) || cell is "#N/A" || cell.Equals("NaN", StringComparison.OrdinalIgnoreCase));

    public static bool LooksLikeNumber(ReadOnlySpan<char> cell) => TryReadShort(cell, out _) || Parse(cell, '.') is not null || Parse(cell, ',') is not null;

    /// <summary>A column's numbers, with NaN for those that are missing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ReadAll(ReadOnlySpan<int> rows, int column)
    {
        double[] values = new double[rows.Length];
        for (int index = 0; index < rows.Length; index++)
        {
            var cell = table.Sheet[rows[index], column];
            values[index] = declared != ',' && TryReadShort(cell, out double value) ? value : IsMissing(cell) ? double.NaN : Read(rows[index], column);
        }

        return values;
    }

    public double Read(int row, int column)
    {
        var cell = table.Sheet[row, column];
        char? given = table.Sheet.IsNumber(row, column) ? '.' : declared;
        if (given != ',' && cell is not [.., '.', _, _, _] && double.TryParse(cell, PlainNumber, CultureInfo.InvariantCulture, out double plain) && double.IsFinite(plain))
        {
            return plain + 0.0;
        }

        double? withPoint = given == ',' ? null : Parse(cell, '.');
        double? withComma = given == '.' || (withPoint is not null && !cell.ContainsAny('.', ',')) ? null : Parse(cell, ',');
        if (withPoint is null || withComma is null || withPoint == withComma)
        {
            return withPoint ?? withComma ?? throw Refuse(row, column, $"is not a finite number{(declared is null ? "" : $" with the decimal mark '{declared}'")}");
        }

        return Decide(column, cell.Contains('.')) switch
        {
            Marks.Point => withPoint.Value,
            Marks.Comma => withComma.Value,
            _ => throw Refuse(row, column, $"is ambiguous: it may be {withPoint} or {withComma}. Say which with {{file: …, decimal: point}} or decimal: comma"),
        };
    }

    /// <summary>Digits with a point that cannot group thousands. Up to 15 of them are exact, and so is one division by a power of ten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryReadShort(ReadOnlySpan<char> cell, out double value)
    {
        (double digits, double scale, value) = (0, 0, 0);
        foreach (char letter in cell)
        {
            if (char.IsAsciiDigit(letter))
            {
                (digits, scale) = (10 * digits + (letter - '0'), 10 * scale);
            }
            else if (letter != '.' || scale++ > 0)
            {
                return false;
            }
        }

        value = scale == 0 ? digits : digits / scale;
        return cell.Length is > 0 and <= 15 && scale is not (1 or 1000);
    }

    private static double? Parse(ReadOnlySpan<char> cell, char mark)
    {
        double factor = 1;
        cell = cell.Trim(Dressing);
        if (cell is ['(', .., ')'] or [not '-', .., '-'])
        {
            factor = -1;
            cell = cell[(cell[0] == '(' && cell[^1] == ')' ? 1 : 0)..^1].Trim(Dressing);
        }
        else if (cell is ['-' or '−' or '–' or '+', .. var unsigned])
        {
            factor = cell[0] == '+' ? 1 : -1;
            cell = unsigned.Trim(Dressing);
        }

        bool percent = cell.EndsWith('%');
        cell = percent ? cell[..^1].Trim(Dressing) : cell;
        Span<char> plain = stackalloc char[LongestNumber];
        int length = cell.Length <= LongestNumber ? Ungroup(cell, mark, plain) : 0;
        return double.TryParse(plain[..length], NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? factor * value / (percent ? 100 : 1) + 0.0
            : null;
    }

    /// <summary>Copies a number with a decimal point and without its thousands separators.</summary>
    /// <returns>Its length, or 0 if the separators do not group thousands.</returns>
    private static int Ungroup(ReadOnlySpan<char> cell, char mark, Span<char> plain)
    {
        char other = mark == '.' ? ',' : '.';
        int whole = cell.IndexOfAny(mark, 'e', 'E') is var end and >= 0 ? end : cell.Length, length = 0;
        bool grouped = cell[..whole].Contains(other) || cell[..whole].ContainsAny(Spacers);
        for (int index = 0; index < cell.Length; index++)
        {
            bool separates = cell[index] == other || Spacers.Contains(cell[index]);
            bool expected = grouped && index < whole && (whole - index) % 4 == 0;
            if (separates != expected || (grouped && index == 0 && !char.IsBetween(cell[0], '1', '9')))
            {
                return 0;
            }

            if (!separates)
            {
                plain[length++] = cell[index] == mark ? '.' : cell[index];
            }
        }

        return length;
    }

    private Marks Decide(int column, bool hasPoint)
    {
        var marks = MarksIn(column);
        if (marks == Marks.None && !_marks.TryGetValue(-1, out marks))
        {
            _marks[-1] = marks = columns.Aggregate(Marks.None, (all, other) => all | MarksIn(other));
        }

        // Where commas separate cells, programs write a decimal point.
        return marks == Marks.None && hasPoint && table.Sheet.Delimiter == ',' ? Marks.Point : marks;
    }

    private Marks MarksIn(int column)
    {
        if (!_marks.TryGetValue(column, out var marks))
        {
            foreach (int row in table.Rows.Where(row => !table.Sheet.IsNumber(row, column) && table.Sheet[row, column].ContainsAny('.', ',')))
            {
                bool point = Parse(table.Sheet[row, column], '.') is not null, comma = Parse(table.Sheet[row, column], ',') is not null;
                marks |= point == comma ? Marks.None : point ? Marks.Point : Marks.Comma;
            }

            _marks[column] = marks = marks == Marks.None ? MarkBesideGroups(column) : marks;
        }

        return marks;
    }

    /// <summary>No format writes 1.050 with a last zero and 987 with no decimals, unless that point groups thousands.</summary>
    private Marks MarkBesideGroups(int column)
    {
        var (hundreds, marks) = (false, Marks.None);
        foreach (int row in table.Rows.Where(row => !table.Sheet.IsNumber(row, column)))
        {
            var cell = table.Sheet[row, column];
            hundreds |= cell.Length == 3 && !cell.ContainsAnyExceptInRange('0', '9');
            marks |= cell is [_, ',', _, _, '0'] ? Marks.Point : cell is [_, '.', _, _, '0'] && table.Sheet.Delimiter != ',' ? Marks.Comma : Marks.None;
        }

        return hundreds ? marks : Marks.None;
    }

    private StudyException Refuse(int row, int column, FormattableString cause) =>
        table.Sheet.OriginOf(row).Refuse($"{Suggestion.Quote(table.Sheet[row, column])} in the column {Suggestion.Quote(table.Names[column])} {cause}");
}
