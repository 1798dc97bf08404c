namespace Windfall.Markets.Games.Responses;

/// <summary>Rounds a best move so that it reads well.</summary>
internal static class PlainMoves
{
    private const int MostExtraDecimals = 3;

    /// <summary>The best move in the fewest decimals that lose no more than an allowance. Null if no move is feasible.</summary>
    /// <param name="allowanceFor">From the best move's gain.</param>
    public static async Task<Move?> BestAsync(Deviations deviations, Func<double, double> allowanceFor)
    {
        if (deviations.Best is not { } best)
        {
            return null;
        }

        // Free offers stand a hair inside their ties.
        if (deviations.Player.Free is not null)
        {
            return best.Move;
        }

        double enough = best.Gain.Mean - allowanceFor(best.Gain.Mean) - deviations.Rounding;
        Move[][] byDecimals =
            [.. Enumerable.Range(0, MostExtraDecimals + 1).Select(extra => Roundings(deviations.Player, best.Move, extra))];
        await deviations.TryAsync(byDecimals.SelectMany(moves => moves));
        foreach (var moves in byDecimals)
        {
            while (deviations.BestOf(moves.Select(deviations.Find).OfType<Attempt>()) is { } plain && plain.Gain.Mean >= enough)
            {
                if (plain.WasPlayedAsRun || Math.Abs(plain.Gain.Mean) <= deviations.Rounding || !Replays.AreNeeded(deviations))
                {
                    return plain.Move;
                }

                await Replays.ReplayAsync(deviations, plain.Move);
            }
        }

        return best.Move;
    }

    private static Move[] Roundings(Player player, Move move, int extraDecimals)
    {
        const MidpointRounding Up = MidpointRounding.ToPositiveInfinity;
        const MidpointRounding Down = MidpointRounding.ToNegativeInfinity;
        Move Rounded(MidpointRounding prices, MidpointRounding quantities) => new(
        [
            .. player.Choices.Zip(move.Values, (choice, at) => Round(choice, at, extraDecimals, choice.IsPrice ? prices : quantities)),
        ]);

        return [Rounded(Down, Up), Rounded(Down, Down), Rounded(Up, Up), Rounded(Up, Down)];
    }

    private static double Round(Choice choice, double value, int extraDecimals, MidpointRounding towards)
    {
        int decimals = Math.Min(choice.Decimals + extraDecimals, Choice.MostDecimals);
        bool isPlain = Math.Round(value, decimals) == value || value == choice.Low || value == choice.High;
        return isPlain ? value : choice.Clamp(Math.Round(value, decimals, towards));
    }
}
