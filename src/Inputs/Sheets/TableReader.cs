using System.Globalization;
using System.Text.RegularExpressions;
using Windfall.Inputs.Documents;
using Windfall.Inputs.Keys;
using Windfall.Inputs.Series;

namespace Windfall.Inputs.Sheets;

/// <summary>Turns the rows of a participant, contract or line table into mappings of keys.</summary>
internal sealed partial class TableReader(string name, TableSource source, Reading reading)
{
    private readonly KeyPath _path = KeyPath.Root[name];
    private readonly Dictionary<string, Key> _keys = StudyKeys.Tables[name].ToDictionary(key => Table.Simplify(key.Name));

    /// <returns>Null if the header has been refused.</returns>
    public ListNode? Read(IReadOnlyList<Sheet> sheets, Origin named)
    {
        var table = Table.Find(sheets, ScoreHeader, named, preferredSheet: name);
        if (ReadHeader(table, named) is not { } columns)
        {
            return null;
        }

        var rows = RowFilter.Keep(table, [.. table.Rows.Skip(HasUnitsRow(table, columns) ? 1 : 0)], source.Where);
        if (rows.Count > Limits.Lines)
        {
            throw table.Origin.Refuse($"too many rows: the limit is {Limits.Participants:N0} participants and {Limits.Lines:N0} lines");
        }

        var numbers = new NumberReader(table, [.. columns.Where(column => !column.IsText).Select(column => column.Index)], source.File.DecimalMark);
        return new(table.Origin, [.. rows.Select((row, index) => ReadRow(table, row, index + 1, columns, numbers))]);
    }

    private int ScoreHeader(string[] cells) => cells.Select((cell, index) => Identify(cell, index)?.Key).OfType<string>().Distinct().Count();

    private Column? Identify(string header, int index)
    {
        string? renamed = source.Columns.FirstOrDefault(pair => Table.Matches([header], pair.Value).Length > 0).Key;
        string simple = Table.Simplify(renamed ?? Table.SplitUnit(header).Name);
        if (_keys.TryGetValue(simple, out var key) && (renamed is not null || !source.Columns.ContainsKey(key.Name)))
        {
            return new(index, key.Name, key.Shape.IsText) { Word = key.Shape.Word };
        }

        return _keys.ContainsKey("steps") && StepColumn().Match(simple) is { Success: true } step
            ? new(index, StepKey(step.Groups["key"].Value), false, int.Parse(step.Groups["number"].Value, CultureInfo.InvariantCulture))
            : null;
    }

    private static string StepKey(string simple) => simple == "heatrate" ? "heat_rate" : simple;

    private List<Column>? ReadHeader(Table table, Origin named)
    {
        List<Column> columns = [];
        List<string> faults = [];
        foreach (var (key, header) in source.Columns)
        {
            if (Identify(header, table.Column(header)) is null)
            {
                throw named.Refuse($"{_path}.columns: unknown key {Suggestion.Quote(key)}; {Suggestion.Hint(key, _keys.Values.Select(known => known.Name))}");
            }
        }

        var ignored = source.Ignored.SelectMany(ignore => Table.Matches(table.Names, ignore))
            .Concat(source.Where.Keys.Select(table.Column).Where(index => Identify(table.Names[index], index) is null)).ToHashSet();
        foreach (var (index, header) in table.Names.Index().Where(column => !ignored.Contains(column.Index)).TakeWhile(_ => faults.Count < InputLimits.ReportedProblems))
        {
            var column = Identify(header, index);
            if (Fault(table, index, column, columns) is { } fault)
            {
                faults.Add(fault);
            }
            else if (column is not null)
            {
                columns.Add(column with { IsPercent = Table.SplitUnit(header).Unit == "%" });
            }
        }

        if (faults.Count == 0)
        {
            faults.AddRange(_keys.Values.Where(key => key.IsRequired && key.Name != "id" && !source.Defaults.ContainsKey(key.Name) && columns.All(column => column.Key != key.Name))
                .Select(key => $"the column '{key.Name}' is missing"));
        }

        faults.ForEach(fault => reading.Report(table.Origin, _path, fault));
        return faults.Count == 0 ? columns : null;
    }

    private string? Fault(Table table, int index, Column? column, List<Column> earlier)
    {
        string header = InputFile.Readable(table.Names[index], table.Origin), quoted = Suggestion.Quote(header);
        if (column is null)
        {
            // A first column without a name is the row number that pandas and R write.
            return header == "" && (index == 0 || table.Rows.All(row => table.Sheet[row, index].IsEmpty)) ? null
                : header == "" ? $"column {index + 1} has values but no name"
                : $"unknown column {quoted}; the nearest key is '{Suggestion.Nearest(Table.SplitUnit(header).Name, _keys.Values.Select(key => key.Name))}'. "
                    + $"To skip the column, write {{file: …, ignore: [{quoted}]}}; to map it to a key, columns: {{KEY: {quoted}}}";
        }

        return earlier.Exists(other => (other.Key, other.Step) == (column.Key, column.Step)) ? $"the column {quoted} comes twice"
            : ForeignUnit().IsMatch(Table.SplitUnit(header).Unit) ? $"the column {quoted} has another unit than Windfall, which counts MW and money per MWh"
            : NotedUnit(table, header, column) is { Factor: not 1 } noted
                ? $"a note above the header gives the column {quoted} in {noted.Name}, "
                    + "but Windfall counts MW and money per MWh: convert it, and correct the note"
            : null;
    }

