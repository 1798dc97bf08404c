using Windfall.Inputs.Sheets;

namespace Windfall.Inputs.Series;

/// <summary>What each column of a table looks like in its first rows. A table may hold hundreds of series, and each asks about every column.</summary>
internal sealed class ColumnTraits(Table table, IReadOnlyList<int> rows)
{
    private const int RowsSampled = 20;

    private readonly bool?[] _dates = new bool?[table.Names.Count];
    private readonly bool?[] _clocks = new bool?[table.Names.Count];
    private readonly bool?[] _periods = new bool?[table.Names.Count];
    private readonly bool?[] _publications = new bool?[table.Names.Count];

    public Table Table => table;

    public IReadOnlyList<int> Rows => rows;

    public int[] Sample { get; } = [.. rows.Take(RowsSampled)];

    public bool HoldsDates(int column) => _dates[column] ??=
        HoldsDates(column, HeaderWords.IsTime(table.Names[column]) || (!table.HasHeader && column == 0 && IsUnixTime(table.Sheet[rows[0], 0])));

    /// <inheritdoc cref="TimeColumns.DateOf"/>
    public bool HoldsDates(int column, bool isTime) => new TimeColumns(table, [column]) is var dates && Mostly(row => dates.DateOf(row, isTime) is not null);

    public bool HoldsClocks(int column) => _clocks[column] ??= Mostly(row => IsClock(table.Sheet[row, column]));

    public bool HoldsPeriods(int column) => _periods[column] ??= Mostly(row => PeriodLabel.Parse(table.Sheet[row, column]) is not null);

    public bool IsPublication(int column) => _publications[column] ??= HeaderWords.IsPublication(table.Names[column]);

    public bool Mostly(Func<int, bool> test) => Sample.Count(test) is var count && count > 0 && 2 * count >= Sample.Length;

    /// <summary>2025-06-16 13:00 would pass for an interval from 20:25.</summary>
    private static bool IsClock(ReadOnlySpan<char> cell) =>
        TimeText.ParseClock(cell) is not null && TimeText.Parse(cell)?.Local(DateOrder.DayFirst) is null;

    private static bool IsUnixTime(ReadOnlySpan<char> cell) => cell.Length >= 10 && !cell.ContainsAnyExceptInRange('0', '9');
}
