namespace Windfall.Markets.Games;

/// <summary>A player's search in one of the games of a run, and the move that it chose there.</summary>
/// <param name="Move">Null if no move is feasible, so that it stays with the play.</param>
internal sealed record ChosenResponse(Game Game, Deviations Search, Move? Move)
{
    /// <summary>The play and the deviation, for the player's profit and further figures.</summary>
    public TablePart Part(params int[] figures)
    {
        var part = Game.Part([Game.Drawn(), Game.Deviating(Search.Seat, Move)], Search.Play, [Search.Player.Profit, .. figures]);
        return part with { IsPlayedAsRun = Replays.AreNeeded(Search) };
    }
}

/// <summary>A player's responses, measured on fresh scenarios, because the best of many noisy trials is biased upwards.</summary>
/// <param name="Responses">By game.</param>
internal sealed record Confirmation(ChosenResponse[] Responses, PlayedTable Played)
{
    public const int RowOfPlay = 0;
    public const int RowOfDeviation = 1;

    public Estimate Profit => Played.Level(RowOfPlay);

    public Estimate Gain => Played.Change(RowOfDeviation);

    /// <summary>A move that proves infeasible gives way to the next best.</summary>
    /// <param name="figures">Measured after the player's profit.</param>
    /// <param name="brokenDown">The participants whose profits are to be explained.</param>
    public static async Task<Confirmation> MeasureAsync(
        TableRunner runner, string step, ChosenResponse[] responses, int scenarios, int[] figures, int[]? brokenDown = null)
    {
        var game = responses[0].Game;
        while (true)
        {
            var parts = Array.ConvertAll(responses, response => response.Part(figures) with { BrokenDown = brokenDown });
            var played = (await runner.PlayAsync(step, game.FreshTable(parts, scenarios))).Require(RowOfPlay);
            if (played.Failure(RowOfDeviation) is not { } why)
            {
                return new(responses, played);
            }

            var byGame = parts.Length == 1
                ? [played]
                : await runner.PlayAllAsync(step, Array.ConvertAll(parts, part => game.FreshTable([part], scenarios)));
            ChosenResponse[] next = [.. responses.Zip(byGame, NextIfFailed)];
            responses = next.SequenceEqual(responses) ? throw new ClearingException(why) : next;
        }
    }

    private static ChosenResponse NextIfFailed(ChosenResponse response, PlayedTable played)
    {
        if (played.Failure(RowOfDeviation) is not { } why || response.Move is null)
        {
            return response;
        }

        response.Search.Note(Attempt.Failed(response.Move, why));
        return response with { Move = response.Search.Best?.Move };
    }
}
