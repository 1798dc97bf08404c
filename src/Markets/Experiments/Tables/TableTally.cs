using System.Text.Json.Serialization;

namespace Windfall.Markets.Experiments.Tables;

/// <summary>What is known so far of an experiment's tables. It is saved as it is.</summary>
internal sealed class TableTally
{
    /// <summary>Of the tables that have been begun.</summary>
    public List<TableFigures> Tables { get; init; } = [];

    /// <summary>By row, figure and scenario: a paired table's totals in a range of scenarios that has more pieces to come.</summary>
    [JsonConverter(typeof(PackedNumbersConverter))]
    public double[]? Pending { get; set; }

    /// <summary>Pieces must come in order.</summary>
    public void Merge(PayoffTable table, TablePiece piece, TableFigures found)
    {
        var range = piece.Content.Scenarios;
        int cells = table.Rows * table.Figures;
        int width = TableFigures.NumbersPerCell(table.Detail, range.Count);
        if (piece.Table == Tables.Count)
        {
            Tables.Add(new(new double[cells * width]));
        }

        NoteFailures(piece, found);
        AddBreakdowns(piece, found);
        int firstCell = piece.FirstRow * table.Figures;
        int scenariosBefore = range.First - table.Scenarios.First;
        if (table.Detail != TableDetail.Paired)
        {
            Add(found, Tables[^1].Numbers, firstCell * width);
        }
        else if (piece.Content.Detail == TableDetail.Paired)
        {
            Tables[^1].Merge(scenariosBefore, found, range.Count);
        }
        else
        {
            // Rows can be paired only once each has all its periods.
            Pending ??= new double[cells * range.Count];
            Add(found, Pending, firstCell * range.Count);
            if (piece.EndsRange)
            {
                Tables[^1].Merge(
                    scenariosBefore, new(TableFigures.Reduce(Pending, table.Figures, range.Count, TableDetail.Paired)), range.Count);
                Pending = null;
            }
        }
    }

    private static void Add(TableFigures found, double[] sums, int first) =>
        RowArithmetic.AddMultiple(sums.AsSpan(first, found.Numbers.Length), found.Numbers, 1);

    private void AddBreakdowns(TablePiece piece, TableFigures found)
    {
        if (found.Breakdowns is null)
        {
            return;
        }

        var breakdowns = Tables[^1].Breakdowns ?? [];
        foreach (var (row, added) in found.Breakdowns)
        {
            breakdowns.TryAdd(piece.FirstRow + row, new(new double[added.Prices.Length], new double[added.Sources.Length], []));
            breakdowns[piece.FirstRow + row].Add(added);
        }

        Tables[^1] = Tables[^1] with { Breakdowns = breakdowns };
    }

    private void NoteFailures(TablePiece piece, TableFigures found)
    {
        if (found.Failures is null)
        {
            return;
        }

        var failures = Tables[^1].Failures ?? [];
        foreach (var (row, why) in found.Failures)
        {
            failures.TryAdd(piece.FirstRow + row, why);
        }

        Tables[^1] = Tables[^1] with { Failures = failures };
    }
}
