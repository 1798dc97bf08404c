namespace Windfall.Markets.Games.Searching;

/// <summary>A player's chosen move in each game of a run, measured on fresh scenarios, because the best of many noisy trials is biased upwards.</summary>
/// <param name="Moves">By game. Null where no move is feasible, so that it stays with the mixture.</param>
/// <param name="Answer">The mixture, and then the deviation.</param>
internal sealed record Confirmation(Deviations[] Searches, Move?[] Moves, PlayedTable Answer)
{
    public Estimate Gain => Answer.Change(1);

    /// <summary>A move that proves infeasible gives way to the next best.</summary>
    /// <param name="whole">The game of the whole run.</param>
    /// <param name="figures">Measured after the player's profit.</param>
    public static async Task<Confirmation> MeasureAsync(Game whole, Deviations[] searches, Move?[] moves, int scenarios, params int[] figures)
    {
        while (true)
        {
            TablePart[] parts = [.. Parts(searches, moves, figures)];
            var answer = (await whole.AskAsync(whole.Fresh(parts, scenarios)))[0].Require(0);
            if (answer.Failure(1) is not { } why)
            {
                return new(searches, moves, answer);
            }

            var byGame = parts.Length == 1 ? [answer] : await whole.AskAsync([.. parts.Select(part => whole.Fresh([part], scenarios))]);
            int[] failed = [.. Enumerable.Range(0, parts.Length).Where(game => byGame[game].Failure(1) is not null && moves[game] is not null)];
            moves = failed.Length > 0 ? [.. moves] : throw new ClearingException(why);
            foreach (int game in failed)
            {
                searches[game].RuleOut(moves[game]!, byGame[game].Failure(1)!);
                moves[game] = searches[game].Best?.Move;
            }
        }
    }

    /// <summary>By game: the mixture and the deviation, for the player's profit and further figures.</summary>
    public static IEnumerable<TablePart> Parts(Deviations[] searches, Move?[] moves, params int[] figures) => searches.Zip(moves, (search, move) =>
        search.Game.Part([search.Game.All(Move.Drawn), search.Game.All(Move.Drawn).With(search.Seat, move ?? Move.Drawn)], search.Plays, [search.Player.Profit, .. figures]));
}
