namespace Windfall.Markets.Games.Responses;

/// <summary>A move that lies on a tie may owe its gain to the trial before it, so it must earn that again as a run would play it.</summary>
internal static class Replays
{
    private const int MostRounds = 3;

    /// <summary>Of each round after the first, which shows whether there is a tie at all.</summary>
    private const int MovesAtOnce = 8;

    public static bool AreNeeded(Deviations deviations) => deviations.Payoffs.TiesDependOnOrder && deviations.Play.IsPure;

    /// <summary>Afterwards the best move is one that has been replayed. Any that still seem better are dropped.</summary>
    public static async Task HoldBestAsync(Deviations deviations)
    {
        // A move that gains nothing owes nothing.
        if (!AreNeeded(deviations) || Math.Abs(deviations.Best?.Gain.Mean ?? 0) <= deviations.Rounding)
        {
            return;
        }

        for (int round = 0; deviations.Best is { WasPlayedAsRun: false } best; round++)
        {
            var held = deviations.BestOf(deviations.Tried.Where(attempt => attempt.WasPlayedAsRun));
            double bar = (held?.Gain.Mean ?? double.NegativeInfinity) - deviations.Rounding;
            bool SeemsBetter(Attempt attempt) =>
                attempt is { IsFeasible: true, WasPlayedAsRun: false, Scenarios: null } && attempt.Gain.Mean >= bar;
            if (round >= MostRounds && held is not null)
            {
                deviations.Drop(SeemsBetter);
                return;
            }

            var highest = deviations.Tried.Where(SeemsBetter).OrderByDescending(attempt => attempt.Gain.Mean)
                .Take(round == 0 ? 0 : MovesAtOnce);
            await ReplayAsync(deviations, [.. highest.Prepend(best).Select(attempt => attempt.Move).Distinct()]);
        }
    }

    public static async Task ReplayAsync(Deviations deviations, params Move[] moves)
    {
        var payoffs = deviations.Payoffs;
        var replayed = await payoffs.CompareAsync(deviations.Seat, deviations.Play.LikeliestPlay, moves, payoffs.Scenarios, asRun: true);
        Array.ForEach(replayed.Attempts, attempt => deviations.Note(attempt with { WasPlayedAsRun = true }));
    }
}
