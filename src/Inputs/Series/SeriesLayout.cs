using Windfall.Inputs.Documents;
using Windfall.Inputs.Sheets;

namespace Windfall.Inputs.Series;

/// <summary>Finds a series' table, with a row for each time, also in files that have no header or have their hours across the columns.</summary>
internal sealed class SeriesLayout
{
    private const int FewestHoursAcross = 3, FewestHoursInDay = 23;

    private readonly Dictionary<(Table, string?), Table?> _turned = [];
    private readonly Dictionary<Sheet, (Table Table, bool IsData, bool HasHoursAcross)> _tops = [];

    public Table Find(IReadOnlyList<Sheet> sheets, SeriesSource source, Origin named)
    {
        string[] wanted = [.. new[] { source.Column }.OfType<string>(), .. source.HasNoTimes ? [] : source.Time, .. source.Where.Keys];
        wanted = source.HasHeader == false ? [] : wanted;
        var table = Table.Find(sheets, cells => wanted.Count(name => Table.Matches(cells, name).Length > 0), named, enough: wanted.Length);
        if (source.HasHeader == false)
        {
            return table.WithoutHeader();
        }

        var (top, isData, hasHoursAcross) = TopOf(table.Sheet, named);
        if (source.HasHeader is null && top.HeaderRow <= table.HeaderRow && isData
            && !wanted.Any(name => !name.All(char.IsAsciiDigit) && Table.Matches(table.Names, name).Length > 0))
        {
            return top.WithoutHeader();
        }

        // Under hours across the columns, the wanted name labels a row of data.
        table = hasHoursAcross && table.Names.Count(cell => NumberReader.LooksLikeNumber(cell)) >= FewestHoursAcross && top.HeaderRow < table.HeaderRow ? top : table;
        if (source.Column is { } column && (Table.Matches(table.Names, column).Length > 0 || PeriodLabel.Parse(column) is not null))
        {
            return table;
        }

        if (!_turned.TryGetValue((table, source.Column), out var turned))
        {
            _turned[(table, source.Column)] = turned = Turn(table, source.Column);
        }

        return turned ?? table;
    }

    /// <summary>The sheet under its first wide row, and what that row is.</summary>
    private (Table Table, bool IsData, bool HasHoursAcross) TopOf(Sheet sheet, Origin named)
    {
        if (!_tops.TryGetValue(sheet, out var known))
        {
            var top = Table.Find([sheet], _ => 0, named, enough: 0);
            bool isData = IsData(top.Names) || (BeginsWithTime(sheet, top.HeaderRow) && BeginsWithTime(sheet, top.HeaderRow + 1));
            _tops[sheet] = known = (top, isData, HoursAcross(top.Names).Count > 0);
        }

        return known;
    }

    /// <summary>A first row whose value is faulty must be refused, and not pass for a header.</summary>
    private static bool BeginsWithTime(Sheet sheet, int row) => row < sheet.Rows && TimeText.Parse(sheet[row, 0]) is not null;

    /// <summary>No header has a date beside a value, or a year, a month and a day as its first cells.</summary>
    private static bool IsData(IReadOnlyList<string> cells) =>
        (cells.Any(cell => !NumberReader.LooksLikeNumber(cell) && TimeText.Parse(cell) is not null) && (NumberReader.LooksLikeNumber(cells[^1]) || NumberReader.IsMissing(cells[^1])) && HoursAcross(cells).Count < FewestHoursInDay)
        || (cells is [{ Length: 4 } year, var month, var day, _, _, ..] && TimeText.Parse($"{year}-{month}-{day}")?.Local(DateOrder.YearFirst) is not null);

    /// <returns>The columns that are named like the hours or shorter periods of a day; none if there are no such columns.</returns>
    private static List<int> HoursAcross(IReadOnlyList<string> names)
    {
        var columns = Enumerable.Range(0, names.Count).ToList();
        var clocks = columns.FindAll(column => TimeText.ParseClock(names[column]) is not null);
        var numbered = columns.FindAll(column => PeriodLabel.Parse(names[column]) is not null);
        int[] numbers = [.. numbered.Select(column => PeriodLabel.Parse(names[column])!.Value.Number).Distinct().Order()];
        return clocks.Count >= FewestHoursAcross ? clocks : numbers is [<= 1, _, _, ..] && numbers[^1] - numbers[0] <= numbers.Length ? numbered : [];
    }

    /// <summary>Gives each cell under an hour a row of its own.</summary>
    /// <param name="name">Picks the rows that have it in a cell, if any do.</param>
    /// <returns>Null if the hours are not across the columns.</returns>
    private static Table? Turn(Table days, string? name)
    {
        var hours = HoursAcross(days.Names);
        List<int> rows = hours.Count == 0 ? [] : [.. days.Rows];
        if (rows.Count == 0)
        {
            return null;
        }

        // Columns that are numbered like buses, beside times of day, are series of their own.
        var dates = new TimeColumnFinder(new(days, rows), null).Find([]);
        if (dates is { HasTimeOfDay: true } && !dates.All.Any(hours.Contains))
        {
            return null;
        }

        int[] kept = [.. Enumerable.Range(0, days.Names.Count).Except(hours)];
        var called = rows.FindAll(row => kept.Any(column => name is not null && Table.Matches([days.Sheet[row, column].ToString()], name).Length > 0));
        bool hasLabels = kept.Except(dates?.All ?? []).Any(column => days.Sheet[rows[0], column] is [var first, ..] && char.IsLetter(first));
        if (called.Count == 0 && (name is not null ? hasLabels || dates is null : dates is null && hours.Count < FewestHoursInDay))
        {
            return null;
        }

        rows = called.Count > 0 ? called : rows;
        rows.ForEach(days.CheckWidth);
        var sheet = new Sheet(days.Sheet.Source, days.Sheet.Name, days.Sheet.Delimiter);
        string values = name is null ? "Value" : called.Count == 0 ? name : kept.Select(column => days.Sheet[called[0], column].ToString()).First(cell => Table.Matches([cell], name).Length > 0);
        string[] header = [.. kept.Select(column => days.Names[column]), hours.Count > 26 ? "Period" : "Hour", days.Names.Contains(values) ? "Hourly value" : values];
        Array.ForEach(header, cell => sheet.AddCell(cell));
        sheet.EndRow(days.Origin.Line);
        foreach (var (row, hour) in rows.SelectMany(row => hours.Select(hour => (row, hour))))
        {
            if (!IsSpare(days, hours, hour) || !NumberReader.IsMissing(days.Sheet[row, hour]))
            {
                Array.ForEach(kept, column => sheet.AddCell(days.Sheet[row, column], days.Sheet.IsNumber(row, column)));
                sheet.AddCell(days.Names[hour]);
                sheet.AddCell(days.Sheet[row, hour], days.Sheet.IsNumber(row, hour));
                sheet.EndRow(days.Sheet.OriginOf(row).Line);
            }
        }

        return new(sheet, 0) { ValueColumn = header.Length - 1 };
    }

    /// <summary>Whether a column is only there for the day on which the clocks go back.</summary>
    private static bool IsSpare(Table days, List<int> hours, int column) =>
        days.Names[column] is var name && (TimeText.ParseClock(name)?.IsRepeat == true || hours.First(other => days.Names[other] == name) != column
            || (PeriodLabel.Parse(name) is { } label && (label.IsRepeat || (hours.Count % 25 == 0 && hours.IndexOf(column) >= hours.Count / 25 * 24 && label.Number > 24))));
}
