namespace Windfall.Markets.Games.Searching;

/// <summary>
/// Finds the peaks of a line against a mixture. Its breakpoints are those of all the rivals' plays together, far too many to try
/// against every play. But against one play profit is straight between that play's own few, so those are measured and the rest drawn in.
/// </summary>
internal static class LineSketch
{
    private const int BreakpointsPerPlay = 48;

    public static async Task<Move[]> PeaksAsync(Deviations deviations, MoveLine[] lines, int peaks)
    {
        var (game, seat, rivals) = (deviations.Game, deviations.Seat, deviations.Rivals);
        double[][][] knots = Array.ConvertAll(lines, line => Array.ConvertAll(
            rivals, play => (double[])[.. Breakpoints.Sides(game, seat, play.Moves, line, BreakpointsPerPlay, line.Low, line.High).Append(line.Low).Append(line.High).Distinct().Order()]));
        var answers = await game.AskAsync([.. lines.Select((line, place) => game.Table(game.Part(
            rivals.Zip(knots[place]).SelectMany(play => play.Second.Select(knot => play.First.Moves.With(seat, line.At(knot)))), [], [deviations.Player.Profit])))]);
        return [.. lines.SelectMany((line, place) => Peaks(rivals, knots[place], answers[place]).Take(peaks).Select(line.At))];
    }

    /// <summary>From the highest. The sum is built from the changes of slope at each knot.</summary>
    private static IEnumerable<double> Peaks(Play[] rivals, double[][] knots, PlayedTable answer)
    {
        SortedDictionary<double, double> bends = [];
        double worst = Enumerable.Range(0, knots.Sum(own => own.Length)).Select(row => answer.Mean(row)).Where(double.IsFinite).DefaultIfEmpty().Min();
        double Profit(int row) => double.IsNaN(answer.Mean(row)) ? worst : answer.Mean(row);
        int first = 0;
        foreach (var (play, own) in rivals.Zip(knots))
        {
            for (int knot = 1; knot < own.Length; knot++)
            {
                double slope = play.Probability * (Profit(first + knot) - Profit(first + knot - 1)) / Math.Max(own[knot] - own[knot - 1], 1e-9);
                bends[own[knot - 1]] = bends.GetValueOrDefault(own[knot - 1]) + slope;
                bends[own[knot]] = bends.GetValueOrDefault(own[knot]) - slope;
            }

            first += own.Length;
        }

        List<(double Place, double Height)> curve = [];
        double rise = 0;
        foreach (var (place, bend) in bends)
        {
            curve.Add((place, curve.Count == 0 ? 0 : curve[^1].Height + rise * (place - curve[^1].Place)));
            rise += bend;
        }

        return curve.Where((point, at) => (at == 0 || point.Height > curve[at - 1].Height) && (at == curve.Count - 1 || point.Height >= curve[at + 1].Height))
            .OrderByDescending(point => point.Height).Select(point => point.Place);
    }
}
