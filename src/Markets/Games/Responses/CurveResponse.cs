namespace Windfall.Markets.Games.Responses;

/// <summary>The response of a player with one lever, read off curves that follow its profit closely.</summary>
internal static class CurveResponse
{
    private const int EstimatedPeaks = 16;
    private const int PlayedPeaks = 3;

    /// <summary>A closer scan covers this many of the first one's steps to either side of a peak.</summary>
    private const int CloserSteps = 2;

    /// <summary>A scan that misses what its peak really earns by more than its gain and this share of the stake is not trusted.</summary>
    private const double LargestMiss = 0.01;

    /// <summary>Null unless the player has one lever, and curves that can stand for its profit.</summary>
    public static MoveLine? LineOf(IPayoffs payoffs, int seat) =>
        MoveLine.OnlyOneOf(payoffs.Players[seat]) is { } line && payoffs.Lines.KindOf(seat, line) != CurveKind.Rough ? line : null;

    /// <summary>Null unless its curves are scanned, which takes fewer clearings than any search by steps.</summary>
    public static MoveLine? ScannedLineOf(IPayoffs payoffs, int seat) =>
        LineOf(payoffs, seat) is { } line && payoffs.Lines.KindOf(seat, line) == CurveKind.Scanned ? line : null;

    /// <summary>Notes the peaks of the curves without playing them.</summary>
    public static async Task EstimateAsync(Deviations deviations, MoveLine line)
    {
        await deviations.TryAsync([]);
        var curve = (await deviations.CurvesAsync(line))[0];
        foreach (double place in curve.Peaks().Take(EstimatedPeaks))
        {
            double profit = curve.At(place);
            deviations.Note(new(line.At(place), new(profit, 0), new(profit - deviations.Profit.Mean, 0)) { IsEstimate = true });
        }
    }

    /// <summary>Plays the highest peaks of a scan.</summary>
    /// <param name="isFinal">Whether to look between its steps too.</param>
    /// <returns>False if some markup cannot be cleared, or the peaks do not earn what the scan says.</returns>
    public static async Task<bool> TryScanAsync(Deviations deviations, MoveLine line, bool isFinal)
    {
        if (!deviations.Affords(deviations.Payoffs.Lines.TrialsOfCurve(deviations.Seat, line)))
        {
            return false;
        }

        var byPlay = (await deviations.Payoffs.Lines.CurvesAsync(deviations.Seat, deviations.Rivals.Profiles, [line]))[0];
        if (Array.Exists(byPlay, each => Array.Exists(each.Profits, double.IsNaN)))
        {
            return false;
        }

        var curve = (await deviations.CurvesAsync(line))[0];
        double[] highest = [.. curve.Peaks().Take(PlayedPeaks)];

        // An exact scan can hide no more than one step's rise. One that is not exact may be off by more.
        double hidden = deviations.MeasuresErrors ? curve.LargestRise : double.PositiveInfinity;
        double[] peaks = Array.FindAll(highest, peak => curve.At(peak) + hidden >= curve.At(highest[0]));
        List<Move> moves = [.. peaks.Select(line.At)];
        if (isFinal && deviations.Play.IsPure)
        {
            var closer = Array.ConvertAll(peaks, peak => line.Around(peak, CloserSteps * (line.High - line.Low) / LeverScan.Steps));
            var exact = (await deviations.CurvesAsync(closer)).Select(near => near.Peaks().First());

            // So close a peak may lie on the very tie that ends it.
            moves.AddRange(line.SidesOf(exact).Select(line.At));
        }

        // The curve that a result shows has standard errors, so its moves are played one by one.
        moves.AddRange(
            deviations.MeasuresErrors ? new ActionGrid(line.Levers).Coarse(deviations.Player.Truth, deviations.Player.Start) : []);

        await deviations.TryAsync(moves);
        if (deviations.Find(moves[0]) is not { IsFeasible: true } played)
        {
            return false;
        }

        double miss = Math.Abs(played.Profit.Mean - curve.At(peaks[0]));
        return miss <= LargestMiss * deviations.Stake + Math.Abs(played.Gain.Mean) + deviations.Rounding;
    }
}
