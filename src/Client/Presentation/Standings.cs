namespace Windfall.Client.Presentation;

/// <summary>One figure of a game across a sweep. Games at different points are not paired, so a difference has both their margins.</summary>
/// <param name="Figure">Null for a point that has none to be ranked by.</param>
/// <param name="Precision">The share of a figure that its search may be off by. Smaller differences count as none.</param>
internal sealed record Standings(SweepLayout Sweep, string Name, Func<int, Amount?> Figure, bool LessIsBetter, double Precision = 0)
{
    private const int MostSpansNamed = 4;

    /// <summary>From the best.</summary>
    public int[] Order =>
    [
        .. Enumerable.Range(0, Sweep.Count)
            .Where(point => Figure(point) is not null)
            .OrderBy(point => Math.Round(SpanAt(point).Middle, 5) * (LessIsBetter ? 1 : -1)),
    ];

    /// <summary>Whether its level says little, as that of welfare, so that tables and charts give it less the best point's mean.</summary>
    public bool IsRelative { get; init; }

    /// <summary>Over each point's equilibria, where there may be several.</summary>
    public Func<int, Span>? Spans { get; init; }

    public Shedding? Shedding { get; init; }

    public bool HasWideSpans => Order.Any(point => SpanAt(point).IsWide);

    public bool Varies => HasWideSpans
        || (Order is [int best, ..] order && order.Any(point => !new Amount(Figure(point)!.Value - Figure(best)!.Value).IsZero));

    public string Header => IsRelative ? $"{Name} less the {(LessIsBetter ? "lowest" : "highest")}" : Name;

    /// <summary>What is taken off every figure that is shown.</summary>
    public double Baseline => IsRelative && Order is [int best, ..] ? (LessIsBetter ? SpanAt(best).Low : SpanAt(best).High) : 0;

    public Span SpanAt(int point) => Spans?.Invoke(point) ?? Span.Of(Figure(point)!);

    /// <summary>By point.</summary>
    public Amount?[] Shown()
    {
        double baseline = Baseline;
        Amount? ShownAt(int point) => Figure(point) is { } level ? level with { Value = level.Value - baseline } : null;
        return [.. Enumerable.Range(0, Sweep.Count).Select(ShownAt)];
    }

    /// <summary>Nothing unless every point has the figure. One is ranked above another only if their spans do not overlap.</summary>
    public IEnumerable<string> Sentence(string subject, string unit)
    {
        int[] order = Order;
        if (order.Length < Sweep.Count)
        {
            return [];
        }

        int[] level = [.. order.Where(point => !Between(order[0], point).Amount.DiffersFromZero)];
        if (level.Length > 1 && Array.Exists(level, point => SpanAt(point).IsWide))
        {
            return [Undecided(subject, unit, level, [.. order.Except(level)])];
        }

        var ranking = new Ranking(Sweep, subject, unit, point => SpanAt(point).Middle, Between)
        {
            LessIsBetter = LessIsBetter,
            GivesLeastLead = HasWideSpans,
            Shedding = Shedding,
        };
        return [ranking.Sentence(withRunnerUp: false)];
    }

    /// <param name="level">The first of the order, and those whose spans overlap its own.</param>
    /// <param name="behind">Those that the first beats in all the equilibria found.</param>
    private string Undecided(string subject, string unit, int[] level, int[] behind)
    {
        double best = LessIsBetter ? level.Min(point => SpanAt(point).Low) : level.Max(point => SpanAt(point).High);
        string Spanned(int point) => $"{SpanAt(point).Less(best)} with {Sweep.Label(point)}";
        string spans = Words.List(level.Order().Take(MostSpansNamed).Select(Spanned), "; ");
        string rest = behind.Length == 0
            ? ""
            : $" In all that were found it is {(LessIsBetter ? "lower" : "higher")} with {Sweep.Label(level[0])} "
                + $"than with {Words.Points(Sweep, behind)}."
                + Shedding?.Remark(Sweep, [level[0]]);
        return $"{subject} does not rank {Words.Points(Sweep, level.Order())}: their order depends on the equilibrium. "
            + $"Against the best that was found, it is {spans}, {unit}.{rest}";
    }

    private Gap Between(int one, int other)
    {
        var (first, second) = (SpanAt(one), SpanAt(other));
        double lead = first.Above(second);
        bool isWithinPrecision = Math.Abs(lead) <= Precision * Math.Abs(first.Middle + second.Middle);
        return new(new(isWithinPrecision ? 0 : lead, first.Margin + second.Margin), IsMeasured: false);
    }
}
