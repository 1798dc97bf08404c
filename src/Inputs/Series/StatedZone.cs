namespace Windfall.Inputs.Series;

/// <summary>The zone of a series' times, from its <c>timezone</c> and from what its headers, cells and titles say.</summary>
internal sealed class StatedZone
{
    private const string Britain = "Europe/London";

    private static readonly string[] WordsOfTime = ["time", "times", "timestamps", "timezone", "tz", "hours", "zeitzone", "zeiten"];

    private readonly TimeColumns _columns;
    private readonly TimeZoneInfo? _given;
    private readonly Dictionary<string, TimeZoneInfo?> _known = [];
    private readonly string? _header;
    private readonly bool _columnVaries;

    public StatedZone(TimeColumns columns, IReadOnlyList<(int Row, TimeText Time)> texts, TimeZoneInfo? given)
    {
        (_columns, _given) = (columns, given);
        _header = columns.ZoneName;
        _columnVaries = texts.Select(text => CellOf(text.Row)).Distinct().Skip(1).Any();
        string? stated = _header ?? (_columnVaries ? null : CellOf(texts[0].Row)) ?? texts.Select(text => text.Time.ZoneName).FirstOrDefault(name => name is not null);
        if (stated is null && columns.Zone is null)
        {
            stated = _header = InNotes();
        }

        bool isBritish = (given, stated) is (null, null) && columns is { Zone: null, Period: not null } && HeaderWords.IsBritishPeriod(columns.Header)
            && texts[0].Time.Offset is null;
        Clock = given ?? ((isBritish ? Britain : stated ?? InNotes()) is { } name ? Find(name, texts[0].Row) : null);
        Description = _columnVaries && _header is null ? $"as in the column {Suggestion.Quote(columns.Table.Names[columns.Zone!.Value])}"
            : texts.All(text => text.Time.Offset is not null) ? "as in each cell"
            : stated is not null && TimeZones.IsOffset(stated) ? stated
            : isBritish ? $"{Britain} (that of settlement periods)"
            : Clock?.Id ?? "UTC (assumed)";
    }

    /// <summary>The zone whose clock the series goes by; null if nothing names one.</summary>
    public TimeZoneInfo? Clock { get; }

    public string Description { get; }

    /// <summary>The zone that a row is written in. UTC or an offset leaves no doubt, so <c>timezone</c> overrules only a name such as CET.</summary>
    public TimeZoneInfo? Of(int row, TimeText time)
    {
        // A zone column beside times that are headed UTC describes some other column.
        string? cell = _header is not null && TimeZones.IsOffset(_header) ? null : CellOf(row);
        if (cell is not null && _columnVaries)
        {
            return Fixed(cell) ?? _given ?? Find(cell, row);
        }

        string? name = cell ?? _header ?? time.ZoneName;
        return name is null ? Clock : TimeZones.IsOffset(name) ? Find(name, row) : _given ?? Find(name, row);
    }

    private string? CellOf(int row) => _columns.Zone is { } column && _columns.Table.Sheet[row, column] is [var first, ..] cell ? $"{(char.IsAsciiDigit(first) ? "+" : "")}{cell}" : null;

    /// <summary>In a column that changes from CET to CEST, each name is one offset.</summary>
    private TimeZoneInfo? Fixed(string name) => Known($"={name}", () => TimeZones.OffsetOf(name) is { } offset ? TimeZones.Fixed(name, offset) : null);

    private TimeZoneInfo Find(string name, int row) => Known(name, () => TimeZones.Find(name)) ?? throw _columns.Table.Sheet.OriginOf(row).Refuse(
        $"{Suggestion.Quote(name)} is not a time zone that Windfall knows: give the series one, such as timezone: Europe/Berlin");

    private TimeZoneInfo? Known(string name, Func<TimeZoneInfo?> find) => _known.TryGetValue(name, out var zone) ? zone : _known[name] = find();

    /// <summary>A title such as "All times are in CET", or a zone in the row of units. A title with a time in it only dates the download.</summary>
    private string? InNotes()
    {
        var (table, sheet) = (_columns.Table, _columns.Table.Sheet);
        var titles = table.Notes.General.Where(title => HeaderWords.Of(title).Split(' ').Intersect(WordsOfTime).Any());
        string underHeader = sheet[table.HeaderRow + 1, _columns.Date[0]].ToString();
        return titles.Append(underHeader).Select(ZoneWithoutDateIn).FirstOrDefault(name => name is not null);
    }

    private static string? ZoneWithoutDateIn(string note) =>
        TimeZones.NamedIn(note) is { } name && !note.Replace(name, "", StringComparison.Ordinal).Any(char.IsAsciiDigit) ? name : null;
}
