namespace Windfall.Markets.Experiments.Roles;

/// <summary>Gathers the closed books of a batch's tiles into what the batch returns for each trial.</summary>
internal sealed class BatchRecorder
{
    private readonly ColumnPool _firstPool = new();
    private readonly ColumnPool _laterPool = new();
    private readonly List<string> _warnings = [];
    private Recording? _recording;
    private double _gap;
    private (Batch Batch, ScenarioTotals Totals)? _firstTrial;

    public Interval Periods => Current.Periods;

    public bool WantsEachPeriod => Current.Batch.Output == BatchOutput.PeriodDetail;

    private Recording Current => _recording ?? throw new InvalidOperationException("No trial is open.");

    public void Open(Assignment assignment)
    {
        var (batch, place, trial, _) = assignment;
        var (scenarios, periods) = (assignment.Scenarios, assignment.Periods);
        int[] measured = batch.Figures ?? [.. Enumerable.Range(0, trial.Case.Metrics.Count)];
        bool describes = batch is { Figures: null, Output: BatchOutput.Summaries or BatchOutput.Totals };

        // The first trial's values are kept apart, for the others to be paired with.
        var pool = place == 0 ? _firstPool : _laterPool;
        pool.Reset(batch.Output == BatchOutput.PeriodDetail ? scenarios.Count * periods.Count : scenarios.Count);
        _warnings.Clear();
        _gap = 0;
        _recording = new(
            batch, trial, scenarios, periods, measured, new Column[measured.Length], pool,
            describes ? HourlyMeans.Create(trial, periods.Count) : null,
            describes ? new double[trial.Case.Participants.Count * RunningTotals.CashAccounts] : null);
    }

    public void Note(Interval scenarios, PeriodSchedule[] schedules)
    {
        _warnings.AddRange([.. schedules.SelectMany(schedule => schedule.Warnings).Except(_warnings)]);
        if (Current.Hourly is null || scenarios.First != Current.Batch.FirstScenario)
        {
            return;
        }

        var trial = Current.Trial;
        int looked = trial.BidsVary ? Math.Min(scenarios.Count, ModelArtefacts.Scenarios) : 1;
        using var artefacts = new ModelArtefacts(trial.Case);
        foreach (var schedule in schedules)
        {
            for (int scenario = 0; scenario < looked; scenario++)
            {
                artefacts.Check(schedule, scenario);
            }
        }

        _warnings.AddRange([.. artefacts.Warnings.Except(_warnings)]);
    }

    /// <param name="profits">By learner.</param>
    public void RecordPeriod(Interval tile, PeriodSchedule schedule, Column energyPrice, Column imbalancePrice, Column[] profits, RunningTotals totals, ColumnPool scratch)
    {
        var current = Current;
        int offset = schedule.Period - current.Periods.First, before = tile.First - current.Scenarios.First;
        if (current.Hourly is { } hourly)
        {
            HourlyMeans.Add(hourly, offset, current.Trial, schedule, energyPrice, imbalancePrice, profits, scratch);
            _gap += GapOf(schedule) * tile.Count;
        }

        if (!WantsEachPeriod && offset < current.Periods.Count - 1)
        {
            return;
        }

        if (current.Ledger is { } ledger)
        {
            totals.AddCashTo(ledger);
        }

        var metrics = totals.Close(WantsEachPeriod ? 1 : current.Trial.Case.Periods);
        int row = WantsEachPeriod ? before * current.Periods.Count + offset * tile.Count : before;
        for (int slot = 0; slot < current.Measured.Length; slot++)
        {
            current.Values[slot].Set(row, metrics[current.Measured[slot]], tile.Count, current.Pool);
        }
    }

    public TrialOutput Close()
    {
        var (batch, trial, scenarios, _, _, values, pool, hourly, ledger) = Current;
        var totals = new ScenarioTotals(trial.Case, values, pool.Count);
        _firstTrial = pool == _firstPool ? (batch, totals) : _firstTrial;
        var first = ReferenceEquals(_firstTrial?.Batch, batch) ? _firstTrial?.Totals : null;
        var output = new TrialOutput { Hourly = hourly, Ledger = ledger, Gap = _gap, Warnings = [.. _warnings] };
        return batch.Output switch
        {
            BatchOutput.Summaries => output with { Summary = TrialSummary.Of(totals, first, scenarios.First - batch.FirstScenario) },
            BatchOutput.Totals => output with { Totals = Array.ConvertAll(totals.Metrics, column => column.IsConstant ? [column.Constant] : column.Values[..totals.Count].ToArray()) },
            _ => output with { Detail = Detail(totals.Metrics) },
        };
    }

    /// <summary>The period's part of its horizon's optimality gap, which is a share of offer costs. Where bids vary, the first scenario stands for all.</summary>
    private static double GapOf(PeriodSchedule schedule)
    {
        var (market, clearing) = schedule.DayAhead.At(0);
        if (clearing.Horizon is not { Gap: > 0 and var share })
        {
            return 0;
        }

        var accounts = new ClearingAccounts(market, clearing);
        return share * Math.Abs(accounts.EnergyCost + accounts.ReserveCost + (clearing.Linked?.CommitmentCosts.Sum() ?? 0)) * market.PeriodLength.Hours;
    }

    /// <summary>Rows were gathered tile by tile and period by period, and are returned scenario by scenario.</summary>
    private DetailRows Detail(Column[] metrics)
    {
        var (scenarios, periods) = (Current.Scenarios, WantsEachPeriod ? Current.Periods : new(0, 1));
        (int Scenario, int Period, int Row)[] rows = [..
            from tile in scenarios.Split(Current.Trial.TileWidth)
            from offsetInTile in Enumerable.Range(0, tile.Count)
            from offset in Enumerable.Range(0, periods.Count)
            select (tile.First + offsetInTile, periods.First + offset, (tile.First - scenarios.First) * periods.Count + offset * tile.Count + offsetInTile)];
        return new(
            Current.Trial.Trial.Point,
            Array.ConvertAll(rows, row => row.Scenario),
            WantsEachPeriod ? Array.ConvertAll(rows, row => row.Period) : null,
            Array.ConvertAll(metrics, column => Array.ConvertAll(rows, row => column[row.Row] + 0.0)));
    }

    private sealed record Recording(
        Batch Batch, TrialSetup Trial, Interval Scenarios, Interval Periods, int[] Measured, Column[] Values, ColumnPool Pool, double[][]? Hourly, double[]? Ledger);
}
