using Windfall.Inputs.Documents;

namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>The files that PyPSA's <c>export_to_csv_folder</c> writes.</summary>
internal sealed class PypsaFolder
{
    private readonly string _path;
    private readonly Dictionary<string, PypsaTable?> _tables = [];

    /// <summary>By table of series: its row for each snapshot.</summary>
    private readonly Dictionary<PypsaTable, int[]> _rows = [];

    public PypsaFolder(string path)
    {
        _path = path;
        if (Table("buses") is null)
        {
            throw new StudyException(path, File.Exists(path)
                ? "this is a file, but a folder is needed: write one with PyPSA's export_to_csv_folder"
                : "this is not a folder that PyPSA's export_to_csv_folder wrote: buses.csv was not found in it");
        }

        Snapshots = new(Table("snapshots"));
    }

    public Snapshots Snapshots { get; }

    /// <summary>The names of its CSV files, without the ending.</summary>
    public IEnumerable<string> Files =>
        Directory.EnumerateFiles(_path, "*.csv").Select(file => Path.GetFileNameWithoutExtension(file)).Order(StringComparer.Ordinal);

    /// <summary>Whether an optimisation has filled in the capacities that it chose.</summary>
    public bool IsSolved => (Table("network") is { Rows: [int row, ..] } network
            && network.Text(row, network.Column("_objective") ?? network.Column("objective")) != "")
        || ((string[])["generators", "storage_units", "links", "lines", "transformers"])
            .Any(kind => (Table(kind)?.Column("p_nom_opt") ?? Table(kind)?.Column("s_nom_opt")) is not null);

    public Origin OriginOf(string name) => Source.File(PathOf(name)).At(0);

    /// <summary>Those that are active, and with investment periods those that stand in the first.</summary>
    public List<Component> Components(string kind) => All(kind).FindAll(IsActive);

    public List<Component> All(string kind)
    {
        if (Table(kind) is not { } table)
        {
            return [];
        }

        List<Component> components = [.. table.Rows.Select(row => new Component(this, kind, table, row))];
        HashSet<string> names = [];
        if (components.Find(component => component.Name == "" || !names.Add(component.Name)) is { } odd)
        {
            throw odd.Origin.Refuse($"the name {Suggestion.Quote(odd.Name)} is empty, or that of an earlier row too");
        }

        return components;
    }

    public bool IsActive(Component component)
    {
        double built = component.Number("build_year", 0);
        bool stands = Snapshots.Periods is not [double year, ..]
            || (built <= year && year < built + component.Number("lifetime", double.PositiveInfinity));
        return stands && component.Flag("active", unless: true);
    }

    public bool HasSeries(string kind, string attribute) => Table($"{kind}-{attribute}") is not null;

    /// <returns>Null if the component has no such series.</returns>
    public BySnapshot? Series(string kind, string attribute, string name, bool mayHaveGaps)
    {
        if (Table($"{kind}-{attribute}") is not { } table || table.Column(name) is not (> 0 and int column))
        {
            return null;
        }

        if (!_rows.TryGetValue(table, out int[]? rows))
        {
            _rows[table] = rows = Snapshots.RowsIn(table);
        }

        double ValueIn(int row) => table.Number(row, column) is var value && (mayHaveGaps || double.IsFinite(value))
            ? value
            : throw table.OriginOf(row).Refuse($"{Suggestion.Quote(name)} has no finite value");

        return new(Array.ConvertAll(rows, ValueIn));
    }

    /// <summary>The columns that name no component, in those series of a kind that have been read.</summary>
    public IEnumerable<string> UnclaimedSeries(string kind)
    {
        var names = All(kind).Select(component => component.Name).ToHashSet();
        return _tables.Where(file => file.Key.StartsWith($"{kind}-", StringComparison.Ordinal))
            .SelectMany(file => (file.Value?.Names ?? []).Skip(1)
                .Where(name => name != "" && !names.Contains(name))
                .Select(name => $"{name} in {file.Key}.csv"));
    }

    private string PathOf(string name) => Path.Join(_path, $"{name}.csv");

    private PypsaTable? Table(string name)
    {
        if (!_tables.TryGetValue(name, out var table))
        {
            _tables[name] = table = File.Exists(PathOf(name)) ? new(PathOf(name)) : null;
        }

        return table;
    }
}
