using Windfall.Inputs.Documents;
using Windfall.Inputs.Sheets;

namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>One file of a PyPSA folder. Its names are matched exactly, since those of components are the user's own text.</summary>
internal sealed class PypsaTable
{
    private readonly Table _table;
    private readonly NumberReader _numbers;
    private readonly Dictionary<string, int> _columns = [];

    public PypsaTable(string path)
    {
        _table = new(Open(path), HeaderRow: 0);
        _numbers = new(_table, [.. Enumerable.Range(0, _table.Names.Count)], _table.Sheet.Delimiter == ',' ? '.' : null);
        foreach (var (column, name) in _table.Names.Index().Where(column => column.Item != ""))
        {
            if (!_columns.TryAdd(name, column))
            {
                throw Origin.Refuse($"two columns are called {Suggestion.Quote(name)}");
            }
        }

        Rows = [.. Enumerable.Range(1, _table.Sheet.Rows - 1)];
        Array.ForEach(Rows, _table.CheckWidth);
    }

    public int[] Rows { get; }

    public IReadOnlyList<string> Names => _table.Names;

    public Origin Origin => _table.Origin;

    public Origin OriginOf(int row) => _table.Sheet.OriginOf(row);

    public int? Column(string name) => _columns.TryGetValue(name, out int column) ? column : null;

    public string Text(int row, int? column) =>
        column is { } known ? InputFile.Readable(_table.Sheet[row, known].ToString(), OriginOf(row)) : "";

    /// <returns>NaN if there is no value.</returns>
    public double Number(int row, int? column)
    {
        if (column is not { } known || NumberReader.IsMissing(_table.Sheet[row, known]))
        {
            return double.NaN;
        }

        return _table.Sheet[row, known] switch
        {
            "inf" or "Inf" or "INF" => double.PositiveInfinity,
            "-inf" or "-Inf" or "-INF" => double.NegativeInfinity,
            _ => _numbers.Read(row, known),
        };
    }

    /// <summary>Cells of geometry are full of semicolons, so only the header tells that a spreadsheet changed the delimiter.</summary>
    private static Sheet Open(string path)
    {
        var named = Source.File(path).At(0);
        SheetFile file = new() { Path = Path.GetFileName(path) };
        var catalog = new SheetCatalog();
        string header = InputFile.ReadText(path, InputLimits.DataBytes).TrimStart('\r', '\n').Split('\n', 2)[0];
        char delimiter = ",;\t".MaxBy(mark => header.AsSpan().Count(mark));
        return catalog.Open(file with { Delimiter = header.StartsWith("sep=", StringComparison.Ordinal) ? null : delimiter }, named)[0];
    }
}
