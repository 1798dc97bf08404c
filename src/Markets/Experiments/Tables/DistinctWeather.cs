namespace Windfall.Markets.Experiments.Tables;

/// <summary>A period's weather in a tile, with each realisation once, so that a trial is settled only once for all the scenarios that meet it.</summary>
internal sealed class DistinctWeather
{
    private readonly int[] _firstScenarios;
    private readonly int[] _places;

    /// <param name="weather">By participant.</param>
    /// <param name="outcomeOf">Which listed outcome a scenario meets, if any. Two with the same values may have been promised other prices.</param>
    public DistinctWeather(Column[] weather, int scenarios, Func<int, int?> outcomeOf, ColumnPool pool)
    {
        Column[] varying = Array.FindAll(weather, column => !column.IsConstant);
        _places = new int[scenarios];
        OrderedDictionary<Realisation, int> known = [];
        for (int scenario = 0; scenario < scenarios; scenario++)
        {
            var realisation = new Realisation(varying, scenario, outcomeOf(scenario));
            known.TryAdd(realisation, scenario, out _places[scenario]);
        }

        _firstScenarios = [.. known.Values];
        Columns = Array.ConvertAll(weather, column => Pick(column, _firstScenarios, pool));
    }

    public int Count => _firstScenarios.Length;

    /// <summary>By participant, then realisation.</summary>
    public Column[] Columns { get; }

    /// <summary>The first scenario of the tile that meets a realisation.</summary>
    public int ScenarioOf(int realisation) => _firstScenarios[realisation];

    /// <summary>By scenario, from a figure by realisation.</summary>
    /// <param name="pool">As wide as the tile.</param>
    public Column Spread(Column figure, ColumnPool pool) => Pick(figure, _places, pool);

    private static Column Pick(Column column, ReadOnlySpan<int> places, ColumnPool pool)
    {
        if (column.IsConstant)
        {
            return column;
        }

        var picked = pool.Rent();
        for (int place = 0; place < places.Length; place++)
        {
            picked.Values[place] = column[places[place]];
        }

        return picked;
    }

    private sealed class Realisation(Column[] varying, int scenario, int? outcome)
    {
        private int Scenario => scenario;

        private int? Outcome => outcome;

        public override bool Equals(object? obj) => obj is Realisation other && other.Outcome == outcome && Array.TrueForAll(varying, column => column[scenario] == column[other.Scenario]);

        public override int GetHashCode() => Array.ConvertAll(varying, column => column[scenario]).Sum().GetHashCode();
    }
}
