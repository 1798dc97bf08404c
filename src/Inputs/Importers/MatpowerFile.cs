using System.Globalization;
using System.Text.RegularExpressions;
using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Importers;

/// <summary>A row of one of a case's matrices. Its cells are read on demand, as unused ones may hold expressions.</summary>
internal sealed record MatrixRow(string Matrix, Origin Origin, IReadOnlyList<string> Cells)
{
    /// <param name="column">Counted from 1, as in MATPOWER's manual.</param>
    public double this[int column] => Unbounded(column) is var value && Math.Abs(value) <= Limits.Magnitude ? value
        : throw Origin.Refuse($"{Matrix}: column {column} is {value}, beyond the limit of {Limits.Magnitude:N0}");

    /// <summary>A limit, which may be infinite.</summary>
    public double Unbounded(int column)
    {
        string text = column <= Cells.Count ? Cells[column - 1] : throw Origin.Refuse($"{Matrix}: this row has {Cells.Count} columns, but needs at least {column}");
        return double.TryParse(text.Replace("Inf", "Infinity", StringComparison.OrdinalIgnoreCase), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && !double.IsNaN(value)
            ? value : throw Origin.Refuse($"{Matrix}: {Suggestion.Quote(text)} in column {column} is not a number");
    }

    public string Bus(int column) => Cell.Format(this[column]);
}

/// <summary>The fields of a MATPOWER case file. It reads data, and refuses code that would change the data.</summary>
internal sealed partial class MatpowerFile
{
    private const int MostStatementsInLine = 100;

    private static readonly string[] CoreFields = ["bus", "gen", "branch", "gencost", "baseMVA"];

    private readonly HashSet<string> _results = ["mpc"];
    private readonly Source _source;
    private readonly OrderedDictionary<string, List<MatrixRow>> _fields = [];

    public MatpowerFile(string path)
    {
        _source = Source.File(path);
        using var lines = CodeLines(InputFile.ReadText(path, InputLimits.DataBytes)).GetEnumerator();
        while (lines.MoveNext())
        {
            string rest = lines.Current.Code;
            for (int statements = 0; rest != ""; statements++)
            {
                rest = statements < MostStatementsInLine ? ReadStatement(rest, lines).Trim(' ', '\t', ';', ',')
                    : throw _source.At(lines.Current.Line).Refuse($"this line has too many statements: the limit is {MostStatementsInLine}");
            }
        }
    }

    public IEnumerable<string> OtherFields => _fields.Keys.Except(CoreFields);

    public IReadOnlyList<MatrixRow> Optional(string name) => _fields.GetValueOrDefault(name) ?? [];

    public IReadOnlyList<MatrixRow> Required(string name)
    {
        var rows = _fields.GetValueOrDefault(name) ?? throw _source.At(1).Refuse($"this is not a MATPOWER case: it has no mpc.{name}");
        int width = rows.CountBy(row => row.Cells.Count).DefaultIfEmpty().MaxBy(group => group.Value).Key;
        return rows.Find(row => row.Cells.Count != width) is { } odd ? throw odd.Origin.Refuse($"{odd.Matrix}: this row has {odd.Cells.Count} columns, but the others have {width}") : rows;
    }

    /// <summary>Lines without their comments, joined where they end in three dots.</summary>
    private static IEnumerable<(int Line, string Code)> CodeLines(string text)
    {
        List<string> parts = [];
        int commentDepth = 0;
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            commentDepth = Math.Max(0, commentDepth + (line.Trim() switch { "%{" => 1, "%}" => -1, _ => 0 }));
            var end = commentDepth > 0 ? null : TextOrEnd().Matches(line).FirstOrDefault(match => match.Value[0] is not ('\'' or '"'));
            parts.Add(commentDepth > 0 ? "" : line[..(end?.Index ?? line.Length)]);
            if (end?.Value != "...")
            {
                yield return (index + 2 - parts.Count, string.Join(' ', parts).Trim());
                parts.Clear();
            }
        }
    }

