namespace Windfall.Markets.Uncertainty;

/// <summary>Draws the weather of a tile's scenarios period after period, and what can be foreseen of it. Periods index the series.</summary>
internal sealed class WeatherPath(Weather weather, Purpose purpose = Purpose.Realisation)
{
    private readonly NormalProcess _z = new(weather, purpose);
    private readonly NormalProcess _decoy = new(weather, Purpose.Signal);
    private readonly TripProcess? _trips = purpose == Purpose.Realisation && weather.Tripping.Length > 0 ? new(weather) : null;
    private Interval _scenarios;

    /// <summary>Outcomes for a design: the listed ones, or else draws that settlement never meets.</summary>
    public static (double Probability, double[] Values)[] DesignOutcomes(Weather weather, int period, int samples)
    {
        int[] participants = [.. Enumerable.Range(0, weather.Participants.Count)];
        if (weather.Listed is { } listed)
        {
            return [.. listed.Probabilities.Select((probability, outcome) => (probability, Array.ConvertAll(participants, i => listed.Value(outcome, i, period))))];
        }

        var pool = new ColumnPool();
        pool.Reset(samples);
        var path = new WeatherPath(weather, Purpose.DesignSample);
        path.Start(new(0, samples));
        var values = path.Draw(period, pool);
        return [.. Enumerable.Range(0, samples).Select(sample => (1.0 / samples, Array.ConvertAll(values, column => column[sample])))];
    }

    public void Start(Interval scenarios)
    {
        _scenarios = scenarios;
        _z.Start(scenarios);
        _decoy.Start(scenarios);
        _trips?.Start(scenarios);
    }

    /// <summary>
    /// By participant: a farm's available output, a consumer's whole demand, or 1 where a unit is out. Periods must not go back.
    /// </summary>
    public Column[] Draw(int period, ColumnPool pool)
    {
        // A design's samples are for one period alone, so they need no memory of the periods before.
        _z.AdvanceTo(period, remember: purpose == Purpose.Realisation);
        var values = FromNormals(period, participant => _z[participant], pool);
        if (weather.Distribution == Distribution.Replay && purpose == Purpose.Realisation)
        {
            foreach (int participant in Covered())
            {
                values[participant] = weather.Cut(participant, period, weather.Actual(participant)![period]);
            }
        }
        else
        {
            weather.Joint?.Draw(period, _scenarios, weather.Stream(purpose), values, pool);
        }

        _trips?.Draw(period, values, pool);
        return values;
    }

    /// <summary>Which listed outcome a scenario of the tile meets, if the weather is drawn from them.</summary>
    public int? ListedOutcome(int period, int scenario) =>
        (weather.Joint as ListedOutcomes)?.IndexOf(period, _scenarios.First + scenario, weather.Stream(purpose));

    /// <summary>What is believed with no foresight. It is the same in every scenario.</summary>
    public Column[] Expect(int period, ColumnPool pool)
    {
        var beliefs = FromNormals(period, _ => 0, pool);
        foreach (int participant in Covered())
        {
            beliefs[participant] = Mean(participant, period);
        }

        return beliefs;
    }

    /// <summary>What is believed of the period just drawn, with some foresight.</summary>
    public Column[] Foresee(int period, double foresight, Column[] actual, ColumnPool pool)
    {
        double noise = Math.Sqrt(foresight * (1 - foresight));
        if (noise > 0)
        {
            _decoy.AdvanceTo(period, remember: true);
        }

        var beliefs = FromNormals(period, participant => pool.MultiplyAdd(_z[participant], foresight, pool.Multiply(_decoy[participant], noise)), pool);
        if (weather.Joint is not { } joint)
        {
            return beliefs;
        }

        double trust = Math.Sqrt(foresight);
        var coin = weather.Stream(Purpose.SignalIsTrue).At(period);
        var negativeIfTrue = pool.Rent();
        for (int scenario = 0; scenario < _scenarios.Count; scenario++)
        {
            negativeIfTrue.Values[scenario] = coin.Uniform(_scenarios.First + scenario) - trust;
        }

        joint.Draw(period, _scenarios, weather.Stream(Purpose.Signal), beliefs, pool);
        foreach (int participant in Covered())
        {
            var signal = pool.WhereNegative(negativeIfTrue, actual[participant], beliefs[participant]);
            beliefs[participant] = pool.MultiplyAdd(signal, trust, (1 - trust) * Mean(participant, period));
        }

        return beliefs;
    }

    private IEnumerable<int> Covered() => weather.Joint is { } joint ? Enumerable.Range(0, weather.Participants.Count).Where(joint.Covers) : [];

    private double Mean(int participant, int period) => weather.Joint!.Support(participant, period).Sum(point => point.Probability * point.Value);

    private Column[] FromNormals(int period, Func<int, Column> z, ColumnPool pool)
    {
        var values = new Column[weather.Participants.Count];
        foreach (int participant in weather.Uncertain)
        {
            if (weather.Joint?.Covers(participant) != true)
            {
                values[participant] = weather.Marginal(participant, period).At(z(participant), pool);
            }
        }

        return values;
    }
}
