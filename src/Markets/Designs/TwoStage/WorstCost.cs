namespace Windfall.Markets.Designs.TwoStage;

/// <summary>Charges a period's welfare with the balancing cost of the worst case found so far.</summary>
internal sealed class WorstCost : IPiece, IDisposable
{
    private readonly PeriodModel _period;
    private readonly Variable _cost;
    private readonly WorstCaseSearch _search;
    private readonly List<double[]> _cases = [];

    /// <param name="market">As it was bid.</param>
    public WorstCost(PeriodModel period, MarketHour market)
    {
        (_period, _cost, _search) = (period, period.Program.AddFreeVariable(), new WorstCaseSearch(market));
        period.Welfare.Add(_cost, -1);
    }

    /// <summary>The worst known case for the schedule last looked at, as in <see cref="Outcome.Values"/>.</summary>
    public double[] Case { get; private set; } = [];

    public double Cost { get; private set; }

    public void Load() => Add(_search.Forecast);

    /// <returns>Whether the budget set holds a case that this schedule handles worse than any known.</returns>
    public bool AddWorseCase(Clearing clearing)
    {
        _search.Load(clearing);
        (Case, double cost) = _cases.Select(known => (known, Cost: _search.CostOf(known))).Reverse().MaxBy(known => known.Cost);
        Cost = Schedule.Tidy(cost);
        if (_search.FindWorseThan(cost) is not { } worse)
        {
            return false;
        }

        Add(worse);
        return true;
    }

    public void Dispose() => _search.Dispose();

    private void Add(double[] values)
    {
        _cases.Add(values);
        var recourse = new Recourse(_period, values);
        _period.Program.AddAtLeast(_cost + recourse.Gain, recourse.FixedCost);
    }
}