    /// <returns>What follows the statement on its last line.</returns>
    private string ReadStatement(string code, IEnumerator<(int Line, string Code)> lines)
    {
        var origin = _source.At(lines.Current.Line);
        if (Declaration().Match(code) is { Success: true } declaration)
        {
            // The first format returned each matrix by itself, and those are assigned whole.
            _results.UnionWith(declaration.Groups["result"].Captures is [var result] ? [result.Value] : []);
            return code[declaration.Length..];
        }

        string bare = Text().Replace(code, "''");
        if (Targets().Matches(bare).SelectMany(match => match.Groups["name"].Captures).Any(target => _results.Contains(target.Value)) || RunsCode().IsMatch(bare))
        {
            throw Computes(origin);
        }

        if (Assignment().Match(code) is not { Success: true } assignment)
        {
            return Change().IsMatch(bare) ? throw Computes(origin) : code.Split(';', 2).ElementAtOrDefault(1) ?? "";
        }

        string name = assignment.Groups["name"].Value, value = code[assignment.Length..];
        if (value is not ['[' or '{', ..])
        {
            string[] halves = value.Split(';', 2);
            _fields[name] = name is "bus" or "gen" or "branch" or "gencost" ? throw Computes(origin) : [new($"mpc.{name}", origin, [halves[0].Trim()])];
            return halves.ElementAtOrDefault(1) ?? "";
        }

        _fields[name] = [];
        for (value = value[1..]; ; value = lines.Current.Code)
        {
            if (ReadRows(name, value, _source.At(lines.Current.Line)) is { } rest)
            {
                return rest.Trim() is [not (';' or ','), ..] && CoreFields.Contains(name) ? throw Computes(origin) : rest;
            }

            if (!lines.MoveNext() || Assignment().IsMatch(lines.Current.Code))
            {
                throw origin.Refuse($"mpc.{name} starts here but is never closed: is the file cut short?");
            }
        }
    }

    /// <returns>What follows the closing bracket, or null if the matrix goes on.</returns>
    private string? ReadRows(string name, string code, Origin origin)
    {
        List<string> cells = [];
        foreach (Match token in Token().Matches(code + ";"))
        {
            if (token.Value is not (";" or "]" or "}"))
            {
                cells.Add(token.Value);
                continue;
            }

            _fields[name].AddRange(cells.Count > 0 ? [new($"mpc.{name}", origin, cells)] : []);
            cells = [];
            if (token.Value != ";")
            {
                return code[(token.Index + 1)..];
            }
        }

        return null;
    }

    private static StudyException Computes(Origin origin) =>
        origin.Refuse($"this line computes data, and Windfall runs no MATLAB code: write the case out with MATPOWER's savecase and import that file");

    [GeneratedRegex("""(?<![\w\])}])'[^']*'|"[^"]*"|[%#]|\.\.\.""")]
    private static partial Regex TextOrEnd();

    [GeneratedRegex(@"^(?:\w+\.)?(?<name>[A-Za-z][\w.]*)\s*=\s*")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"^function\s+(?:\[?(?>[\s,]*(?<result>\w+))*\s*\]?\s*=\s*)?\w+(?:\s*\([^()]*\))?")]
    private static partial Regex Declaration();

    [GeneratedRegex("""(?<![\w\])}])'[^']*'|"[^"]*["]""")]
    private static partial Regex Text();

    // Whole variables that a line assigns, other than an empty struct.
    [GeneratedRegex(@"(?<![\w.])(?<name>\w+)\s*=(?!=|\s*(?:struct\s*(?:\(\s*\))?|\[\s*\])\s*(?:;|$))|\[(?>[\s,~]*(?<name>[\w.]+)){1,50}[\s,~]*\]\s*=(?!=)")]
    private static partial Regex Targets();

    // Branches, loops and other scripts decide what the data are.
    [GeneratedRegex(@"^(?:(?:if|for|while|switch|eval|run|load)\b(?!\s*=)|(?!(?:end|endfunction|return|define_constants|clc|clear)\b)[A-Za-z]\w*\s*(?:;|$))")]
    private static partial Regex RunsCode();

    [GeneratedRegex(@"(?<![\w.])(?:\w+\.)?(?:bus|gen|branch|gencost)\b(?:\s*\([^=;]{0,200}\)\s*[-+*/]?|\s*[-+*/]|[^=;\[\]]{0,200}\]\s*)=(?!=)")]
    private static partial Regex Change();

    [GeneratedRegex("""'(?:[^']|'')*'|"[^"]*"|[;\]}]|[^\s,;\]}]+""")]
    private static partial Regex Token();
}
