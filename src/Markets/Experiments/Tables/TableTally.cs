using System.Text.Json.Serialization;

namespace Windfall.Markets.Experiments.Tables;

/// <summary>What is known so far of an experiment's tables. It is saved as it is.</summary>
internal sealed class TableTally
{
    /// <summary>Of the tables that have been begun.</summary>
    public List<Payoffs> Tables { get; init; } = [];

    /// <summary>By row, figure and scenario: a paired table's totals in a range of scenarios that has more pieces to come.</summary>
    [JsonConverter(typeof(PackedNumbersConverter))]
    public double[]? Pending { get; set; }

    public void Merge(PayoffTable table, TablePiece piece, Payoffs found)
    {
        var (range, cells) = (piece.Content.Scenarios, table.Rows * table.Figures);
        int width = table.Detail switch { TableDetail.Means => 1, TableDetail.Paired => Payoffs.PerPair, _ => range.Count };
        if (piece.Table == Tables.Count)
        {
            Tables.Add(new(new double[cells * width]));
        }

        foreach (var (row, why) in found.Failures ?? [])
        {
            Tables[^1] = Tables[^1].Failures is null ? Tables[^1] with { Failures = [] } : Tables[^1];
            Tables[^1].Failures!.TryAdd(piece.FirstRow + row, why);
        }

        void AddTo(double[] sums, int each) => RowArithmetic.AddMultiple(sums.AsSpan(piece.FirstRow * table.Figures * each, found.Numbers.Length), found.Numbers, 1);
        if (table.Detail != TableDetail.Paired)
        {
            AddTo(Tables[^1].Numbers, width);
        }
        else if (piece.Content.Detail == TableDetail.Paired)
        {
            MergeRange(found, range.First - table.Scenarios.First, range.Count);
        }
        else
        {
            AddTo(Pending ??= new double[cells * range.Count], range.Count);
            if (piece.EndsRange)
            {
                MergeRange(new(Payoffs.Reduce(Pending, table.Figures, range.Count, TableDetail.Paired)), range.First - table.Scenarios.First, range.Count);
                Pending = null;
            }
        }
    }

    private void MergeRange(Payoffs range, int before, int count)
    {
        var known = Tables[^1];
        for (int place = 0; place < known.Numbers.Length; place += 2)
        {
            var merged = known.MomentsAt(place, before).Merge(range.MomentsAt(place, count));
            (known.Numbers[place], known.Numbers[place + 1]) = (merged.Mean, merged.Squares);
        }
    }
}
