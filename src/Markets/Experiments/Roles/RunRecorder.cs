namespace Windfall.Markets.Experiments.Roles;

/// <summary>The books of a run: every figure of each trial, summed over a tile's periods.</summary>
internal sealed class RunRecorder : IRecorder
{
    private readonly ColumnPool _firstPool = new();
    private readonly ColumnPool _laterPool = new();
    private Batch? _batch;
    private TrialOutput[] _outputs = [];
    private Books? _books;
    private (PreparedCase Case, RunningTotals Totals)? _kept;

    /// <summary>The first trial's values, for the others to be paired with.</summary>
    private ScenarioTotals? _firstTrial;

    public int[]? Watched => null;

    private Batch Batch => _batch ?? throw new InvalidOperationException("No batch is open.");

    private Books Current => _books ?? throw new InvalidOperationException("No trial is open.");

    private bool WantsEachPeriod => Batch.Output == BatchOutput.PeriodDetail;

    public void Open(Batch batch)
    {
        _batch = batch;
        _outputs = [.. batch.Trials.Select(_ => new TrialOutput())];
        _books = null;
        _firstTrial = null;
    }

    public void Begin(Assignment assignment)
    {
        EndTrial();
        var prepared = assignment.Case;
        var totals = _kept?.Case == prepared ? _kept.Value.Totals : new RunningTotals(prepared);
        _kept = (prepared, totals);

        var pool = assignment.Place == 0 ? _firstPool : _laterPool;
        pool.Reset(assignment.Scenarios.Count * (WantsEachPeriod ? assignment.Periods.Count : 1));
        bool describes = Batch.Output is BatchOutput.Summaries or BatchOutput.Totals;
        _books = new(assignment, totals, pool)
        {
            Hourly = describes ? HourlyMeans.Create(assignment.Trial, assignment.Periods.Count) : null,
            Ledger = describes ? new double[prepared.Participants.Count * RunningTotals.CashAccounts] : null,
            Network = describes ? new NetworkSums(prepared).Create() : null,
        };
    }

    public void Note(Interval scenarios, ClearedTrials cleared)
    {
        var books = Current;
        PeriodSchedule[] schedules = [.. cleared.ByPeriod.Select(period => period[0].Schedule)];
        books.Warn(schedules.SelectMany(schedule => schedule.Warnings));
        if (books.Network is { } network)
        {
            var sums = new NetworkSums(books.Assignment.Case);
            Array.ForEach(cleared.Single(), schedule => sums.Add(network, schedule, scenarios.Count));
        }

        if (books.Hourly is null || scenarios.First != Batch.FirstScenario)
        {
            return;
        }

        var trial = books.Assignment.Trial;
        int looked = trial.SchedulesVary ? Math.Min(scenarios.Count, ModelArtefacts.Scenarios) : 1;
        using var artefacts = new ModelArtefacts(trial.Case, trial.Study.ComparesGrids);
        foreach (var schedule in schedules)
        {
            for (int scenario = 0; scenario < looked; scenario++)
            {
                artefacts.Check(schedule, scenario);
            }
        }

        books.Warn(artefacts.Warnings);
    }

    public void Record(Interval tile, SharedSchedule shared, PeriodEntries entries, Column[] profits)
    {
        var books = Current;
        var (assignment, totals, _) = books;
        int offset = entries.Schedule.Period - assignment.Periods.First;
        if (offset == 0 || WantsEachPeriod)
        {
            totals.Open(tile.Count);
        }

        var energyPrice = entries.EnergyPrice;
        var imbalancePrice = entries.ImbalancePrice;
        var stages = assignment.Trial.Stages;
        stages.EnterSystem(entries, totals, energyPrice, imbalancePrice);
        if (entries.Response.StrainsStore)
        {
            books.Warn([RealTimeWarnings.StrainedStore]);
        }

        for (int participant = 0; participant < entries.Schedule.TrueBids.Length; participant++)
        {
            stages.Enter(entries, participant, totals);
        }

        if (books.Hourly is { } hourly)
        {
            HourlyMeans.Add(hourly, offset, assignment.Trial, entries.Schedule, energyPrice, imbalancePrice, profits, entries.Pool);
            HourlyMeans.AddLaterStages(hourly, offset, entries);
            books.Gap += GapOf(entries.Schedule) * tile.Count;
        }

        if (WantsEachPeriod || offset == assignment.Periods.Count - 1)
        {
            CloseTile(tile, offset);
        }
    }

