using System.Globalization;
using Windfall.Inputs.Documents;
using Windfall.Inputs.Series;
using Windfall.Inputs.Sheets;
using static Windfall.Inputs.Keys.Shapes;

namespace Windfall.Inputs.Keys;

/// <summary>The keys that say where a table or series lies, and that settle what its file leaves open.</summary>
internal static class FileKeys
{
    private static readonly RecordShape<SheetFile> File = new(new SheetFile())
    {
        { "file", Text, (file, path) => file with { Path = path }, "A CSV or xlsx file, relative to the file that names it.", true },
        { "sheet", Text, (file, name) => file with { Sheet = name }, "The sheet of a workbook. Default: the only one that has the columns." },
        {
            "encoding", Parsed(InputFile.FindEncoding, "an encoding such as utf-8 or windows-1250"), (file, encoding) => file with { Encoding = encoding },
            "The encoding of a CSV file without a byte-order mark. Default: UTF-8 or UTF-16 if it fits, else windows-1252."
        },
        {
            "delimiter", Choice(("comma", ','), ("semicolon", ';'), ("tab", '\t'), ("pipe", '|'), (",", ','), (";", ';'), ("|", '|')),
            (file, mark) => file with { Delimiter = mark }, "What separates the cells of a CSV file. Default: detected."
        },
        {
            "decimal", Choice(("point", '.'), ("comma", ','), (".", '.'), (",", ',')), (file, mark) => file with { DecimalMark = mark },
            "The decimal mark. Default: detected; needed only if every number reads both ways, like 1.234."
        },
    };

    public static RecordShape<SeriesSource> Series { get; } = new(new SeriesSource())
    {
        { File, series => series.File, (series, file) => series with { File = file } },
        { "column", Text, (series, name) => series with { Column = name }, "The column of values, by number in a file without a header. Default: the only one that is not a time." },
        { "scale", Number, (series, scale) => series with { Scale = scale }, "A factor on every value, in place of the unit that the file states. Default: from that unit, else 1." },
        {
            "time", new EitherShape<IReadOnlyList<string>>(node => node is ListNode, new ListShape<string>(Text, ""), Text.As(IReadOnlyList<string> (name) => [name])),
            (series, names) => series with { Time = names }, "The column of times, or [date column, hour column], or none to read row by row. Default: detected."
        },
        {
            "stamps", Choice(("start", Stamps.Start), ("end", Stamps.End)), (series, stamps) => series with { Stamps = stamps },
            "Whether a time marks the start or the end of its period. Default: as the file says, else start."
        },
        {
            "minutes", new ScalarShape<int>(TryMinutes, _ => "a number of minutes that divides an hour, such as 60, 30, 15 or 5", () => OfType("integer")),
            (series, minutes) => series with { Minutes = minutes }, "The length of numbered periods, or of rows without times. Default: from how many periods a day has."
        },
        { "header", Flag, (series, has) => series with { HasHeader = has }, "Whether the file has a header. Without one, columns are numbered from 1. Default: detected." },
        { "where", new DictionaryShape<string>(Text), (series, where) => series with { Where = where }, "Keeps the rows with these values in these columns." },
        {
            "timezone", Parsed(TimeZones.Find, "a time zone such as Europe/Berlin, UTC or +01:00"), (series, zone) => series with { Zone = zone },
            "The zone of times without an offset. Default: as the file says, else UTC."
        },
        {
            "date_order", Choice(("day-first", DateOrder.DayFirst), ("month-first", DateOrder.MonthFirst), ("year-first", DateOrder.YearFirst)),
            (series, order) => series with { DateOrder = order }, "How to read dates like 01/02/2025. Default: detected."
        },
        { "fill", Choice(("none", false), ("interpolate", true)), (series, fill) => series with { Interpolate = fill }, "What to do with missing values. Default none: refuse them." },
    };

    public static RecordShape<TableSource> Table { get; } = new(new TableSource())
    {
        { File, table => table.File, (table, file) => table with { File = file } },
        { "columns", new DictionaryShape<string>(Text), (table, columns) => table with { Columns = columns }, "Key: the name of its column, where the two differ." },
        { "where", new DictionaryShape<string>(Text), (table, where) => table with { Where = where }, "Keeps the rows with these values in these columns." },
        { "ignore", new ListShape<string>(Text, ""), (table, names) => table with { Ignored = names }, "Columns that are not keys of the study." },
        {
            "defaults", new DictionaryShape<Node>(new NodeShape(() => [])), (table, defaults) => table with { Defaults = defaults },
            "Values for the rows that lack them. A series without a column takes the one named like the row's id."
        },
    };

    private static bool TryMinutes(string text, out int minutes) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out minutes) && minutes > 0 && 60 % minutes == 0;
}
