namespace Windfall.Client.Presentation;

/// <summary>The points of a simulation, with the words that describe them.</summary>
internal sealed class Simulated<TPoint>(StudyResult<PointResult> result)
    where TPoint : SimulatedPoint
{
    public IReadOnlyList<TPoint> Points { get; } = [.. result.Points.Cast<TPoint>()];

    public SweepLayout Sweep { get; } = new(result.Points);

    public IEnumerable<int> Indices => Enumerable.Range(0, Points.Count);

    /// <summary>What sums are taken over, such as "a day".</summary>
    public string Period => Words.Period(Points.Select(point => point.Hours));

    public string Money => $"currency {Period}";

    public string Scope
    {
        get
        {
            string designs = Words.Common(Points.Select(point => point.Design), "designs");
            string rule = Words.Common(Points.Select(point => $"{point.Settlement} settlement"), "settlement rules");
            string size = $"{Words.Count(Points.Select(point => point.Scenarios), "scenario")} of {Words.Count(Points.Select(point => point.Hours), "hour")}{Words.InPeriods(Points)}";
            string sweep = Points.Count > 1 ? $" at each of {Points.Count} points" : "";
            string intervals = Points.Any(point => point.Scenarios > 1) ? "± gives the 95 % interval." : "One scenario gives no interval.";
            return $"{designs}, {rule}, {size}{sweep}. {intervals}";
        }
    }

    /// <summary>A sentence, led by the point that it is about if there is a sweep.</summary>
    public string At(int point, string sentence) => Points.Count > 1 ? $"With {Sweep.Label(point)}: {sentence}" : sentence;

    /// <summary>A sentence for each of some points. Points with the same sentence share it.</summary>
    public string[] AtEach(IEnumerable<int> points, Func<int, string> sentenceAt) => [.. points.GroupBy(sentenceAt).Select(same => $"With {Words.Points(Sweep, same)}: {same.Key}")];

    /// <summary>The sweep values of each row of a table that has several rows for a point.</summary>
    public IEnumerable<TextColumn> SweepColumns(IEnumerable<int> pointOfRow) =>
        Sweep.Keys.Select(key => new TextColumn(key.Name, [.. pointOfRow.Select(point => key.Labels[point])]));
}
