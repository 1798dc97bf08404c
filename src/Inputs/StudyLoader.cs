using Windfall.Inputs.Documents;
using Windfall.Inputs.Keys;
using Windfall.Inputs.Series;
using Windfall.Inputs.Sheets;

namespace Windfall.Inputs;

/// <summary>Takes one study file through its stages: YAML, overrides, sweep, tables, series, keys and rules.</summary>
internal sealed class StudyLoader
{
    private readonly Source _source;
    private readonly Reading _reading;
    private readonly TableFiles _tables;
    private readonly PathEditor _editor;
    private readonly List<(string Path, Node Value)> _overrides = [];
    private readonly List<List<(KeyPath Path, HourlySeries Series)>> _series = [];

    public StudyLoader(string path, Extensions extensions)
    {
        _source = Source.File(path);
        _reading = new(extensions);
        _tables = new(_reading);
        _editor = new(_reading, _tables);
    }

    /// <summary>By sweep point: how each of its series was read.</summary>
    public IEnumerable<IReadOnlyList<SeriesReading>> Readings =>
        _series.Select(point => point.ConvertAll(each => each.Series.Reading with { Key = each.Path.ToString() }));

    public Study Load(IReadOnlyList<string> overrides)
    {
        var root = overrides.Aggregate(ReadDocument(), Override);
        CheckFormat(root);
        List<(MapNode Root, Timeline? Timeline)> documents = [];
        List<StudyPoint> points = [];
        foreach (var (changed, set) in SweepExpansion.Points(root, _editor, _reading))
        {
            var document = _tables.ExpandAll(OverrideWithinSwept(changed, set.Keys));
            points.Add(new() { Set = set, Case = ReadCase(document) });
            documents.Add((document, _reading.Timeline));
        }

        string name = root.TextOf("name") ?? Path.GetFileNameWithoutExtension(_source.Name);
        string[] warnings = [.. _series.Select(AssumedZones.Warning).OfType<string>().Distinct()];
        var study = new Study { Name = name, Points = points, ReadingWarnings = warnings.Length > 0 ? warnings : null };
        var findings = StudyValidator.Find(study, _reading.Extensions);
        foreach (var ofPoint in findings.GroupBy(found => found.Point))
        {
            var (document, timeline) = documents[ofPoint.Key];
            var followUps = new FollowUpFindings(document, findings.Select(found => found.Finding), _reading);
            var locator = new FindingLocator(document, timeline, _reading);
            _reading.Period = points[ofPoint.Key].Case.Simulation.PeriodLength;
            foreach (var found in ofPoint.Where(found => !followUps.Contain(found.Finding)))
            {
                locator.Report(found);
            }
        }

        _reading.Problems.ThrowIfAny();
        return study;
    }

    private MapNode ReadDocument() => YamlReader.Read(InputFile.ReadText(_source.Name, InputLimits.StudyBytes), _source.At(1), _reading.Problems) switch
    {
        MapNode root => root,
        { IsNull: true } => throw _source.At(1).Refuse($"the file is empty, but a study needs participants and a market"),
        var other => throw other.Origin.Refuse($"this is not a study, which is a YAML mapping with keys such as conventional, demand and market"),
    };

    private static void CheckFormat(MapNode root)
    {
        if (root["format"] is ScalarNode given && Shapes.TryNumber(given.Text, out double format) && format != StudyKeys.Format)
        {
            throw given.Origin.Refuse($"this study has format {format}, but this release of Windfall reads format {StudyKeys.Format}: a later format needs a later release");
        }
    }

    private MapNode Override(MapNode root, string setting) => _reading.Problems.Try(() =>
    {
        var origin = new Source($"--set {Suggestion.Quote(setting)[1..^1]}", _source.Folder, IsOverride: true).At(1);
        if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [var path, [_, ..] text])
        {
            throw origin.Refuse($"write PATH=VALUE, such as market.rho=0.01; the value null removes a key");
        }

        var value = YamlReader.Read(text, origin, _reading.Problems);
        _overrides.Add((path, value));
        return SweepExpansion.Without(_editor.Set(root, path, value), path);
    }) ?? root;

    /// <summary>A sweep that replaces a whole section would otherwise undo an override of one of its keys.</summary>
    private MapNode OverrideWithinSwept(MapNode point, IEnumerable<string> swept) => _overrides
        .Where(setting => swept.Any(path => setting.Path.StartsWith($"{path}.", StringComparison.Ordinal)))
        .Aggregate(point, (document, setting) => _reading.Problems.Try(() => _editor.Set(document, setting.Path, setting.Value)) ?? document);

    private MarketCase ReadCase(MapNode document)
    {
        _reading.Timeline = null;
        var section = document["simulation"] as MapNode ?? new MapNode(document.Origin, []);
        StudyKeys.Simulation.TryRead(section, KeyPath.Root["simulation"], _reading, out var simulation);
        _reading.Period = simulation.PeriodLength;

        _series.Add(_reading.Series.LoadAll(document, _reading));
        var series = _series[^1].ConvertAll(each => each.Series);
        var timeline = _reading.Problems.Try(() => Timeline.SharedBy(series));
        bool hoursKnown = !_reading.Series.HasFailed && (timeline is not null || series.TrueForAll(each => each.Grid is null));
        int firstPeriod = section["start"] is ScalarNode start && hoursKnown ? FirstPeriod(start, timeline) : 0;
        _reading.Timeline = timeline?.WithRun(firstPeriod, simulation.Hours);

        StudyKeys.Study.TryRead(document, KeyPath.Root, _reading, out var market);
        simulation = simulation with { FirstHour = firstPeriod, SeriesStart = timeline?.TimeOf(0), ClockChanges = timeline?.ClockChanges() };
        return market with { Simulation = simulation };
    }

    private int FirstPeriod(ScalarNode start, Timeline? timeline)
    {
        if (start.Text.Length < 8 && Shapes.TryNumber(start.Text, out double hours) && hours * _reading.Period.PerHour is var periods && double.IsInteger(periods))
        {
            return int.CreateSaturating(periods);
        }

        string cause = "must be the number of hours to skip, as no series of this study has times";
        if (timeline?.FindPeriod(start.Text, out cause) is { } period)
        {
            return period;
        }

        _reading.Report(start.Origin, KeyPath.Root["simulation"]["start"], cause);
        return 0;
    }
}
