using System.Globalization;
using Windfall.Inputs.Series;

namespace Windfall.Inputs.Importers.Pypsa;

/// <summary>A network's snapshots and their weightings. Of several investment periods, those of the first.</summary>
internal sealed class Snapshots
{
    /// <summary>By snapshot: what the first cell of its row in a series may be.</summary>
    private readonly string[][] _labels = [["0", "now"]];
    private readonly int _listed = 1;

    /// <param name="table">Null for a network that has only PyPSA's one default snapshot.</param>
    public Snapshots(PypsaTable? table)
    {
        if (table is null)
        {
            return;
        }

        if (table.Rows.Length == 0)
        {
            throw table.Origin.Refuse($"there are no snapshots under this header");
        }

        int? period = table.Column("period");
        Periods = period is null ? [] : [.. table.Rows.Select(row => table.Number(row, period)).Distinct()];
        int[] rows = period is null ? table.Rows : [.. table.Rows.TakeWhile(row => table.Number(row, period).Equals(Periods[0]))];
        int time = table.Column("snapshot") ?? table.Column("timestep") ?? table.Column("name") ?? 0;
        _listed = table.Rows.Length;
        _labels = Array.ConvertAll(rows, row => (string[])[table.Text(row, 0), table.Text(row, time)]);
        Times = TimesOf(Array.ConvertAll(rows, row => table.Text(row, time)));

        BySnapshot Weightings(string name) => new(Array.ConvertAll(rows, row => WeightingIn(table, row, name)));
        ObjectiveWeighting = Weightings("objective");
        StoreWeighting = Weightings("stores");
    }

    public int Count => _labels.Length;

    /// <summary>The years of its investment periods, if it has any.</summary>
    public double[] Periods { get; } = [];

    /// <summary>Null unless every snapshot is a time.</summary>
    public DateTime[]? Times { get; }

    /// <summary>How often a snapshot's costs count.</summary>
    public BySnapshot ObjectiveWeighting { get; } = new(1);

    /// <summary>The hours for which a store charges or discharges in a snapshot.</summary>
    public BySnapshot StoreWeighting { get; } = new(1);

    /// <summary>A series' row for each snapshot. Rows carry the snapshots' numbers, or in older folders their times.</summary>
    public int[] RowsIn(PypsaTable series)
    {
        if (series.Rows.Length != _listed)
        {
            throw series.Origin.Refuse($"there are {series.Rows.Length} rows, but snapshots.csv has {_listed}");
        }

        var rowsOf = series.Rows.ToLookup(row => series.Text(row, 0));
        if (Periods.Length > 0 && rowsOf.Count < _listed)
        {
            return series.Rows[..Count];
        }

        int RowOf(string[] labels, int snapshot) =>
            labels.Append(snapshot.ToString(CultureInfo.InvariantCulture))
                .Select(label => rowsOf[label])
                .FirstOrDefault(rows => rows.Count() == 1)?.First()
                ?? throw series.Origin.Refuse($"no one row is numbered {snapshot}, as the snapshot {Suggestion.Quote(labels[^1])} is");

        return [.. _labels.Select(RowOf)];
    }

    private static double WeightingIn(PypsaTable table, int row, string name)
    {
        double weighting = table.Number(row, table.Column(name) ?? table.Column("weightings"));
        return double.IsNaN(weighting) ? 1
            : weighting is >= 0 and <= Limits.Magnitude ? weighting
            : throw table.OriginOf(row).Refuse($"the weighting '{name}' must lie between 0 and {Limits.Magnitude:N0}, but is {weighting}");
    }

    private static DateTime[]? TimesOf(string[] texts)
    {
        var times = Array.ConvertAll(texts, text => TimeText.Parse(text) is { Order: DateOrder.YearFirst } time
            ? time.Local(DateOrder.YearFirst) - (time.Offset ?? TimeSpan.Zero)
            : null);
        return Array.TrueForAll(times, time => time is not null) ? Array.ConvertAll(times, time => time!.Value) : null;
    }
}
