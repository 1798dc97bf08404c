namespace Windfall.Markets.Games.Responses;

/// <summary>
/// Many moves meet a few scenarios, and those that could still be best meet them all. The margin is at least four standard
/// errors, and widens by as much as the few have misjudged the best move, which is how rare events show.
/// </summary>
internal static class Race
{
    private const int FewestMoves = 12;
    private const int FewestScenarios = 6;
    private const double ShareOfScenarios = 1.0 / 12;

    /// <summary>Below this estimate of its microseconds, a step is not worth another.</summary>
    private const double LeastWork = 100_000;

    private const double LeastSaving = 2.5;

    /// <summary>Of 95 % intervals, which makes at least four standard errors.</summary>
    private const double Intervals = 2.05;

    private const double ShareBelowBest = 0.02;

    public static bool Pays(Deviations deviations, int moves) =>
        deviations.Play.IsPure
        && moves >= FewestMoves
        && moves * deviations.MoveCost > LeastWork
        && deviations.Payoffs.TrialCost(FewScenarios(deviations)) * LeastSaving < deviations.MoveCost;

    public static async Task RunAsync(Deviations deviations, Move[] moves)
    {
        int few = FewScenarios(deviations);
        var leader = deviations.Best;
        Move[] entered = leader is null ? moves : [.. moves, leader.Move];
        var heat = await deviations.Payoffs.CompareAsync(deviations.Seat, deviations.Play.LikeliestPlay, entered, few);
        var early = heat.Attempts.Where(attempt => attempt.IsFeasible).ToDictionary(attempt => attempt.Move, attempt => attempt.Gain);
        foreach (var failed in heat.Attempts.Where(attempt => !attempt.IsFeasible))
        {
            deviations.Note(failed);
        }

        List<Move> waiting = [.. moves.Where(early.ContainsKey)];
        double errors = Intervals * Confidence.Multiplier(few);
        Move[] TakeHopeful(double bar)
        {
            Move[] hopeful = [.. waiting.Where(move => early[move].Mean + errors * early[move].Se >= bar - ShareBelowBest * Math.Abs(bar))];
            waiting = [.. waiting.Except(hopeful)];
            return hopeful;
        }

        var next = TakeHopeful(leader?.Gain.Mean ?? early.Values.Select(gain => gain.Mean).DefaultIfEmpty().Max());
        do
        {
            await deviations.MeasureAsync(next);
            next = TakeHopeful(BarAfter(deviations, early));
        }
        while (next.Length > 0);

        var profit = deviations.Profit;
        foreach (var move in waiting)
        {
            var gain = early[move];
            deviations.Note(new(move, new(profit.Mean + gain.Mean, double.Hypot(profit.Se, gain.Se)), gain) { Scenarios = few });
        }
    }

    private static int FewScenarios(Deviations deviations) =>
        Math.Max((int)(deviations.Payoffs.Scenarios * ShareOfScenarios), FewestScenarios);

    private static double BarAfter(Deviations deviations, Dictionary<Move, Estimate> early)
    {
        if (deviations.Best is not { } best)
        {
            return double.MinValue;
        }

        double misjudged = Math.Abs(best.Gain.Mean - (early.GetValueOrDefault(best.Move) ?? best.Gain).Mean);
        return best.Gain.Mean - 2 * misjudged - deviations.Rounding;
    }
}
