namespace Windfall.Client.Presentation;

/// <summary>One figure of a game across a sweep. Games at different points are not paired, so a difference has both their margins.</summary>
/// <param name="Figure">Null for a point that has none to be ranked by.</param>
/// <param name="Precision">The share of a figure that its search may be off by. Smaller differences count as none.</param>
internal sealed record Standings(SweepLayout Sweep, string Name, Func<int, Amount?> Figure, bool LessIsBetter, double Precision = 0)
{
    /// <summary>From the best.</summary>
    public int[] Order { get; } = [.. Enumerable.Range(0, Sweep.Count).Where(point => Figure(point) is not null).OrderBy(point => Math.Round(Figure(point)!.Value, 5) * (LessIsBetter ? 1 : -1))];

    /// <summary>Whether its level says little, as that of welfare, so that tables and charts give it less the best point's mean.</summary>
    public bool IsRelative { get; init; }

    public bool Varies => Order.Any(point => !new Amount(Figure(point)!.Value - Figure(Order[0])!.Value).IsZero);

    public string Header => IsRelative ? $"{Name} less the {(LessIsBetter ? "lowest" : "highest")}" : Name;

    public Amount? Shown(int point) => IsRelative && Figure(point) is { } level ? level with { Value = level.Value - Figure(Order[0])!.Value } : Figure(point);

    /// <summary>Nothing unless every point has the figure.</summary>
    public IEnumerable<string> Sentence(string subject, string unit) => Order.Length < Sweep.Count ? [] :
        [new Ranking(Sweep, subject, unit, point => Figure(point)!.Value, (one, other) => Between(Figure(one)!, Figure(other)!)) { LessIsBetter = LessIsBetter }.Sentence(withRunnerUp: false)];

    private Gap Between(Amount one, Amount other) =>
        new(new(Math.Abs(one.Value - other.Value) <= Precision * Math.Abs(one.Value + other.Value) ? 0 : one.Value - other.Value, one.Margin + other.Margin), IsMeasured: false);
}
