using System.Globalization;
using static System.FormattableString;

namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>The files that take the figures of an imported study that vary by period.</summary>
internal sealed class SeriesFiles(StudyPeriods periods)
{
    /// <summary>Keeps a year's file well within what Windfall and spreadsheets read.</summary>
    private const int ColumnsInFile = 500;

    private readonly List<(string Column, BySnapshot Figure)> _series = [];

    public IEnumerable<(string Name, ImportedTable Table)> Tables =>
        _series.Chunk(ColumnsInFile).Select((columns, file) => (NameOf(file), Tabulate(columns)));

    /// <summary>A cell of a participant's or branch's row.</summary>
    /// <param name="label">Unique among the rows that have this key.</param>
    public Cell Cell(string key, string label, BySnapshot figure) => figure.IsConstant ? (key, Finite(figure[0])) : Column(key, label, figure);

    /// <summary>The same, as a series even if it is constant.</summary>
    public Cell Column(string key, string label, BySnapshot figure)
    {
        // The scale keeps a name such as "roof 5 kW" from being taken for a unit.
        string file = NameOf(_series.Count / ColumnsInFile);
        string time = periods.Start is null ? Invariant($"time: none, minutes: {periods.Minutes}") : "time: time";
        _series.Add(($"{key} of {label}", figure));
        return (key, $"{{file: {file}, column: {ImportedStudy.Quote(_series[^1].Column)}, {time}, scale: 1}}");
    }

    private static double Finite(double value) => Math.Min(value, Limits.Magnitude);

    private static string NameOf(int file) => file == 0 ? "series.csv" : Invariant($"series-{file + 1}.csv");

    private ImportedTable Tabulate((string Column, BySnapshot Figure)[] columns)
    {
        var table = new ImportedTable();
        for (int period = 0; period < periods.Count; period++)
        {
            Cell when = periods.Start is { } start
                ? ("time", start.AddMinutes((double)period * periods.Minutes).ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture))
                : ("number", period + 1);
            table.Add([when, .. columns.Select(series => (Cell)(series.Column, Finite(series.Figure[period / periods.Repeats])))]);
        }

        return table;
    }
}
