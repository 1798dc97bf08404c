using Windfall.Inputs.Documents;
using Windfall.Inputs.Keys;
using Windfall.Inputs.Series;
using static System.FormattableString;

namespace Windfall.Inputs;

/// <summary>Traces what the validator found in a case back to the file and line, or the <c>--set</c>, that caused it.</summary>
internal sealed class FindingLocator(MapNode root, Timeline? timeline, Reading reading)
{
    public void Report(PointFinding found)
    {
        var finding = found.Finding;
        var (origin, node, parent) = (root.Origin, (Node?)root, (Node)root);
        foreach (var step in finding.Path.Steps.TakeWhile(_ => node is not null))
        {
            parent = node!;
            var entry = (parent as MapNode)?.Find(step.Label);
            node = step.Index is { } index ? (parent as ListNode)?.Items.ElementAtOrDefault(index) : entry?.Value;
            origin = (node is ScalarNode ? node.Origin : entry?.Origin ?? node?.Origin) ?? origin;
            if (reading.IsExcused(parent, step.Label) || (node is not null && reading.IsExcused(node)))
            {
                return;
            }
        }

        var (place, cause) = finding.Hour is { } hour ? AtHour(origin, node, finding, hour) : (origin, finding.Cause);
        reading.Report(place, finding.Path, cause + found.Where + (finding.Cause == Finding.MissingValue ? "" : OverridesBeside(parent, place)));
    }

    private (Origin, string) AtHour(Origin origin, Node? node, Finding finding, int hour)
    {
        string when = timeline is null ? Invariant($"{reading.Period.Noun} {hour + 1}") : Timeline.Show(timeline.TimeOf(hour));
        if (node is MapNode map && map["file"] is not null && reading.Series.Load(map, finding.Path, reading) is { } series)
        {
            return (series.OriginOf(hour, timeline), finding.Cause == Finding.MissingValue
                ? $"{Suggestion.Quote(series.Column)} is missing a value for {when}. {series.GapAdvice(timeline?.TimeOf(hour))}"
                : $"{finding.Cause} ({Suggestion.Quote(series.Column)}, {when})");
        }

        int item = node is ListNode { Items.Count: var count } && count == timeline?.RunPeriods && count != timeline.Length ? hour - timeline.FirstPeriod : hour;
        return ((node as ListNode)?.Items.ElementAtOrDefault(item)?.Origin ?? origin, $"{finding.Cause} ({when})");
    }

    /// <summary>A line of the file may be wrong only because <c>--set</c> changed its neighbour.</summary>
    private static string OverridesBeside(Node parent, Origin place)
    {
        var beside = (parent as MapNode)?.Entries.Select(entry => entry.Value.Origin.Source).FirstOrDefault(source => source.IsOverride);
        return beside is null || place.Source.IsOverride ? "" : $" (with {beside.Name})";
    }
}
