namespace Windfall.Markets.Uncertainty;

/// <summary>One of the study's listed outcomes, drawn anew each hour.</summary>
internal sealed class ListedOutcomes : IJointDistribution
{
    private readonly Weather _weather;
    private readonly IReadOnlyList<ListedOutcome> _outcomes;
    private readonly double[] _cumulative;
    private readonly bool[] _covered;

    public ListedOutcomes(Weather weather, IReadOnlyList<ListedOutcome> outcomes)
    {
        (_weather, _outcomes) = (weather, outcomes);
        double total = outcomes.Sum(outcome => outcome.Probability), sum = 0;
        Probabilities = [.. outcomes.Select(outcome => outcome.Probability / total)];
        _cumulative = [.. outcomes.Select(outcome => (sum += outcome.Probability) / total)];
        _covered = [.. weather.Participants.Select(participant => outcomes.Any(outcome => outcome.Values.ContainsKey(participant.Id)))];
    }

    public double[] Probabilities { get; }

    public bool Covers(int participant) => _covered[participant];

    /// <summary>Which outcome a scenario meets.</summary>
    public int IndexOf(int period, int scenario, RandomStream random)
    {
        double uniform = random.At(period / _weather.PeriodsPerHour).Uniform(scenario);
        int low = 0, high = _cumulative.Length - 1;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = uniform < _cumulative[middle] ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    public double Value(int outcome, int participant, int period) =>
        _outcomes[outcome].Values.TryGetValue(_weather.Participants[participant].Id, out var value)
            ? _weather.Cut(participant, period, value[period])
            : _weather.Forecast(participant, period);

    public void Draw(int period, Interval scenarios, RandomStream random, Column[] values, ColumnPool pool)
    {
        var drawn = pool.Rent();
        for (int scenario = 0; scenario < scenarios.Count; scenario++)
        {
            drawn.Values[scenario] = IndexOf(period, scenarios.First + scenario, random);
        }

        foreach (int participant in Enumerable.Range(0, values.Length).Where(Covers))
        {
            double[] byOutcome = [.. Enumerable.Range(0, _outcomes.Count).Select(outcome => Value(outcome, participant, period))];
            values[participant] = pool.Map(drawn, outcome => byOutcome[(int)outcome]);
        }
    }

    public IEnumerable<(double Probability, double Value)> Support(int participant, int period) =>
        Probabilities.Select((probability, outcome) => (probability, Value(outcome, participant, period))).Where(point => point.probability > 0);

    public double DeepestShortfall(int period) => Enumerable.Range(0, _outcomes.Count).Max(outcome =>
        Enumerable.Range(0, _covered.Length).Where(Covers).Sum(participant => _weather.Shortfall(participant, period, Value(outcome, participant, period))));
}
