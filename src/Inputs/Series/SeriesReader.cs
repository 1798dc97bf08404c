using System.Globalization;
using System.Runtime.CompilerServices;
using Windfall.Inputs.Documents;
using Windfall.Inputs.Sheets;

namespace Windfall.Inputs.Series;

/// <summary>Reads columns of tables as series with one value a period. The times of a table are worked out once for all its columns.</summary>
internal sealed class SeriesReader
{
    private const int MinutesInDay = 24 * 60;

    private readonly Dictionary<(Table, object), Lazy<TableTimes>> _times = [];
    private readonly Dictionary<(Table, char?), NumberReader> _numbers = [];
    private readonly Dictionary<Table, List<int>> _rows = [];
    private readonly Dictionary<(Table, object), ColumnTraits> _traits = [];

    /// <summary>Consumers often share one column, each at a scale of its own.</summary>
    private (object Key, double[] Means)? _last;

    public HourlySeries Read(Table table, SeriesSource source)
    {
        var all = _rows.GetValueOrDefault(table) ?? (_rows[table] = [.. table.Rows]);
        var rows = RowFilter.Keep(table, all.Count > 0 ? all : throw table.NoRows(), source.Where);
        int? named = table.ValueColumn ?? (source.Column is null ? null : table.Column(source.Column));
        var traits = _traits.GetValueOrDefault((table, source.RowsKey)) ?? (_traits[(table, source.RowsKey)] = new(table, rows));
        var columns = source.HasNoTimes ? null : new TimeColumnFinder(traits, named).Find(source.Time);
        int column = named ?? OnlyValueColumn(table, rows, source, columns);
        var unit = source.Scale is null ? SeriesUnit.Find(table, rows, column, source.IsPrice) : null;
        SeriesReading reading = new()
        {
            File = table.Sheet.Source.Name,
            Column = table.Names[column],
            Minutes = [source.Minutes ?? source.Period.Minutes],
            Unit = unit?.Name,
            Scale = source.Scale ?? unit?.Factor ?? 1,
            IsEnergy = unit?.IsEnergy ?? false,
        };
        if (columns is null)
        {
            return RowByRow(table, rows, column, source, reading);
        }

        var key = (table, (source.RowsKey, string.Join(',', columns.All)));
        var numbers = NumbersOf(table, source);
        _times.TryAdd(key, new(() => new InstantReader(columns, source, column, numbers).Read(rows)));
        var times = _times[key].Value;
        var grid = times.GridOf(column, numbers);
        PeriodGrid periods = new(grid, source.Period);
        object asked = (key, column, source.File.DecimalMark, source.Period, source.Interpolate, reading.IsEnergy);
        if (!asked.Equals(_last?.Key))
        {
            double[] values = Values(table, grid.SheetRows, column, source);
            CheckCount(periods.Length, table, source);
            _last = (asked, periods.Average(reading.IsEnergy ? grid.ToPower(values) : values, source.Interpolate));
        }

        double[] means = Scaled(_last!.Value.Means, reading.Scale);
        string[] timeNames = [.. columns.All.Select(each => table.Names[each])];
        reading = reading with { Time = timeNames, Zone = times.Zone, Stamps = times.Stamps, Minutes = grid.Minutes };
        Origin OriginOf(int period) => table.Sheet.OriginOf(periods.RowOf(period, row => NumberReader.IsMissing(table.Sheet[row, column])));
        return new(reading, means, periods, OriginOf, source.Interpolate) { LacksZone = !times.HasZone };
    }

