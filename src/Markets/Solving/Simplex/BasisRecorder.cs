namespace Windfall.Markets.Solving.Simplex;

/// <summary>Reads an <see cref="OptimalBasis"/> off a solved tableau.</summary>
internal sealed class BasisRecorder
{
    private const double Accuracy = 1e-12;

    private readonly LinearProgram _program;
    private readonly Tableau _tableau;
    private readonly BasisProbe _probe;
    private readonly double[] _values;
    private readonly Resting[] _resting;

    /// <param name="values">By unknown.</param>
    public BasisRecorder(LinearProgram program, Tableau tableau, double[] values, BasisProbe probe)
    {
        (_program, _tableau, _values, _probe) = (program, tableau, values, probe);
        _resting = new Resting[probe.Values.Length / Column.Lanes];
        for (int column = 0; column < tableau.Nonbasic.Length; column++)
        {
            // A fixed unknown rests on the side that its cost favours, which matters once its bounds come apart.
            var (unknown, slope) = (tableau.Nonbasic[column], tableau.ReducedCosts[column]);
            bool atLower = slope > Vertex.CostTolerance || (slope >= -Vertex.CostTolerance && values[unknown] == probe.Lower[unknown]);
            bool atUpper = !atLower && (slope < -Vertex.CostTolerance || values[unknown] == probe.Upper[unknown]);
            ref var resting = ref _resting[unknown / Column.Lanes];
            resting.AtLower |= (byte)(atLower ? 1 << unknown % Column.Lanes : 0);
            resting.AtUpper |= (byte)(atUpper ? 1 << unknown % Column.Lanes : 0);
        }

        foreach (var (atLower, atUpper) in _resting)
        {
            Key = BasisProbe.Mix(Key, (ulong)(atLower | atUpper << Column.Lanes));
        }
    }

    /// <summary>Tells bases apart. Mistaking one for another would cost only time, since each is checked when it is used.</summary>
    public ulong Key { get; }

    /// <returns>Null if the tableau has gathered too much rounding error to be trusted away from this optimum.</returns>
    public OptimalBasis? Record(Goal goal, LpSolution solution, BasisMemory owner)
    {
        int slots = _probe.Values.Length;
        var (columnOf, firstEffect, values, move) = (new int[slots], new int[slots + 1], new double[slots], new double[slots]);
        Array.Fill(columnOf, -1);
        for (int column = 0; column < _tableau.Nonbasic.Length; column++)
        {
            columnOf[_tableau.Nonbasic[column]] = column;
        }

        List<Term> effects = new(4 * slots);
        for (int slot = 0; slot < slots; firstEffect[++slot] = effects.Count)
        {
            if (columnOf[slot] >= 0)
            {
                AddEffects(columnOf[slot], goal, effects);

                // Unrelated weights keep one column's error from hiding another's.
                double weight = move[slot] = 1 + slot * (Math.Sqrt(2) - 1) % 1;
                for (int at = firstEffect[slot]; at < effects.Count; at++)
                {
                    move[effects[at].Variable] += weight * effects[at].Coefficient;
                }
            }
        }

        _values.CopyTo(values, 0);
        values[_probe.ObjectiveSlot] = solution.Objective;
        return KeepsTheRows(move, goal) ? new(owner, values, _resting, [.. effects], firstEffect, solution.Duals.ToArray()) : null;
    }

    private static bool SumsTo(ReadOnlySpan<Term> terms, double[] move, int slot)
    {
        var (sum, size) = (-move[slot], 1.0);
        foreach (var (variable, coefficient) in terms)
        {
            (sum, size) = (sum + coefficient * move[variable], size + Math.Abs(coefficient * move[variable]));
        }

        return Math.Abs(sum) <= Accuracy * size;
    }

    private void AddEffects(int column, Goal goal, List<Term> effects)
    {
        var entries = _tableau.ColumnAt(column);
        for (int row = 0; row < _tableau.Basic.Length; row++)
        {
            if (Math.Abs(entries[row]) >= Tableau.Negligible)
            {
                effects.Add(new(_tableau.Basic[row], entries[row]));
            }
        }

        if (_tableau.ReducedCosts[column] is not 0 and double slope)
        {
            effects.Add(new(_probe.ObjectiveSlot, goal.Maximize ? -slope : slope));
        }
    }

    /// <summary>Whether a move along all the effects at once agrees with the program's own rows and objective.</summary>
    private bool KeepsTheRows(double[] move, Goal goal)
    {
        bool keeps = SumsTo(goal.Objective.Terms, move, _probe.ObjectiveSlot);
        foreach (var row in _program.Rows)
        {
            keeps &= SumsTo(row.Terms, move, _probe.Variables + row.Index);
        }

        return keeps;
    }
}
