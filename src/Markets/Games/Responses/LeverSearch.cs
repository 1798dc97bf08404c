namespace Windfall.Markets.Games.Responses;

internal enum Closeness
{
    /// <summary>For one of many periods of a dear game.</summary>
    Sparse,

    Usual,

    /// <summary>For a figure that is reported, or where moves are cheap.</summary>
    Thorough,
}

/// <summary>One way to look for better moves. A search takes its steps in turn, each starting from what the others found.</summary>
internal interface ISearchStep
{
    Task RunAsync(LeverSearch search);
}

/// <summary>A search along some of a player's levers, while any others stay as they are.</summary>
/// <param name="present">The move that it starts from.</param>
internal sealed class LeverSearch(Deviations deviations, SearchLever[] levers, Move present, Closeness closeness)
{
    private readonly List<Move> _seen = [];
    private readonly HashSet<Move> _isSeen = [];

    public Deviations Deviations => deviations;

    public SearchLever[] Levers => levers;

    public Move Present => present;

    /// <summary>The present move, with these levers as near the truth as they can be.</summary>
    public Move Truth { get; } = levers.Aggregate(present, (move, lever) => lever.Set(move, 0));

    public Closeness Closeness => closeness;

    public ActionGrid Grid { get; } = new(levers, closeness == Closeness.Sparse);

    /// <summary>Lines whose breakpoints have been tried.</summary>
    public HashSet<MoveLine> Swept { get; } = [];

    /// <summary>Where a step has shown that nothing better lies; null if none has.</summary>
    public GapBounds? Bounds { get; set; }

    public IEnumerable<Attempt> Seen => _seen.Select(deviations.Find).OfType<Attempt>();

    public Attempt? Best => deviations.BestOf(Seen);

    public async Task TryAsync(IEnumerable<Move> moves)
    {
        Move[] all = [.. Hopeful(moves)];
        await deviations.TryAsync(all);
        _seen.AddRange(all.Where(_isSeen.Add));
    }

    public IEnumerable<Move> Hopeful(IEnumerable<Move> moves) =>
        Bounds is { } bounds && Best is { } best ? moves.Where(move => bounds.CouldReach(move, best.Gain.Mean)) : moves;

    /// <summary>The best move, and the best ones that do not lie on a better one's slope.</summary>
    /// <param name="reach">How far a slope goes, in shares of the ranges.</param>
    public Move[] Peaks(int count, double reach)
    {
        if (Best is not { } best)
        {
            return [];
        }

        Attempt[] ranked = [.. Seen.Where(attempt => attempt.IsFeasible).OrderByDescending(attempt => attempt.Gain.Mean)];
        bool IsPeak(Attempt attempt) => ranked
            .TakeWhile(other => other.Gain.Mean >= attempt.Gain.Mean - deviations.Rounding)
            .All(other => ReferenceEquals(other, attempt) || Distance(other.Move, attempt.Move) > 1.5 * reach);

        return [.. ranked.Where(attempt => attempt != best && IsPeak(attempt)).Prepend(best).Take(count).Select(attempt => attempt.Move)];
    }

    private double Distance(Move one, Move other)
    {
        double distance = 0;
        foreach (var lever in levers)
        {
            distance += Math.Abs(lever.ValueIn(one) - lever.ValueIn(other)) / lever.Width;
        }

        return distance;
    }
}
