namespace Windfall.Markets.Games.Responses;

/// <summary>Tries the places on a line where profit may jump.</summary>
internal static class LineSweep
{
    /// <summary>Against more plays than this, there are too many breakpoints to try each against every play.</summary>
    private const int FewPlays = 3;

    private const int PeaksOfOneCurve = 16;
    private const int FewestBreakpoints = 48;
    private const int MostBreakpoints = 2000;
    private const int SparseBreakpoints = 6;

    /// <summary>On a network breakpoints are guesses, and a few among thousands are of no use.</summary>
    private const int FewestGuesses = 40;

    // In estimated microseconds, for one line.
    private const double WorkOnOneNode = 4e6;
    private const double WorkOnNetwork = 1e6;

    /// <summary>Whether it finds its candidates on the sum of a curve for each play.</summary>
    public static bool UsesCurves(Deviations deviations) => deviations.Rivals.Count > FewPlays;

    /// <summary>Sweeps the lines through some moves, unless that has been done.</summary>
    /// <param name="also">Moves that are tried at the same time.</param>
    public static async Task RunAsync(LeverSearch search, IEnumerable<Move> through, params IEnumerable<Move> also)
    {
        MoveLine[] lines = [.. through.SelectMany(search.Grid.LinesThrough).Where(search.Swept.Add)];
        var deviations = search.Deviations;
        var drawn = Array.FindAll(
            lines, line => UsesCurves(deviations) || deviations.Payoffs.Lines.KindOf(deviations.Seat, line) == CurveKind.Scanned);
        var sides = lines.Except(drawn).SelectMany(line => SidesOn(search, line).Select(line.At));
        await search.TryAsync([.. also, .. sides, .. await PeaksOfCurvesAsync(search, drawn)]);
    }

    /// <summary>The places on either side of the breakpoints against each play.</summary>
    public static IEnumerable<double> SidesOn(LeverSearch search, MoveLine line)
    {
        var deviations = search.Deviations;
        int most = AffordableBreakpoints(search);
        var lines = deviations.Payoffs.Lines;
        var breakpoints = deviations.Rivals.Plays.SelectMany(play => lines.Breakpoints(deviations.Seat, play.Item, line, most));
        if (search.Bounds is null)
        {
            return line.SidesOf(breakpoints);
        }

        // Only the side that favours a player without contracts: just under another's price, or past enough MW to move the price.
        double side = line.Lever == Lever.Withhold ? MoveLine.Hair : -MoveLine.Hair;
        return breakpoints.Select(place => line.Clamp(place + side));
    }

    public static int AffordableBreakpoints(LeverSearch search)
    {
        if (search.Closeness == Closeness.Sparse)
        {
            return SparseBreakpoints;
        }

        double moveCost = search.Deviations.MoveCost;
        bool isOneNode = search.Deviations.Payoffs.Lines.IsOneNode;
        int affordable = (int)Math.Min((isOneNode ? WorkOnOneNode : WorkOnNetwork) / moveCost / 2, MostBreakpoints);
        if (isOneNode)
        {
            return Math.Max(affordable, FewestBreakpoints);
        }

        return affordable >= FewestGuesses ? affordable : 0;
    }

    private static async Task<IEnumerable<Move>> PeaksOfCurvesAsync(LeverSearch search, MoveLine[] lines)
    {
        var deviations = search.Deviations;
        if (lines.Length == 0 || !deviations.Affords(lines.Sum(line => deviations.Payoffs.Lines.TrialsOfCurve(deviations.Seat, line))))
        {
            return [];
        }

        int peaks = search.Levers.Length == 1 ? PeaksOfOneCurve : PeaksOfOneCurve / 2;
        var curves = await deviations.CurvesAsync(lines);
        return lines.Zip(curves, (line, curve) => curve.Peaks().Take(peaks).Select(line.At)).SelectMany(moves => moves);
    }
}
