using System.Text.Json.Serialization;

namespace Windfall.Markets.Experiments.Tables;

internal enum TableDetail
{
    /// <summary>One number for each row and figure.</summary>
    Means,

    /// <summary>With their errors, and their differences from the first row.</summary>
    Paired,

    /// <summary>The value in each scenario.</summary>
    Each,
}

/// <summary>What a game asks of the market: a few figures for each of many rows of actions, all in the same scenarios.</summary>
/// <param name="Parts">They have as many rows and figures as each other, and are added up within each scenario.</param>
internal sealed record PayoffTable(TablePart[] Parts, Interval Scenarios, TableDetail Detail)
{
    [JsonIgnore]
    public int Rows => Parts[0].RowCount;

    [JsonIgnore]
    public int Figures => Parts[0].Figures.Length;
}

/// <summary>One joint choice of actions, and what it counts for in its row.</summary>
/// <param name="Actions">By side: a place among its actions, <see cref="TablePart.AsWritten"/> or <see cref="TablePart.Truthful"/>.</param>
internal readonly record struct TableTrial(int Row, double Weight, int[] Actions);

/// <summary>Rows of actions over some periods. A row in which a side is <see cref="Drawn"/> is a weighted sum over the plays.</summary>
/// <param name="Rows">By row, then side: a place among the side's actions, or one of the constants.</param>
/// <param name="Figures">Places among the case's <see cref="Metrics"/>.</param>
/// <param name="Plays">By play, then side.</param>
/// <param name="Weights">By play.</param>
internal sealed record TablePart(
    TableSide[] Sides, int[] Rows, int[] Figures, Interval Periods, int[] Plays, [property: JsonConverter(typeof(PackedNumbersConverter))] double[] Weights)
{
    /// <summary>The side keeps the study's strategies.</summary>
    public const int AsWritten = -1;

    public const int Truthful = -2;

    public const int Drawn = -3;

    [JsonIgnore]
    public int RowCount => Rows.Length / Sides.Length;

    public long CountTrials()
    {
        long trials = 0;
        for (int row = 0; row < RowCount; row++)
        {
            trials += Row(row).Contains(Drawn) ? Weights.Length : 1;
        }

        return trials;
    }

    public IEnumerable<TableTrial> Trials()
    {
        for (int row = 0; row < RowCount; row++)
        {
            bool isMixed = Row(row).Contains(Drawn);
            for (int play = 0; play < (isMixed ? Weights.Length : 1); play++)
            {
                int[] actions = Row(row).ToArray();
                for (int side = 0; side < actions.Length; side++)
                {
                    actions[side] = actions[side] == Drawn ? Plays[play * Sides.Length + side] : actions[side];
                }

                yield return new(row, isMixed ? Weights[play] : 1, actions);
            }
        }
    }

    public TablePart Cut(Interval rows, Interval periods) =>
        this with { Rows = rows.Count == RowCount ? Rows : Rows[(rows.First * Sides.Length)..(rows.End * Sides.Length)], Periods = periods };

    /// <param name="written">The point as the study has it.</param>
    public Trial TrialOf(TrialSetup written, int[] actions) => new(written.Trial.Point, [.. Sides.SelectMany((side, place) => side.Held(written, actions[place]))]);

    /// <summary>Whether each period can be cleared alone and once for all scenarios, so that trials can be set side by side.</summary>
    public bool IsStanding(TrialSetup written, ReadOnlySpan<int> actions)
    {
        foreach (int adaptive in written.Adaptive)
        {
            bool isHeld = false;
            for (int side = 0; side < Sides.Length; side++)
            {
                isHeld |= actions[side] != AsWritten && Array.Exists(Sides[side].Axes, axis => axis.Holder == adaptive);
            }

            if (!isHeld)
            {
                return false;
            }
        }

        return !written.Case.IsLinked && Array.TrueForAll(Sides, side => side.Axes[0].Period is null);
    }

    private ReadOnlySpan<int> Row(int row) => Rows.AsSpan(row * Sides.Length, Sides.Length);
}
