namespace Windfall.Markets.Experiments.Roles;

/// <summary>
/// The books of a game's tables: only those that the figures need, closed after each period and added to the trials' rows.
/// </summary>
internal sealed class TableRecorder : IRecorder
{
    private readonly List<TableFigures> _closed = [];
    private Batch? _batch;
    private Assignment? _assignment;
    private PieceTotals? _piece;
    private (PreparedCase Case, RunningTotals Totals)? _kept;

    /// <summary>By figure: whose profits it adds up. Null if any figure is something else.</summary>
    private int[][]? _earners;
    private int[] _entered = [];

    public int[]? Watched { get; private set; }

    private Assignment Assignment => _assignment ?? throw new InvalidOperationException("No trial is open.");

    private PieceTotals Piece => _piece ?? throw new InvalidOperationException("No piece is open.");

    public void Open(Batch batch)
    {
        _batch = batch;
        _piece = null;
        _closed.Clear();
    }

    public void Begin(Assignment assignment)
    {
        if (_piece is not null && assignment.Place > _closed.Count)
        {
            EndPiece();
        }

        var prepared = assignment.Case;
        _assignment = assignment;
        _piece ??= new(_batch!.Pieces![assignment.Place].Content);
        _kept = _kept?.Case == prepared ? _kept : (prepared, new RunningTotals(prepared));
        _earners = assignment.MeasuresOnlyProfits
            ? Array.ConvertAll(assignment.Figures!, figure => prepared.MembersOf(Metrics.HolderOfProfit(figure)!.Value))
            : null;
        _entered = [.. _earners?.SelectMany(members => members).Distinct() ?? Enumerable.Range(0, prepared.Participants.Count)];

        // A contract on output passes its seller's real time on to the buyer.
        var sellers = _entered.SelectMany(prepared.ContractsOf).SelectMany(contract => prepared.Contracts[contract].Sellers);
        Watched = _earners is not null && assignment.Trial.Stages.Allow(Shortcuts.RealTimeSparesFirmOutput)
            ? [.. _entered.Union(sellers)]
            : null;
    }

    public void Note(Interval scenarios, ClearedTrials cleared)
    {
        foreach (var (trial, why) in cleared.Failures)
        {
            Piece.Fail(trial.Row, why);
        }
    }

    public void Record(Interval tile, SharedSchedule shared, PeriodEntries entries, Column[] profits)
    {
        var piece = Piece;
        var figures = Measure(entries);
        for (int figure = 0; figure < figures.Length; figure++)
        {
            for (int lane = 0; lane < shared.Trials.Length; lane++)
            {
                piece.Add(shared.Trials[lane], figure, tile, shared.HasLaneForEach ? figures[figure][lane] : figures[figure]);
            }
        }

        if (Assignment.BrokenDown is { } members)
        {
            BreakDown(members, tile, shared, entries);
        }
    }

    public bool TryNoteFailure(SharedSchedule shared, ClearingException failure)
    {
        Array.ForEach(shared.Trials, trial => Piece.Fail(trial.Row, failure.Message));
        return true;
    }

    public BatchResult Close()
    {
        EndPiece();
        return new(_batch!.Index, []) { Pieces = [.. _closed] };
    }

    private static Column ProfitOf(int[] members, RunningTotals totals, ColumnPool pool)
    {
        var sum = default(ColumnSum);
        foreach (int member in members)
        {
            sum.Add(totals.Profit(member, pool), pool);
        }

        return sum.Value(pool);
    }

    /// <returns>By figure: the period's part of it.</returns>
    private Column[] Measure(PeriodEntries entries)
    {
        var totals = _kept!.Value.Totals;
        var stages = Assignment.Trial.Stages;
        totals.Open(entries.Pool.Count);
        foreach (int participant in _entered)
        {
            stages.Enter(entries, participant, totals);
        }

        if (_earners is not null)
        {
            return Array.ConvertAll(_earners, members => ProfitOf(members, totals, entries.Pool));
        }

        stages.EnterSystem(entries, totals, entries.EnergyPrice, entries.ImbalancePrice);
        var metrics = totals.Close(Assignment.Case.Periods);
        return Array.ConvertAll(Assignment.Figures!, figure => metrics[figure]);
    }

    private void BreakDown(int[] members, Interval tile, SharedSchedule shared, PeriodEntries entries)
    {
        var periods = new Interval(entries.Schedule.Period, Assignment.Repeats);
        foreach (var (lane, trial) in shared.Trials.Index())
        {
            var breakdown = Piece.BreakdownOf(trial.Row, entries.Schedule.DayAhead.Prices.Length, members.Length);
            var entry = new BreakdownEntry(entries, _kept!.Value.Totals, tile.Count, shared.HasLaneForEach ? lane : null);
            entry.AddTo(breakdown, members, periods, trial.Weight);
        }
    }

    private void EndPiece()
    {
        _closed.Add(Piece.Close());
        _piece = null;
    }
}
