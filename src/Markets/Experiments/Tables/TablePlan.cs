namespace Windfall.Markets.Experiments.Tables;

/// <summary>Some rows, periods and scenarios of one of an experiment's tables.</summary>
/// <param name="EndsRange">Whether it is the last piece with these scenarios.</param>
internal sealed record TablePiece(int Table, int FirstRow, PayoffTable Content, bool EndsRange);

/// <summary>Cuts tables into pieces and packs those into batches, from the study alone.</summary>
internal sealed class TablePlan
{
    /// <summary>With a few players searching at once, this many keep some dozens of workers busy.</summary>
    private const int WantedBatches = 32;

    /// <summary>A step gets longer batches rather than more than this, which would only burden the leader.</summary>
    private const int BatchesOfLongStep = 128;

    /// <summary>A batch starts its solvers cold, which costs as much as some dozens of warm clearings.</summary>
    private const int LeastClearings = 100;

    private const int CellsPerPiece = 2_000_000;
    private const int NarrowestRange = 256;
    private const int WidestSharedRange = 4096;

    private readonly TrialSetup _written;
    private readonly double _target;
    private readonly List<List<TablePiece>> _batches = [];
    private double _room;

    public TablePlan(TrialSetup written, IReadOnlyList<PayoffTable> tables)
    {
        _written = written;
        double total = tables.Sum(table => table.Parts.Sum(part => Cost(written, part, table.Scenarios.Count)));
        double longest = Math.Clamp(total / BatchesOfLongStep, BatchPlan.LongestMicroseconds, BatchPlan.LongestOfLongRun);
        _target = Math.Min(Math.Max(total / WantedBatches, Math.Max(BatchPlan.ShortestMicroseconds, LeastClearings * written.Case.Costs.Clearing)), longest);
        foreach (var (index, table) in tables.Index())
        {
            Cut(index, table);
        }
    }

    public IReadOnlyList<IReadOnlyList<TablePiece>> Batches => _batches;

    /// <summary>The estimated microseconds of one trial.</summary>
    public static double TrialCost(TrialSetup written, bool isStanding, int periods, int scenarios)
    {
        var (costs, participants) = (written.Case.Costs, written.Case.Participants.Count);
        if (!isStanding)
        {
            return 100 + 8 * participants + periods * (written.StandingPeriodCost + scenarios * written.ScenarioPeriodCost);
        }

        double clearing = (written.IsSteady ? 1 : periods) * (costs.Clearing + 1 + 0.1 * participants);
        return SideBySide.SharesATile(written.Case, scenarios) ? clearing : clearing + periods * (1 + 0.1 * participants + scenarios * costs.Settlement);
    }

    public static double Cost(TrialSetup written, TablePart part, int scenarios) => part.CountTrials() * TrialCost(written, IsStanding(written, part), part.Periods.Count, scenarios);

    /// <summary>All that a tally depends on.</summary>
    public IEnumerable<int> DescribeCuts() => _batches.SelectMany(batch => batch.SelectMany(piece => (int[])[
        piece.Table, piece.FirstRow, piece.Content.Scenarios.First, piece.Content.Parts.Length, piece.Content.Parts[0].Periods.First]).Append(-1));

    /// <summary>Judged by the last row, since the first is often the study as it is written.</summary>
    private static bool IsStanding(TrialSetup written, TablePart part) => part.IsStanding(written, part.Rows.AsSpan(^part.Sides.Length));

    private void Cut(int index, PayoffTable table)
    {
        double CostOf(int scenarios) => table.Parts.Sum(part => Cost(_written, part, scenarios));
        int all = table.Scenarios.Count, room = Math.Max(CellsPerPiece / (table.Rows * table.Figures), 1);
        double cost = CostOf(all), standing = CostOf(0), widest = cost <= _target ? room : Math.Min(room, _target * all / Math.Max(cost - standing, 1));
        bool isShort = _written.IsSteady || Array.TrueForAll(table.Parts, part => part.Periods.Count <= _written.Case.Work.StretchPeriods);
        bool byScenarios = table.Detail != TableDetail.Each && standing <= _target / 3 && widest >= NarrowestRange;
        if (isShort && (byScenarios || (cost <= _target && all <= room)))
        {
            foreach (var range in table.Scenarios.Split(widest >= all ? all : WorkSizes.FloorToPowerOfTwo(widest)))
            {
                Add(new(index, 0, table with { Scenarios = range }, EndsRange: true));
            }

            return;
        }

        var detail = table.Detail == TableDetail.Means ? TableDetail.Means : TableDetail.Each;
        double least = table.Parts.Max(part => Cost(_written, part, all) / part.RowCount / part.Periods.Count * LeastPeriods(part));
        double width = Math.Max(Math.Min(Math.Min(room, WidestSharedRange), 2 * _target * all / least), 16);
        foreach (var range in table.Scenarios.Split(width >= all || table.Detail == TableDetail.Each ? all : WorkSizes.FloorToPowerOfTwo(width)))
        {
            var shares = table.Parts.SelectMany(part => Share(part, range.Count)).ToArray();
            foreach (var (place, (firstRow, part)) in shares.Index())
            {
                Add(new(index, firstRow, new([part], range, detail), place == shares.Length - 1));
            }
        }
    }

    private int LeastPeriods(TablePart part) => IsStanding(_written, part) ? 1
        : _written.Case.IsLinked || _written.Learners.Length > 0 ? part.Periods.Count
        : Math.Min(_written.Case.Work.SpanPeriods, part.Periods.Count);

    /// <summary>Rows stay together where they share the work of a period, and periods where they share a clearing.</summary>
    private IEnumerable<(int FirstRow, TablePart Part)> Share(TablePart part, int scenarios)
    {
        double cell = Cost(_written, part, scenarios) / part.RowCount / part.Periods.Count;
        bool keepsRows = IsStanding(_written, part) && !_written.IsSteady;
        int least = LeastPeriods(part), longest = _written.IsSteady ? part.Periods.Count : _written.Case.Work.StretchPeriods;
        double fitting = _target / cell / (keepsRows ? part.RowCount : 1);
        int periods = least >= part.Periods.Count || (fitting >= part.Periods.Count && longest >= part.Periods.Count)
            ? part.Periods.Count
            : Math.Max((int)Math.Min(fitting, longest) / least, 1) * least;
        int rows = (int)Math.Clamp(_target / cell / periods, 1, part.RowCount);
        return from own in new Interval(0, part.RowCount).Split(rows) from stretch in part.Periods.Split(periods) select (own.First, part.Cut(own, stretch));
    }

    private void Add(TablePiece piece)
    {
        double cost = piece.Content.Parts.Sum(part => Cost(_written, part, piece.Content.Scenarios.Count));
        if (_batches.Count == 0 || cost > _room)
        {
            _batches.Add([]);
            _room = _target;
        }

        _batches[^1].Add(piece);
        _room -= cost;
    }
}
