using Windfall.Markets.Bids;
using Windfall.Markets.Columns;
using Windfall.Markets.Execution;
using Windfall.Markets.Studies;

namespace Windfall.Markets.Uncertainty;

/// <summary>Draws the weather of a tile's scenarios hour after hour, and what can be foreseen of it. Hours index the series.</summary>
internal sealed class WeatherPath(Weather weather, Purpose purpose = Purpose.Realisation)
{
    private readonly NormalProcess _z = new(weather, purpose);
    private readonly NormalProcess _decoy = new(weather, Purpose.Signal);
    private Interval _scenarios;

    /// <summary>Outcomes for a design: the listed ones, or else draws that settlement never meets.</summary>
    public static Outcome[] DesignOutcomes(Weather weather, int hour, int samples)
    {
        int[] participants = [.. Enumerable.Range(0, weather.Participants.Count)];
        if (weather.Listed is { } listed)
        {
            return [.. listed.Probabilities.Select((probability, outcome) => new Outcome(probability, [.. participants.Select(i => listed.Value(outcome, i, hour))]))];
        }

        var pool = new ColumnPool();
        pool.Reset(samples);
        var path = new WeatherPath(weather, Purpose.DesignSample);
        path.Start(new(0, samples));
        var values = path.Draw(hour, pool);
        return [.. Enumerable.Range(0, samples).Select(sample => new Outcome(1.0 / samples, [.. values.Select(column => column[sample])]))];
    }

    public void Start(Interval scenarios)
    {
        _scenarios = scenarios;
        _z.Start(scenarios);
        _decoy.Start(scenarios);
    }

    /// <summary>By participant: a farm's available output or a consumer's whole demand. Hours must not go back.</summary>
    public Column[] Draw(int hour, ColumnPool pool)
    {
        // A design's samples are for one hour alone, so they need no memory of the hours before.
        _z.AdvanceTo(hour, remember: purpose == Purpose.Realisation);
        var values = FromNormals(hour, participant => _z[participant], pool);
        if (weather.Distribution == Distribution.Replay && purpose == Purpose.Realisation)
        {
            foreach (int participant in Covered())
            {
                values[participant] = weather.Cut(participant, hour, weather.Actual(participant)![hour]);
            }
        }
        else
        {
            weather.Joint?.Draw(hour, _scenarios, weather.Stream(purpose), values, pool);
        }

        return values;
    }

    /// <summary>Which listed outcome a scenario of the tile meets, if the weather is drawn from them.</summary>
    public int? ListedOutcome(int hour, int scenario) =>
        (weather.Joint as ListedOutcomes)?.IndexOf(hour, _scenarios.First + scenario, weather.Stream(purpose));

    /// <summary>What is believed with no foresight. It is the same in every scenario.</summary>
    public Column[] Expect(int hour, ColumnPool pool)
    {
        var beliefs = FromNormals(hour, _ => 0, pool);
        foreach (int participant in Covered())
        {
            beliefs[participant] = Mean(participant, hour);
        }

        return beliefs;
    }

    /// <summary>What is believed of the hour just drawn, with some foresight.</summary>
    public Column[] Foresee(int hour, double foresight, Column[] actual, ColumnPool pool)
    {
        double noise = Math.Sqrt(foresight * (1 - foresight));
        if (noise > 0)
        {
            _decoy.AdvanceTo(hour, remember: true);
        }

        var beliefs = FromNormals(hour, participant => pool.MultiplyAdd(_z[participant], foresight, pool.Multiply(_decoy[participant], noise)), pool);
        if (weather.Joint is not { } joint)
        {
            return beliefs;
        }

        double trust = Math.Sqrt(foresight);
        var coin = weather.Stream(Purpose.SignalIsTrue).At(hour);
        var negativeIfTrue = pool.Rent();
        for (int scenario = 0; scenario < _scenarios.Count; scenario++)
        {
            negativeIfTrue.Values[scenario] = coin.Uniform(_scenarios.First + scenario) - trust;
        }

        joint.Draw(hour, _scenarios, weather.Stream(Purpose.Signal), beliefs, pool);
        foreach (int participant in Covered())
        {
            var signal = pool.WhereNegative(negativeIfTrue, actual[participant], beliefs[participant]);
            beliefs[participant] = pool.MultiplyAdd(signal, trust, (1 - trust) * Mean(participant, hour));
        }

        return beliefs;
    }

    private IEnumerable<int> Covered() => weather.Joint is { } joint ? Enumerable.Range(0, weather.Participants.Count).Where(joint.Covers) : [];

    private double Mean(int participant, int hour) => weather.Joint!.Support(participant, hour).Sum(point => point.Probability * point.Value);

    private Column[] FromNormals(int hour, Func<int, Column> z, ColumnPool pool)
    {
        var values = new Column[weather.Participants.Count];
        for (int participant = weather.Farms.First; participant < values.Length; participant++)
        {
            if (weather.Joint?.Covers(participant) != true)
            {
                values[participant] = weather.Marginal(participant, hour).At(z(participant), pool);
            }
        }

        return values;
    }
}
