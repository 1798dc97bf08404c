using Windfall.Inputs.Documents;
using Windfall.Inputs.Keys;

namespace Windfall.Inputs.Series;

/// <summary>The series of one study. Each is read once, however many participants and sweep points use it.</summary>
internal sealed class SeriesCatalog
{
    private static readonly string[] SectionsWithSeries = [.. StudyKeys.Tables.Keys, "market", "uncertainty", "strategies"];

    private readonly SeriesLayout _layout = new();
    private readonly SeriesReader _reader = new();
    private readonly Dictionary<object, HourlySeries> _bySource = [];
    private readonly Dictionary<(Node, PeriodLength), HourlySeries?> _byNode = [];
    private readonly Dictionary<(Node, PeriodLength), (KeyPath, HourlySeries)[]> _bySection = [];
    private long _values;

    /// <summary>Whether any series could not be read, so that the study's hours are not known.</summary>
    public bool HasFailed { get; private set; }

    /// <summary>Every series that a document names. They fix the study's hours, so they are read before its other keys.</summary>
    public List<(KeyPath Path, HourlySeries Series)> LoadAll(MapNode root, Reading reading)
    {
        List<(KeyPath Path, HourlySeries Series)> all = [];
        foreach (var section in root.Entries.Where(entry => SectionsWithSeries.Contains(entry.Key) && !reading.IsExcused(entry.Value)))
        {
            if (!_bySection.TryGetValue((section.Value, reading.Period), out var series))
            {
                _bySection[(section.Value, reading.Period)] = series = [.. Under(section.Value, KeyPath.Root[section.Key], reading)];
            }

            all.AddRange(series);
        }

        return all;
    }

    /// <returns>Null if it cannot be read, which has then been reported.</returns>
    public HourlySeries? Load(MapNode node, KeyPath path, Reading reading)
    {
        if (!_byNode.TryGetValue((node, reading.Period), out var series))
        {
            _byNode[(node, reading.Period)] = series = reading.TryReadAll(FileKeys.Series, node, path, out var source)
                ? reading.Problems.Try(() => Read(source with { Period = reading.Period, IsPrice = path.Label.EndsWith("price", StringComparison.Ordinal) }, node["file"]!.Origin, reading)) : null;
            HasFailed |= series is null;
        }

        return series;
    }

    private IEnumerable<(KeyPath, HourlySeries)> Under(Node node, KeyPath path, Reading reading) => node switch
    {
        // The keys of strategies and of an outcome's values are ids, and one may be "file".
        MapNode map when map["file"] is not null && path.Label is not ("values" or "strategies") => Load(map, path, reading) is { } series ? [(path, series)] : [],
        MapNode map => map.Entries.Where(entry => entry.Value is not ScalarNode).SelectMany(entry => Under(entry.Value, path[entry.Key], reading)),
        ListNode list => list.Items.SelectMany((item, index) => item is MapNode row ? Under(row, path.Row(index, row.TextOf("id")), reading) : []),
        _ => [],
    };

    private HourlySeries Read(SeriesSource source, Origin named, Reading reading)
    {
        var table = _layout.Find(reading.Sheets.Open(source.File, named), source, named);
        object key = (table, source.Column, source.RowsKey, source.Scale, source.IsPrice, source.Interpolate, source.File.DecimalMark, source.Period);
        if (!_bySource.TryGetValue(key, out var series))
        {
            _bySource[key] = series = _values <= InputLimits.SeriesValues ? _reader.Read(table, source)
                : throw named.Refuse($"the study's series hold too many values: the limit is {InputLimits.SeriesValues:N0}");
            _values += series.Length;
        }

        return series;
    }
}
