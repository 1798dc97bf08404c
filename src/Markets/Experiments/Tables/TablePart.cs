using System.Text.Json.Serialization;

namespace Windfall.Markets.Experiments.Tables;

/// <summary>One joint choice of actions, and what it counts for in its row.</summary>
/// <param name="Actions">By side: a place among its actions.</param>
/// <param name="Point">Where it lies on its row's scan, if that has been made.</param>
internal readonly record struct TableTrial(int Row, double Weight, int[] Actions, ScanPoint? Point = null);

/// <summary>Rows of actions over some periods.</summary>
/// <param name="Rows">
/// By row, then side: a place among the side's actions. Null where it is drawn, which makes the row a weighted sum over the plays.
/// </param>
/// <param name="Figures">Places among the case's <see cref="Metrics"/>.</param>
/// <param name="Plays">By play, then side: a place among the side's actions.</param>
/// <param name="Weights">By play.</param>
internal sealed record TablePart(
    TableSide[] Sides,
    int?[] Rows,
    int[] Figures,
    Interval Periods,
    int[] Plays,
    [property: JsonConverter(typeof(PackedNumbersConverter))] double[] Weights)
{
    /// <summary>Whether each trial starts from fresh solvers, as it would in a run.</summary>
    public bool IsPlayedAsRun { get; init; }

    /// <summary>If there is one, the part has one figure, and gives its mean at each step.</summary>
    public LeverScan? Scan { get; init; }

    /// <summary>The participants whose profits each row gives a <see cref="Breakdown"/> of, if any.</summary>
    public int[]? BrokenDown { get; init; }

    [JsonIgnore]
    public int RowCount => Rows.Length / Sides.Length;

    public long CountTrials()
    {
        long trials = 0;
        for (int row = 0; row < RowCount; row++)
        {
            trials += IsDrawn(row) ? Weights.Length : 1;
        }

        return trials;
    }

    public IEnumerable<TableTrial> Trials()
    {
        for (int row = 0; row < RowCount; row++)
        {
            if (!IsDrawn(row))
            {
                yield return new(row, 1, ActionsOf(row, play: 0));
                continue;
            }

            for (int play = 0; play < Weights.Length; play++)
            {
                yield return new(row, Weights[play], ActionsOf(row, play));
            }
        }
    }

    /// <summary>By side: a place among its actions.</summary>
    public int[] ActionsOf(int row, int play)
    {
        int[] actions = new int[Sides.Length];
        for (int side = 0; side < actions.Length; side++)
        {
            actions[side] = Rows[row * Sides.Length + side] ?? Plays[play * Sides.Length + side];
        }

        return actions;
    }

    /// <summary>The places of those of a side's actions that any row or play has.</summary>
    public HashSet<int> UsedActions(int side)
    {
        HashSet<int> used = Scan?.Side == side ? [Scan.ToAction] : [];
        for (int entry = side; entry < Rows.Length; entry += Sides.Length)
        {
            if (Rows[entry] is int action)
            {
                used.Add(action);
            }
        }

        for (int entry = side; entry < Plays.Length; entry += Sides.Length)
        {
            used.Add(Plays[entry]);
        }

        return used;
    }

    public TablePart Cut(Interval rows, Interval periods)
    {
        int?[] kept = rows.Count == RowCount ? Rows : Rows[(rows.First * Sides.Length)..(rows.End * Sides.Length)];
        return this with { Rows = kept, Periods = periods };
    }

    /// <param name="written">The point as the study has it.</param>
    public Trial TrialOf(TrialSetup written, int[] actions) =>
        written.Trial with { Actions = [.. Sides.SelectMany((side, place) => side.Held(written, actions[place]))] };

    /// <summary>Whether anybody still chooses its levers period by period in a trial, since no side holds them for it.</summary>
    public bool LeavesAnyAdaptive(TrialSetup written, int[] actions)
    {
        foreach (int adaptive in written.Adaptive)
        {
            if (!Sides.Where((side, place) => side.Holds(written.Case, actions[place], adaptive)).Any())
            {
                return true;
            }
        }

        return false;
    }

    private bool IsDrawn(int row)
    {
        foreach (int? action in Rows.AsSpan(row * Sides.Length, Sides.Length))
        {
            if (action is null)
            {
                return true;
            }
        }

        return false;
    }
}
