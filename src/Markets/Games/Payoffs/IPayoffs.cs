namespace Windfall.Markets.Games.Payoffs;

/// <summary>A mean profit, or NaN and why the market cannot be cleared.</summary>
internal readonly record struct Payoff(double Mean, string? Failure = null);

/// <summary>A move that was tried. Its figures are zero if it is infeasible.</summary>
internal sealed record Attempt(Move Move, Estimate Profit, Estimate Gain, string? Infeasible = null)
{
    /// <summary>How many it met, if it was dropped before it had met them all.</summary>
    public int? Scenarios { get; init; }

    /// <summary>Whether its figures were read off curves, and not played.</summary>
    public bool IsEstimate { get; init; }

    /// <summary>Whether it was played from fresh solvers.</summary>
    public bool WasPlayedAsRun { get; init; }

    public bool IsFeasible => Infeasible is null;

    public static Attempt Failed(Move move, string why) => new(move, new(0, 0), new(0, 0), why);
}

/// <summary>A player's profit in a profile, and some moves of its own beside that in the same scenarios.</summary>
internal sealed record Comparison(Estimate Profit, Attempt[] Attempts);

/// <summary>
/// All that a search knows of a game: what profiles earn. Ask one question at a time, or several through <see cref="InStepAsync"/>.
/// </summary>
internal interface IPayoffs
{
    IReadOnlyList<Player> Players { get; }

    int Scenarios { get; }

    /// <summary>Of all that has been asked.</summary>
    WorkMeter Work { get; }

    IProfitLines Lines { get; }

    /// <summary>For players whose offers are free.</summary>
    OfferPlanner Planner { get; }

    /// <summary>Whether a tie may be broken one way or the other by what was played just before.</summary>
    bool TiesDependOnOrder { get; }

    /// <summary>The estimated microseconds of playing one profile.</summary>
    double TrialCost(int scenarios);

    /// <summary>Says what is being done, for progress displays.</summary>
    void Announce(string step);

    /// <summary>Says that a round has ended, with the largest regret in units of what is allowed.</summary>
    void EndRound(double largestRegret);

    /// <summary>By seat that is asked for, then profile. What is remembered is not played again.</summary>
    Task<Payoff[][]> ProfitsAsync(IReadOnlyList<Profile> profiles, params int[] seats);

    /// <summary>By move: a player's profit against a mixture of the others.</summary>
    Task<Payoff[]> ExpectedProfitsAsync(int seat, Mixture rivals, IReadOnlyList<Move> moves);

    /// <summary>With standard errors, on the first so many scenarios.</summary>
    /// <param name="asRun">Whether each is played from fresh solvers, as a run would play it.</param>
    /// <exception cref="ClearingException">The profile itself cannot be cleared.</exception>
    Task<Comparison> CompareAsync(int seat, Profile profile, IReadOnlyList<Move> moves, int scenarios, bool asRun = false);

    /// <summary>What a player's gains are held against: its profit, but for a consumer its bill, as lost load swells its profit.</summary>
    Task<double> StakeAsync(int seat, Mixture play, double profit);

    /// <summary>The same payoffs, with no more than so many estimated microseconds to spend.</summary>
    IPayoffs Within(double work);

    /// <summary>
    /// Does some work for each of several seats at once, so that their questions travel together. They share what is left.
    /// </summary>
    Task<T[]> InStepAsync<T>(int count, Func<IPayoffs, int, Task<T>> work);
}

internal enum CurveKind
{
    /// <summary>Straight between breakpoints, although profit may not be.</summary>
    Rough,

    /// <summary>Straight between breakpoints, as profit is.</summary>
    Exact,

    /// <summary>From the market's own changes of schedule, at evenly spaced places.</summary>
    Scanned,
}

/// <summary>The shape of a player's profit along a line of its moves.</summary>
internal interface IProfitLines
{
    /// <summary>Whether breakpoints are those of the market itself, and not guesses for a network.</summary>
    bool IsOneNode { get; }

    /// <summary>At most so many places where profit may jump, in order.</summary>
    double[] Breakpoints(int seat, Profile rivals, MoveLine line, int most);

    CurveKind KindOf(int seat, MoveLine line);

    /// <summary>About how many trials one curve costs.</summary>
    int TrialsOfCurve(int seat, MoveLine line);

    /// <summary>Null unless it is remembered.</summary>
    ProfitCurve? Recall(int seat, Profile rivals, MoveLine line);

    /// <summary>By line, then profile. What is remembered is not played again.</summary>
    Task<ProfitCurve[][]> CurvesAsync(int seat, IReadOnlyList<Profile> rivals, IReadOnlyList<MoveLine> lines);
}