    public bool TryNoteFailure(SharedSchedule shared, ClearingException failure) => false;

    public BatchResult Close()
    {
        EndTrial();
        return new(Batch.Index, _outputs);
    }

    /// <summary>
    /// The period's part of its horizon's optimality gap, which is a share of offer costs.
    /// Where bids vary, the first scenario stands for all.
    /// </summary>
    private static double GapOf(PeriodSchedule schedule)
    {
        var (market, clearing) = schedule.DayAhead.At(0);
        if (clearing.Horizon is not { Gap: > 0 and var share })
        {
            return 0;
        }

        var accounts = new ClearingAccounts(market, clearing);
        double offerCost = accounts.EnergyCost + accounts.ReserveCost + (clearing.Linked?.CommitmentCosts.Sum() ?? 0);
        return share * Math.Abs(offerCost) * market.PeriodLength.Hours;
    }

    private void CloseTile(Interval tile, int offset)
    {
        var books = Current;
        var (assignment, totals, pool) = books;
        if (books.Ledger is { } ledger)
        {
            totals.AddCashTo(ledger);
        }

        var metrics = totals.Close(WantsEachPeriod ? 1 : assignment.Case.Periods);
        int row = RowOf(tile, WantsEachPeriod ? offset : 0);
        for (int metric = 0; metric < metrics.Length; metric++)
        {
            books.Values[metric].Set(row, metrics[metric], tile.Count, pool);
        }
    }

    /// <summary>Rows are gathered tile by tile, and within a tile period by period.</summary>
    private int RowOf(Interval tile, int offset)
    {
        var assignment = Current.Assignment;
        int rowsPerScenario = WantsEachPeriod ? assignment.Periods.Count : 1;
        return (tile.First - assignment.Scenarios.First) * rowsPerScenario + offset * tile.Count;
    }

    private void EndTrial()
    {
        if (_books is not { Assignment: var assignment } books)
        {
            return;
        }

        var totals = new ScenarioTotals(assignment.Case, books.Values, books.Pool.Count);
        _firstTrial = assignment.Place == 0 ? totals : _firstTrial;
        var output = new TrialOutput
        {
            Hourly = books.Hourly,
            Ledger = books.Ledger,
            Network = books.Network,
            Gap = books.Gap,
            Warnings = books.Warnings,
        };
        double[] Packed(Column column) => column.IsConstant ? [column.Constant] : column.Values[..totals.Count].ToArray();
        _outputs[assignment.Place] = Batch.Output switch
        {
            BatchOutput.Summaries =>
                output with { Summary = TrialSummary.Of(totals, _firstTrial, assignment.Scenarios.First - Batch.FirstScenario) },
            BatchOutput.Totals => output with { Totals = Array.ConvertAll(totals.Metrics, Packed) },
            _ => output with { Detail = Detail(assignment, totals.Metrics) },
        };
        _books = null;
    }

    /// <summary>Scenario by scenario.</summary>
    private DetailRows Detail(Assignment assignment, Column[] metrics)
    {
        var periods = WantsEachPeriod ? assignment.Periods : new(0, 1);
        (int Scenario, int Period, int Row)[] rows =
        [
            .. from tile in assignment.Scenarios.Split(assignment.TileWidth)
               from lane in Enumerable.Range(0, tile.Count)
               from offset in Enumerable.Range(0, periods.Count)
               select (tile.First + lane, periods.First + offset, RowOf(tile, offset) + lane),
        ];
        return new(
            assignment.Trial.Trial.Point,
            Array.ConvertAll(rows, row => row.Scenario),
            WantsEachPeriod ? Array.ConvertAll(rows, row => row.Period) : null,
            Array.ConvertAll(metrics, column => Array.ConvertAll(rows, row => column[row.Row] + 0.0)));
    }

    /// <summary>Those of one trial.</summary>
    private sealed record Books(Assignment Assignment, RunningTotals Totals, ColumnPool Pool)
    {
        /// <summary>By metric, then row.</summary>
        public Column[] Values { get; } = new Column[Assignment.Case.Metrics.Count];

        public double[][]? Hourly { get; init; }

        public double[]? Ledger { get; init; }

        public double[]? Network { get; init; }

        public double Gap { get; set; }

        public List<string> Warnings { get; } = [];

        public void Warn(IEnumerable<string> warnings) => Warnings.AddRange([.. warnings.Except(Warnings)]);
    }
}
