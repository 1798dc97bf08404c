namespace Windfall.Markets.Experiments.Batches;

/// <summary>Turns the <see cref="Cuts"/> of each of a game's tables into pieces, and packs those into batches.</summary>
internal sealed class TableBatches
{
    /// <summary>With a few players searching at once, this many keep some dozens of workers busy.</summary>
    private const int WantedBatches = 32;

    /// <summary>A step gets longer batches rather than more than this, which would only burden the leader.</summary>
    private const int BatchesOfLongStep = 128;

    /// <summary>A batch starts its solvers cold, which costs as much as some dozens of warm clearings.</summary>
    private const int LeastClearings = 100;

    /// <summary>The same for linked horizons, which take more steps from one trial to the next.</summary>
    private const int LeastHorizons = 24;

    private const int CellsPerPiece = 2_000_000;
    private const int NarrowestWholeRange = 256;

    private readonly TrialSetup _written;
    private readonly double _target;
    private readonly List<List<TablePiece>> _batches = [];
    private double _roomInLast;

    public TableBatches(TrialSetup written, IReadOnlyList<PayoffTable> tables)
    {
        _written = written;
        double total = tables.Sum(table => Cost(written, table));
        int clearings = Math.Max(LeastClearings, LeastHorizons * written.Case.HorizonPeriods);
        double shortest = Math.Max(BatchPlan.ShortestMicroseconds, clearings * written.Case.Costs.Clearing);
        double longest = Math.Clamp(total / BatchesOfLongStep, BatchPlan.LongestMicroseconds, BatchPlan.LongestOfLongRun);
        _target = Math.Min(Math.Max(total / WantedBatches, shortest), longest);
        foreach (var piece in tables.SelectMany(PiecesOf))
        {
            Pack(piece);
        }
    }

    public IReadOnlyList<IReadOnlyList<TablePiece>> Batches => _batches;

    /// <summary>In estimated microseconds.</summary>
    public static double Cost(TrialSetup written, PayoffTable table) =>
        WorkOf(written, table).Sum(work => work.Cost(table.Scenarios.Count));

    /// <summary>All that a tally depends on.</summary>
    public IEnumerable<int> DescribeCuts() =>
        from batch in _batches.Index()
        from piece in batch.Item
        let content = piece.Content
        from number in (int[])[batch.Index, piece.Table, piece.FirstRow, content.Scenarios.First, content.Parts[0].Periods.First]
        select number;

    private static Workload[] WorkOf(TrialSetup written, PayoffTable table) =>
        Array.ConvertAll(table.Parts, part => Workloads.Of(written, part, table.Scenarios.Count));

    private static TablePart[] PartsOf(PayoffTable table, Share share)
    {
        var parts = table.Parts[share.Workloads.First..share.Workloads.End];
        return share is { Rows: { } rows, Periods: { } periods }
            ? [parts[0].Cut(rows, periods with { First = parts[0].Periods.First + periods.First })]
            : parts;
    }

    private IEnumerable<TablePiece> PiecesOf(PayoffTable table, int index)
    {
        var limits = new CutLimits(_target, Math.Max(CellsPerPiece / table.CellsPerScenario, 1), NarrowestWholeRange)
        {
            KeepsScenariosTogether = table.Detail == TableDetail.EachScenario,
        };
        var cuts = new Cuts(WorkOf(_written, table), table.Scenarios.Count, limits);

        // Pairing needs every row and period of a scenario, so a piece with fewer leaves it to the tally.
        var detail = table.Detail == TableDetail.Paired && cuts.Shares.Count > 1 ? TableDetail.EachScenario : table.Detail;
        return
            from range in table.Scenarios.Split(cuts.RangeSize)
            from share in cuts.Shares.Index()
            let content = new PayoffTable(PartsOf(table, share.Item), range, detail)
            select new TablePiece(index, share.Item.Rows?.First ?? 0, content, EndsRange: share.Index == cuts.Shares.Count - 1);
    }

    private void Pack(TablePiece piece)
    {
        double cost = Cost(_written, piece.Content);
        if (_batches.Count == 0 || cost > _roomInLast)
        {
            _batches.Add([]);
            _roomInLast = _target;
        }

        _batches[^1].Add(piece);
        _roomInLast -= cost;
    }
}
