using Windfall.Inputs.Documents;
using Windfall.Inputs.Series;
using Windfall.Inputs.Sheets;

namespace Windfall.Inputs.Importers;

/// <summary>A row of one of the data set's tables, read by the names of its columns.</summary>
internal sealed record SourceRow(Table Table, NumberReader Numbers, int Row)
{
    public Origin Origin => Table.Sheet.OriginOf(Row);

    public string this[string column] => Table.Sheet[Row, Table.Column(column)].ToString();

    public double Number(string column) => Numbers.Read(Row, Table.Column(column)) is var value && value is >= 0 and <= Limits.Magnitude ? value
        : throw Origin.Refuse($"{column} must lie between 0 and {Limits.Magnitude:N0}, but is {value}");

    /// <summary>A longitude or latitude.</summary>
    public double Degrees(string column) => Numbers.Read(Row, Table.Column(column)) is var value && Math.Abs(value) <= 360
        ? value
        : throw Origin.Refuse($"{column} must lie between -360 and 360, but is {value}");

    public bool Has(string column) => Table.FindColumn(column) is { } index && !NumberReader.IsMissing(Table.Sheet[Row, index]);
}

/// <summary>The tables and series of an RTS-GMLC folder.</summary>
internal sealed class RtsGmlcData
{
    public const string DayAhead = "DAY_AHEAD", RealTime = "REAL_TIME";

    private readonly Source _folder;
    private readonly SheetCatalog _sheets = new();
    private readonly SeriesLayout _layout = new();
    private readonly SeriesReader _reader = new();
    private readonly List<SourceRow> _pointers;

    /// <param name="folder">The data set's root, its RTS_Data or its SourceData.</param>
    public RtsGmlcData(string folder)
    {
        string[] places = ["RTS_Data/SourceData", "SourceData", "."];
        string found = places.Select(place => Locate(folder, place)).FirstOrDefault(place => File.Exists(Locate(place, "gen.csv")))
            ?? throw new StudyException(folder, "this is not an RTS-GMLC folder: RTS_Data/SourceData/gen.csv was not found in it");
        _folder = new(folder, found);
        _pointers = Rows("timeseries_pointers.csv", "Data File");
    }

    /// <param name="knownColumn">Marks the header row.</param>
    public List<SourceRow> Rows(string file, string knownColumn)
    {
        var table = _layout.Find(Open(file, _folder.At(0)), new() { Column = knownColumn, HasHeader = true }, _folder.At(0));
        var numbers = new NumberReader(table, [.. Enumerable.Range(0, table.Names.Count)], null);
        table.Rows.ToList().ForEach(table.CheckWidth);
        return [.. table.Rows.Select(row => new SourceRow(table, numbers, row))];
    }

    /// <summary>The series that the pointers give for an object, if any.</summary>
    /// <param name="column">Its column, if that is not named like the object.</param>
    public HourlySeries? Series(string simulation, string name, string parameter, string? column = null)
    {
        if (_pointers.Find(row => row["Object"] == name && row["Simulation"] == simulation && row["Parameter"] == parameter) is not { } pointer)
        {
            return null;
        }

        // Some reserve files have a row for each day and a column for each hour.
        SeriesSource source = new() { Column = column ?? name, Scale = 1, Minutes = simulation == DayAhead ? 60 : null };
        return _reader.Read(_layout.Find(Open(pointer["Data File"], pointer.Origin), source, pointer.Origin), source);
    }

    /// <summary>The pointers were written on Windows, and differ from the folders in letter case.</summary>
    private static string Locate(string folder, string relative) => relative.Split('/', '\\').Aggregate(folder, (path, name) =>
        Path.Exists(Path.Join(path, name)) || !Directory.Exists(path) ? Path.Join(path, name)
            : Directory.EnumerateFileSystemEntries(path).Order(StringComparer.Ordinal)
                .FirstOrDefault(entry => Path.GetFileName(entry).Equals(name, StringComparison.OrdinalIgnoreCase), Path.Join(path, name)));

    private IReadOnlyList<Sheet> Open(string file, Origin named) => _sheets.Open(new() { Path = Path.GetFullPath(Locate(_folder.Folder, file)) }, named);
}
