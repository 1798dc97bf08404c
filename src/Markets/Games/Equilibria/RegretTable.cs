namespace Windfall.Markets.Games.Equilibria;

/// <param name="Regrets">By profile: what the move would gain there, in units of what its player is allowed.</param>
internal sealed record DeviationRow(int Seat, Move Move, double[] Regrets);

/// <summary>What some deviations would gain in some profiles, all of which can be cleared.</summary>
internal sealed record RegretTable(Profile[] Profiles, DeviationRow[] Rows)
{
    /// <summary>What cannot be cleared counts as losing this many times the allowed regret.</summary>
    private const double Ruin = 1000;

    /// <param name="deviations">By seat.</param>
    /// <param name="allowed">By seat.</param>
    public static async Task<RegretTable> MeasureAsync(IPayoffs payoffs, Profile[] profiles, Move[][] deviations, double[] allowed)
    {
        var own = await payoffs.ProfitsAsync(profiles, [.. Enumerable.Range(0, deviations.Length)]);
        int[] feasible = [.. Enumerable.Range(0, profiles.Length).Where(place => own[0][place].Failure is null)];
        var kept = Array.ConvertAll(feasible, place => profiles[place]);
        var bySeat = await payoffs.InStepAsync(deviations.Length, async (inStep, seat) =>
        {
            Move[] moves = [.. deviations[seat].Order(Move.Order)];
            double[][] profits = await ProfitsAsync(inStep, seat, Array.ConvertAll(kept, profile => profile.RivalsOf(seat)), moves);
            double RegretOf(double profit, int profile) =>
                double.IsNaN(profit) ? -Ruin : (profit - own[seat][feasible[profile]].Mean) / allowed[seat];

            return moves.Select(
                (move, place) => new DeviationRow(seat, move, [.. profits.Select((row, profile) => RegretOf(row[place], profile))]));
        });
        return new(kept, [.. bySeat.SelectMany(rows => rows)]);
    }

    public CorrelatedPlay Program(RandomStream random, WorkMeter work) => new([.. Rows.Select(row => row.Regrets)], random, work);

    /// <summary>By profile, then move. They are read off a curve wherever there is one, or one costs less than playing them.</summary>
    private static async Task<double[][]> ProfitsAsync(IPayoffs payoffs, int seat, Profile[] rivals, Move[] moves)
    {
        var line = CurveResponse.LineOf(payoffs, seat);
        ProfitCurve?[] curves = Array.ConvertAll(rivals, profile => line is null ? null : payoffs.Lines.Recall(seat, profile, line));
        if (line is not null
            && (payoffs.Lines.KindOf(seat, line) == CurveKind.Exact || moves.Length >= payoffs.Lines.TrialsOfCurve(seat, line)))
        {
            curves = (await payoffs.Lines.CurvesAsync(seat, rivals, [line]))[0];
        }

        var cells = rivals.Where((_, place) => curves[place] is null).SelectMany(profile => moves.Select(move => profile.With(seat, move)));
        Queue<Payoff> played = new((await payoffs.ProfitsAsync([.. cells], seat))[0]);
        return Array.ConvertAll(curves, curve => Array.ConvertAll(moves, move => curve?.At(line!.PlaceOf(move)) ?? played.Dequeue().Mean));
    }
}
