namespace Windfall.Markets.Experiments.Tables;

/// <summary>Adds up a table's trials, scenario by scenario, as a worker plays them.</summary>
internal sealed class TableTotals(PayoffTable table)
{
    private readonly int _figures = table.Figures;
    private readonly int _scenarios = table.Scenarios.Count;
    private readonly double[] _totals = new double[table.Rows * table.Figures * table.Scenarios.Count];
    private Dictionary<int, string>? _failures;

    public void Add(int row, int figure, double value) => _totals[(row * _figures + figure) * _scenarios] += value;

    public void Add(int row, int figure, Interval tile, Column values, double weight)
    {
        var totals = _totals.AsSpan((row * _figures + figure) * _scenarios + tile.First - table.Scenarios.First, tile.Count);
        if (!values.IsConstant)
        {
            RowArithmetic.AddMultiple(totals, values.Values, weight);
            return;
        }

        foreach (ref double total in totals)
        {
            total += values.Constant * weight;
        }
    }

    public void Fail(int row, ClearingException failure)
    {
        _totals.AsSpan(row * _figures * _scenarios, _figures * _scenarios).Fill(double.NaN);
        if (_failures is null || table.Detail != TableDetail.Means)
        {
            (_failures ??= []).TryAdd(row, failure.Message);
        }
    }

    public Payoffs Close() => new(Payoffs.Reduce(_totals, _figures, _scenarios, table.Detail), _failures);
}
