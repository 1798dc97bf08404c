namespace Windfall.Markets.Experiments.Tables;

/// <summary>Adds up the trials of a piece of a table, scenario by scenario, as a worker plays them.</summary>
internal sealed class PieceTotals(PayoffTable table)
{
    private readonly int _figures = table.Figures;
    private readonly Interval _scenarios = table.Scenarios;

    /// <summary>By row, figure and scenario.</summary>
    private readonly double[] _totals = new double[table.Rows * table.Figures * table.Scenarios.Count];
    private Dictionary<int, string>? _failures;

    public void Add(TableTrial trial, int figure, Interval tile, Column values)
    {
        int cell = trial.Row * _figures + figure;
        var totals = _totals.AsSpan(cell * _scenarios.Count + tile.First - _scenarios.First, tile.Count);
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
        int width = _figures * _scenarios.Count;
        _totals.AsSpan(row * width, width).Fill(double.NaN);
        if (_failures is null || table.Detail != TableDetail.Means)
        {
            (_failures ??= []).TryAdd(row, why);
        }
    }

    public TableFigures Close() => new(TableFigures.Reduce(_totals, _figures, _scenarios.Count, table.Detail), _failures);
}
