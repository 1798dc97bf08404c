using Windfall.Markets.Columns;
using Windfall.Markets.Execution;

namespace Windfall.Markets.Settlement;

/// <summary>Gathers the closed books of a batch's tiles into what the batch returns for each trial.</summary>
internal sealed class BatchRecorder
{
    private readonly ColumnPool _firstPool = new();
    private readonly ColumnPool _laterPool = new();
    private readonly List<string> _warnings = [];
    private Recording? _recording;
    private (Batch Batch, ScenarioTotals Totals)? _firstTrial;

    public Interval Hours => Current.Hours;

    public bool WantsEachHour => Current.Batch.Output == BatchOutput.HourDetail;

    private Recording Current => _recording ?? throw new InvalidOperationException("No trial is open.");

    public void Open(Assignment assignment)
    {
        var (batch, place, trial, _) = assignment;
        var (scenarios, hours) = (assignment.Scenarios, assignment.Hours);
        int[] measured = batch.Player is int player ? Metrics.OfSearch(player) : [.. Enumerable.Range(0, trial.Case.Metrics.Count)];
        bool describes = batch is { Player: null, Output: BatchOutput.Summaries or BatchOutput.Totals };

        // The first trial's values are kept apart, for the others to be paired with.
        var pool = place == 0 ? _firstPool : _laterPool;
        pool.Reset(batch.Output == BatchOutput.HourDetail ? scenarios.Count * hours.Count : scenarios.Count);
        _warnings.Clear();
        _recording = new(
            batch, trial, scenarios, hours, measured, new ColumnBuilder[measured.Length], pool,
            describes ? HourlyMeans.Create(trial, hours.Count) : null,
            describes ? new double[trial.Case.Participants.Count * Books.CashAccounts] : null);
    }

    public void Note(HourSchedule[] schedules) => _warnings.AddRange([.. schedules.SelectMany(schedule => schedule.Warnings).Except(_warnings)]);

    /// <param name="profits">By learner.</param>
    public void RecordHour(Interval tile, HourSchedule schedule, Column energyPrice, Column imbalancePrice, Column[] profits, Books books, ColumnPool scratch)
    {
        var current = Current;
        int offset = schedule.Hour - current.Hours.First, before = tile.First - current.Scenarios.First;
        if (current.Hourly is { } hourly)
        {
            HourlyMeans.Add(hourly, offset, current.Trial, schedule, energyPrice, imbalancePrice, profits, scratch);
        }

        if (!WantsEachHour && offset < current.Hours.Count - 1)
        {
            return;
        }

        if (current.Ledger is { } ledger)
        {
            books.AddCashTo(ledger);
        }

        var metrics = books.Close(WantsEachHour ? 1 : current.Trial.Case.Hours);
        int row = WantsEachHour ? before * current.Hours.Count + offset * tile.Count : before;
        for (int slot = 0; slot < current.Measured.Length; slot++)
        {
            current.Values[slot].Set(row, metrics[current.Measured[slot]], tile.Count, current.Pool);
        }
    }

    public TrialOutput Close()
    {
        var (batch, trial, scenarios, _, _, values, pool, hourly, ledger) = Current;
        var totals = new ScenarioTotals(trial.Case, Array.ConvertAll(values, builder => builder.Column), pool.Count);
        _firstTrial = pool == _firstPool ? (batch, totals) : _firstTrial;
        var first = ReferenceEquals(_firstTrial?.Batch, batch) ? _firstTrial?.Totals : null;
        var output = new TrialOutput { Hourly = hourly, Ledger = ledger, Warnings = [.. _warnings] };
        return batch.Output switch
        {
            BatchOutput.Summaries => output with { Summary = TrialSummary.Of(totals, first, scenarios.First - batch.FirstScenario, batch.Player is not null) },
            BatchOutput.Totals => output with { Totals = Array.ConvertAll(totals.Metrics, column => column.IsConstant ? [column.Constant] : column.Values[..totals.Count].ToArray()) },
            _ => output with { Detail = Detail(totals.Metrics) },
        };
    }

    /// <summary>Rows were gathered tile by tile and hour by hour, and are returned scenario by scenario.</summary>
    private DetailBlock Detail(Column[] metrics)
    {
        var (scenarios, hours) = (Current.Scenarios, WantsEachHour ? Current.Hours : new(0, 1));
        (int Scenario, int Hour, int Row)[] rows = [..
            from tile in scenarios.Split(Current.Trial.TileWidth)
            from lane in Enumerable.Range(0, tile.Count)
            from offset in Enumerable.Range(0, hours.Count)
            select (tile.First + lane, hours.First + offset, (tile.First - scenarios.First) * hours.Count + offset * tile.Count + lane)];
        return new(
            Current.Trial.Trial.Point,
            Array.ConvertAll(rows, row => row.Scenario),
            WantsEachHour ? Array.ConvertAll(rows, row => row.Hour) : null,
            Array.ConvertAll(metrics, column => Array.ConvertAll(rows, row => column[row.Row] + 0.0)));
    }

    private sealed record Recording(
        Batch Batch, TrialSetup Trial, Interval Scenarios, Interval Hours, int[] Measured, ColumnBuilder[] Values, ColumnPool Pool, double[][]? Hourly, double[]? Ledger);
}
