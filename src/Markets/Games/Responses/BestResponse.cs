using Windfall.Markets.Games.Responses.Steps;

namespace Windfall.Markets.Games.Responses;

/// <summary>One player's search for its most profitable move against given play.</summary>
internal static class BestResponse
{
    /// <summary>Beyond this many estimated microseconds for a move, not even a reported figure gets a thorough search.</summary>
    private const double DearMove = 50_000;
    private const double DearMoveOnNetwork = 25_000;

    /// <summary>Up to this many, every search is thorough.</summary>
    private const double CheapMove = 300;

    private const int PlayedMovesSwept = 6;

    /// <summary>A new way to search gets its line here.</summary>
    private static readonly ISearchStep[] Steps =
    [
        new GridAndBreakpoints(),
        new CrossedBreakpoints(),
        new Climb(thoroughPeaks: 6),
        new Zoom(),
        new Climb(thoroughPeaks: 1),
        new HiddenPeaks(),
    ];

    /// <summary>Over the player's whole range. If it chooses by period, it goes on from the best constant move.</summary>
    /// <param name="isFinal">Whether the result will be reported, and so is worth a closer look than one turn among many.</param>
    public static async Task SearchAsync(Deviations deviations, bool isFinal)
    {
        deviations.Drop(attempt => attempt.IsEstimate);
        var scanned = CurveResponse.ScannedLineOf(deviations.Payoffs, deviations.Seat);
        if (deviations.Player.Free is not null)
        {
            await new FreeResponse(deviations, isFinal).SearchAsync();
        }
        else if (scanned is null || !await CurveResponse.TryScanAsync(deviations, scanned, isFinal))
        {
            await SearchByStepsAsync(deviations, isFinal);
        }

        if (isFinal)
        {
            await Replays.HoldBestAsync(deviations);
            deviations.IsSearched = true;
        }
    }

    /// <summary>A quick look: only along the lines through some moves, and through the best that those lead to.</summary>
    public static async Task SweepAsync(Deviations deviations, IEnumerable<Move> through)
    {
        var search = new LeverSearch(deviations, SearchLever.Of(deviations.Player), deviations.Player.Truth, Closeness.Usual);
        await LineSweep.RunAsync(search, through);
        await LineSweep.RunAsync(search, deviations.Best is { } best ? [best.Move] : []);
    }

    public static async Task RunStepsAsync(LeverSearch search)
    {
        foreach (var step in Steps)
        {
            await step.RunAsync(search);
        }
    }

    public static Closeness ClosenessOf(Deviations deviations, bool isFinal)
    {
        double dear = deviations.Payoffs.Lines.IsOneNode ? DearMove : DearMoveOnNetwork;
        return deviations.MoveCost <= (isFinal ? dear : CheapMove) ? Closeness.Thorough : Closeness.Usual;
    }

    private static async Task SearchByStepsAsync(Deviations deviations, bool isFinal)
    {
        var player = deviations.Player;
        var played = deviations.Play.MovesOf(deviations.Seat);
        var present = played[0].Item.Kind == ActionKind.Chosen ? played[0].Item : player.Start;
        await RunStepsAsync(new(deviations, SearchLever.Of(player), present, ClosenessOf(deviations, isFinal)));
        if (played.Length > 1 && player.Choices.Length > 1)
        {
            // Against a mixture there are many peaks of nearly one height, and they lie next to the moves that are played.
            await SweepAsync(deviations, played.OrderBy(move => move.Item, Move.Order).ToArray().Spread(PlayedMovesSwept));
        }

        if (player.ChoosesByPeriod)
        {
            await new LinkedPeriods(deviations).ImproveAsync();
        }
    }
}
