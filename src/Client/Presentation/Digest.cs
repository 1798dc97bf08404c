namespace Windfall.Client.Presentation;

/// <summary>A result in sentences and tables, as both the terminal and the report show it.</summary>
/// <param name="Scope">What was computed, in one line.</param>
/// <param name="Findings">The most important first, since a screen may not hold them all.</param>
/// <param name="Tables">The first is always printed, with as many of its rows and columns as fit.</param>
internal sealed record Digest(string Scope, IReadOnlyList<string> Findings, IReadOnlyList<TextTable> Tables)
{
    public static Digest Of(StudyResult<PointResult> result)
    {
        StudyResult<PointResult> distinct = UnreadKeys.Drop(result);
        return distinct == result ? OfEveryPoint(result) : OfEveryPoint(result) with { Findings = OfEveryPoint(distinct).Findings };
    }

    private static Digest OfEveryPoint(StudyResult<PointResult> result) => result.Points[0] switch
    {
        RunPoint => OfRun(new(result)),
        IncentivesPoint => IncentivesDigest.Of(new(result)),
        EquilibriumPoint => EquilibriumDigest.Of(new(result)),
        _ => OfClear([.. result.Points.Cast<ClearPoint>()]),
    };

    private static Digest OfRun(Simulated<RunPoint> run) => new(run.Scope, [.. RunFindings.Of(run)], [.. RunTables.Of(run)]);

    private static Digest OfClear(ClearPoint[] points) => new(ClearTables.Scope(points), [.. ClearFindings.Of(points)], [.. ClearTables.Of(points)]);
}

/// <param name="Labels">The columns that say what a row is about.</param>
/// <param name="Figures">The other columns.</param>
internal sealed record TextTable(string Title, IReadOnlyList<TextColumn> Labels, IReadOnlyList<TextColumn> Figures)
{
    public int RowCount => Labels.Concat(Figures).First().Cells.Count;
}

/// <param name="IsNumeric">Whether its cells line up on the right.</param>
internal sealed record TextColumn(string Header, IReadOnlyList<string> Cells, bool IsNumeric = false)
{
    public static TextColumn Of(string header, IEnumerable<Amount?> amounts, bool signed = false) => new(header, Amount.Column([.. amounts], signed), IsNumeric: true);

    public static TextColumn Of(string header, IEnumerable<double?> values) => Of(header, values.Select(value => value is { } number ? new Amount(number) : null));

    /// <summary>A column whose rows have different units, so that each has its own decimals.</summary>
    public static TextColumn Mixed(string header, IEnumerable<Amount> amounts, bool signed = false) =>
        new(header, [.. amounts.Select(amount => Amount.Column([amount], signed)[0])], IsNumeric: true);
}