    private static SeriesUnit? NotedUnit(Table table, string header, Column column)
    {
        bool isPrice = column.Key.EndsWith("price", StringComparison.Ordinal);
        bool isPower = column.Key is "capacity" or "quantity" or "forecast" or "power" or "energy";
        return (isPrice || isPower) && Table.SplitUnit(header).Unit == "" ? SeriesUnit.InNotes(table, header, isPrice) : null;
    }

    /// <summary>Whether the row under the header has no names and no digits, but only units, and those are Windfall's.</summary>
    private static bool HasUnitsRow(Table table, List<Column> columns) => table.HeaderRow + 1 is var row && row < table.Sheet.Rows && columns.TrueForAll(column =>
        table.Sheet[row, column.Index] is var cell && (column.IsText ? cell is "" or "-" : !cell.ContainsAnyInRange('0', '9') && !ForeignUnit().IsMatch(cell) && !cell.Contains('%')));

    private MapNode ReadRow(Table table, int row, int number, List<Column> columns, NumberReader numbers)
    {
        var origin = table.Sheet.OriginOf(row);
        table.CheckWidth(row);
        table.CheckNotTotal(row, columns.Find(column => column.Key == "id")?.Index ?? 0);
        List<(Column Column, Entry Entry)> cells = [];
        foreach (var column in columns)
        {
            string text = table.Sheet[row, column.Index].ToString();
            if (column.IsText ? text is not ("" or "-") : !NumberReader.IsBlank(text))
            {
                cells.Add((column, new(column.Key, origin, ReadCell(text, origin, column, () => numbers.Read(row, column.Index)))));
            }
        }

        var map = new MapNode(origin, cells.Where(cell => cell.Column.Step is null).Select(cell => cell.Entry));
        if (_keys.GetValueOrDefault("id") is { IsRequired: true } && !source.Defaults.ContainsKey("id") && !columns.Exists(column => column.Key == "id"))
        {
            map = map.With("id", new ScalarNode(origin, string.Create(CultureInfo.InvariantCulture, $"{name}{number}")));
        }

        Node[] steps = [.. cells.Where(cell => cell.Column.Step is not null).GroupBy(cell => cell.Column.Step, cell => cell.Entry).OrderBy(step => step.Key).Select(step => new MapNode(origin, step))];
        if (steps.Length > 0)
        {
            map = map["steps"] is null ? map.With("steps", new ListNode(origin, steps)) : throw origin.Refuse($"this row has steps both in one cell and in columns of their own");
        }

        return source.Defaults.Where(pair => map[pair.Key] is null).Aggregate(map, (all, pair) => all.With(pair.Key, ForRow(pair.Value, map)));
    }

    private Node ReadCell(string text, Origin origin, Column column, Func<double> number)
    {
        if (column.IsText || text.Equals(column.Word, StringComparison.OrdinalIgnoreCase))
        {
            // Spreadsheets and Windfall's importers put an apostrophe before text that would run as a formula.
            return new ScalarNode(origin, text is ['\'', '=' or '+' or '-' or '@', ..] ? text[1..] : InputFile.Readable(text, origin));
        }

        var node = reading.Problems.Try(() => text[0] is '{' or '['
            ? YamlReader.Read(text, origin, reading.Problems)
            : new ScalarNode(origin, (number() / (column.IsPercent && !text.EndsWith('%') ? 100 : 1)).ToString(CultureInfo.InvariantCulture)));
        if (node is null)
        {
            reading.Excuse(node = new ScalarNode(origin, "0"));
        }

        return node;
    }

    private static Node ForRow(Node value, MapNode row) =>
        value is MapNode series && series["column"] is null && row["id"] is { } id ? series.With("column", id) : value;

    [GeneratedRegex("^(?:step(?<number>[0-9]{1,4})(?<key>quantity|price|heatrate)|(?<key>quantity|price|heatrate)(?<number>[0-9]{1,4}))$")]
    private static partial Regex StepColumn();

    [GeneratedRegex(@"\b[kGT]?Wh?\b", RegexOptions.IgnoreCase)]
    private static partial Regex ForeignUnit();

    /// <param name="Step">The number of the offer step that it belongs to, if any.</param>
    private sealed record Column(int Index, string Key, bool IsText, int? Step = null, bool IsPercent = false, string? Word = null);
}
