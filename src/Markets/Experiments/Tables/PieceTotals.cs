namespace Windfall.Markets.Experiments.Tables;

/// <summary>Adds up the trials of a piece of a table, scenario by scenario, as a worker plays them.</summary>
internal sealed class PieceTotals
{
    private readonly PayoffTable _table;
    private readonly int _figures;

    /// <summary>How many are kept apart.</summary>
    private readonly int _scenarios;

    /// <summary>By row, figure and scenario.</summary>
    private readonly double[] _totals;
    private Dictionary<int, string>? _failures;
    private SortedDictionary<int, Breakdown>? _breakdowns;

    public PieceTotals(PayoffTable table)
    {
        _table = table;
        _figures = table.Figures;
        _scenarios = table.IsScan ? 1 : table.Scenarios.Count;
        _totals = new double[table.Rows * _figures * _scenarios];
    }

    public void Add(TableTrial trial, int figure, Interval tile, Column values)
    {
        if (trial.Point is { } point)
        {
            double sum = values.IsConstant ? values.Constant * tile.Count : ColumnArithmetic.Total(values.Values[..tile.Count]);
            AddAround(point, _totals.AsSpan(trial.Row * _figures, _figures), sum * trial.Weight);
            return;
        }

        int cell = trial.Row * _figures + figure;
        var totals = _totals.AsSpan(cell * _scenarios + tile.First - _table.Scenarios.First, tile.Count);
        if (!values.IsConstant)
        {
            RowArithmetic.AddMultiple(totals, values.Values, trial.Weight);
            return;
        }

        foreach (ref double total in totals)
        {
            total += values.Constant * trial.Weight;
        }
    }

    public void Fail(int row, string why)
    {
        int width = _figures * _scenarios;
        _totals.AsSpan(row * width, width).Fill(double.NaN);
        if (_failures is null || _table.Detail != TableDetail.Means)
        {
            (_failures ??= []).TryAdd(row, why);
        }
    }

    public Breakdown BreakdownOf(int row, int buses, int members) =>
        (_breakdowns ??= []).GetValueOrDefault(row) ?? (_breakdowns[row] = Breakdown.Empty(buses, members));

    public TableFigures Close() =>
        new(TableFigures.Reduce(_totals, _figures, _scenarios, _table.Detail), _failures) { Breakdowns = _breakdowns };

    /// <summary>In full at its own step, and less and less towards its neighbours, whose own shares make up the rest.</summary>
    private static void AddAround(ScanPoint point, Span<double> steps, double value)
    {
        steps[point.Step] += value;
        double rising = value / Math.Max(point.Step - point.Before, 1);
        for (int step = point.Before + 1; step < point.Step; step++)
        {
            steps[step] += rising * (step - point.Before);
        }

        double falling = value / Math.Max(point.After - point.Step, 1);
        for (int step = point.Step + 1; step < point.After; step++)
        {
            steps[step] += falling * (point.After - step);
        }
    }
}