    private static void CheckCount(long periods, Table table, SeriesSource source)
    {
        if (periods > Limits.Hours)
        {
            throw table.Origin.Refuse($"the series has {periods:N0} {source.Period.Noun}s, but the limit is {Limits.Hours:N0}");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Scaled(double[] values, double scale)
    {
        double[] scaled = new double[values.Length];
        for (int index = 0; index < scaled.Length; index++)
        {
            scaled[index] = values[index] * scale + 0.0;
        }

        return scaled;
    }

    private static int OnlyValueColumn(Table table, List<int> rows, SeriesSource source, TimeColumns? times)
    {
        int[] columns = [.. Enumerable.Range(0, table.Names.Count).Except(times?.All ?? []).Except(source.Where.Keys.Select(table.Column)).Where(column => table.Names[column] != "")];
        bool IsTime(int column) => table.Sheet[rows[0], column] is var cell && !NumberReader.LooksLikeNumber(cell) && (TimeText.Parse(cell) ?? TimeText.ParseClock(cell)) is not null;
        columns = columns.Length < 2 ? columns : Array.FindAll(columns, column => !IsTime(column) && !(times is null && IsCalledTime(table.Names[column])));
        bool mayBeData = table.HasHeader && source.HasHeader is null && columns.Any(column => NumberReader.LooksLikeNumber(table.Names[column]));
        return columns is [var only] && !mayBeData ? only : throw table.Origin.Refuse(
            $"the series needs a column, out of {(table.HasHeader ? "those in the header" : "these, as the file has no header")}: {string.Join(", ", columns.Take(20).Select(column => Suggestion.Quote(table.Names[column])))}{(mayBeData ? ". If this row is data already, add header: false" : "")}");
    }

    private HourlySeries RowByRow(Table table, List<int> rows, int column, SeriesSource source, SeriesReading reading)
    {
        rows.ForEach(table.CheckWidth);
        table.CheckNotTotal(rows[^1], 0);
        int minutes = source.HasNoTimes ? source.Minutes ?? source.Period.Minutes : MinutesOfRows(table, rows, column, source);
        var lines = rows.ConvertAll(row => table.Sheet.OriginOf(row).Line);
        double[] values = Values(table, [.. rows], column, source);

        // A spreadsheet saves an empty cell of a lone column as an empty line, and skipping it would shift all later hours.
        if (table.Names.Count == 1 && lines.Zip(lines.Skip(1)).Select(pair => pair.Second - pair.First).ToList() is [_, ..] gaps && gaps.Contains(1) && lines[^1] - lines[0] < Limits.Hours)
        {
            var byLine = lines.Zip(values).ToDictionary();
            lines = [.. Enumerable.Range(lines[0], lines[^1] - lines[0] + 1)];
            values = [.. lines.Select(line => byLine.GetValueOrDefault(line, double.NaN))];
        }

        CheckCount(Math.Max(values.Length, (long)values.Length * minutes / source.Period.Minutes), table, source);
        if (source.Interpolate)
        {
            var line = new Interpolation(values.Select((_, hour) => (double)hour), values);
            values = [.. values.Select((_, hour) => line.At(hour))];
        }

        double[] means = Scaled(PeriodGrid.Average(values, minutes, source.Period), reading.Scale * (reading.IsEnergy ? 60.0 / minutes : 1));
        return new(reading with { Minutes = [minutes] }, means, null, period => table.Sheet.Source.At(lines[period * source.Period.Minutes / minutes]), source.Interpolate);
    }

    /// <summary>Rows are the study's periods in order only if nothing in the table says otherwise, as a column that counts hours does.</summary>
    private static int MinutesOfRows(Table table, List<int> rows, int values, SeriesSource source)
    {
        string advice = $"or set time: none to read one row {(source.Period == PeriodLength.Hour ? "an hour" : "a period")}, in order";
        int[] others = source.Time.Count == 0 ? [.. Enumerable.Range(0, table.Names.Count).Where(column => column != values)] : [.. source.Time.Select(table.Column)];
        int minutes = source.Minutes ?? (Array.Exists(others, column => IsCalledTime(table.Names[column]) && HeaderWords.IsHour(table.Names[column])) ? 60 : source.Period.Minutes);
        if (new TimeColumnFinder(new(table, rows), values).FindClock(others) is { } clock)
        {
            double? Between(int before, int row) =>
                ((TimeText.ParseClock(table.Sheet[row, clock])?.Clock - TimeText.ParseClock(table.Sheet[before, clock])?.Clock)?.TotalMinutes + MinutesInDay) % MinutesInDay;

            minutes = source.Minutes ?? (rows.Count > 1 && Between(rows[0], rows[1]) == 60 ? 60 : source.Period.Minutes);
            foreach (var (before, row) in rows.Zip(rows.Skip(1)))
            {
                if (Between(before, row) != minutes)
                {
                    throw table.Sheet.OriginOf(row).Refuse($"{Suggestion.Quote(table.Sheet[row, clock])} has no date and is not {minutes} minutes after the row before: add dates, give the rows' length with minutes, {advice}");
                }
            }

            return minutes;
        }

        foreach (int column in others.Where(column => source.Time.Count > 0 || IsCalledTime(table.Names[column])))
        {
            if (source.Minutes is null && (HeaderWords.IsSettlementPeriod(table.Names[column]) || HeaderWords.MinutesOf(table.Names[column]) is not null))
            {
                throw table.Origin.Refuse($"the periods in the column {Suggestion.Quote(table.Names[column])} have no dates and may be shorter than an hour: give their length with minutes: 60, 30 or 15");
            }

            int? Count(int row) => int.TryParse(table.Sheet[row, column], CultureInfo.InvariantCulture, out int count) ? count : PeriodLabel.Parse(table.Sheet[row, column])?.Number;
            bool Follows(int row, int before) => Count(row) - Count(before) is var step && (step == 1 || step == 1 - MinutesInDay / minutes);
            foreach (var (_, row) in rows.Index().Where(each => Count(each.Item) is null || (each.Index > 0 && !Follows(each.Item, rows[each.Index - 1]))))
            {
                throw table.Sheet.OriginOf(row).Refuse(
                    $"{Suggestion.Quote(table.Sheet[row, column])} in the column {Suggestion.Quote(table.Names[column])} is neither a time such as 2025-03-01 13:00 nor the number of the next hour: correct it, {advice}");
            }
        }

        return minutes;
    }

    private static bool IsCalledTime(string header) => HeaderWords.IsTime(header) || HeaderWords.IsSettlementPeriod(header) || HeaderWords.MinutesOf(header) is not null
        || Table.Simplify(header) is "hour" or "period" or "hourending" or "he" or "hora" or "periodo" or "stunde" or "heure";

    private double[] Values(Table table, ReadOnlySpan<int> rows, int column, SeriesSource source) => NumbersOf(table, source).ReadAll(rows, column);

    private NumberReader NumbersOf(Table table, SeriesSource source)
    {
        var key = (table, source.File.DecimalMark);
        return _numbers.GetValueOrDefault(key) ?? (_numbers[key] = new(table, [.. Enumerable.Range(0, table.Names.Count)], source.File.DecimalMark));
    }
}
