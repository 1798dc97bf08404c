namespace Windfall.Markets.Formulations.Sharing;

/// <summary>One party to a tie. Its share is (amount − start) / size.</summary>
internal readonly record struct Stake(Variable Amount, double Size, double Start = 0);

/// <summary>
/// Shares in proportion as far as a program's rows allow: it raises the smallest share, then the next smallest, and so on.
/// There is one such point, so equal parties get the same.
/// </summary>
internal static class EvenShares
{
    private const int Bands = 8;

    /// <summary>Shares by upper bounds.</summary>
    /// <inheritdoc cref="Raise(LinearProgram, IEnumerable{Stake})"/>
    public static LpSolution? Raise(LinearProgram program, IEnumerable<Variable?> amounts) =>
        Raise(program, amounts.OfType<Variable>().Select(amount => new Stake(amount, amount.Upper)));

    /// <summary>It leaves each amount's lower bound at its share, so call it within a scope of bounds.</summary>
    /// <returns>Null if there is nothing to share or the program is infeasible.</returns>
    public static LpSolution? Raise(LinearProgram program, IEnumerable<Stake> stakes)
    {
        var level = program.AddFreeVariable();
        var rising = stakes.Where(CanMove)
            .Select(stake => (Stake: stake, Row: program.AddAtLeast(stake.Amount - stake.Size * level, stake.Start)))
            .ToList();
        LpSolution? last = null;
        while (rising.Count > 0 && program.TryMaximize(level) is { } highest)
        {
            // The weights sum to 1, and a stake with any weight cannot rise further unless a smaller share falls.
            last = highest;
            double Weight((Stake Stake, Row Row) entry) => Math.Abs(highest.Dual(entry.Row)) * entry.Stake.Size;
            double heaviest = rising.Max(Weight);
            foreach (var entry in rising.FindAll(entry => Weight(entry) >= 1e-6 * heaviest))
            {
                var amount = entry.Stake.Amount;
                amount.SetBounds(Math.Clamp(highest[amount], amount.Lower, amount.Upper), amount.Upper);
                entry.Row.Relax();
                rising.Remove(entry);
            }
        }

        rising.ForEach(entry => entry.Row.Relax());
        level.Fix(0);
        return last;
    }

    /// <summary>
    /// For many stakes, which <see cref="Raise(LinearProgram, IEnumerable{Stake})"/> could take as many solves for. In one solve, it
    /// fills the first eighth of every share before the second of any, and so on, as far as the rows allow.
    /// </summary>
    /// <returns>Null if the program is infeasible.</returns>
    public static LpSolution? RaiseInBands(LinearProgram program, IEnumerable<Stake> stakes)
    {
        var unevenness = new LinearExpression();
        foreach (var stake in stakes.Where(CanMove))
        {
            var unfilled = new LinearExpression().Add(stake.Amount);
            for (int band = 0; band < Bands; band++)
            {
                var filled = program.AddVariable(0, band < Bands - 1 ? stake.Size / Bands : double.PositiveInfinity);
                unfilled.Add(filled, -1);
                unevenness.Add(filled, band);
            }

            program.AddAtMost(unfilled, stake.Start);
        }

        return program.TryMinimize(unevenness);
    }

    private static bool CanMove(Stake stake) =>
        stake.Size > Schedule.Noise && double.IsFinite(stake.Size) && stake.Amount.Lower < stake.Amount.Upper;
}
