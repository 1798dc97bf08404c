using System.Globalization;

namespace Windfall.Markets.Cases;

/// <summary>One point of a study with its defaults filled in. Periods count from the start of the run.</summary>
internal sealed class PreparedCase
{
    private readonly GridLayout _grid;
    private readonly TrueBids _trueBids;

    public PreparedCase(StudyPoint point, MarketDesign design, SettlementRule rule, Extensions extensions)
    {
        (Point, Design, Rule, Extensions) = (point, design, rule, extensions);
        Participants = [.. Source.Participants.OrderBy(participant => participant.Kind).ThenBy(participant => participant.Id, StringComparer.Ordinal)];
        int? seriesLength = Source.Series().Min(series => (int?)series.Values.Length);
        Periods = Source.Simulation.Hours * PeriodLength.PerHour ?? seriesLength - Source.Simulation.FirstHour ?? PeriodLength.PerHour;
        Weather = new(Source, Participants, seriesLength ?? Source.Simulation.FirstHour + Periods);
        Scenarios = Weather.Distribution == Distribution.Replay ? 1 : Source.Simulation.Scenarios;
        IsSteady = seriesLength is null && !(design.UsesOutcomes && Weather.Listed is null);
        _grid = new(Source, Participants);
        _trueBids = new(Weather, _grid.BusOf, Source.Market.ValueOfLostLoad, seriesLength ?? 1);
        Metrics = new(Participants);
        Costs = new CostEstimate(this);
        Work = new WorkSizes(this);
    }

    public StudyPoint Point { get; }

    public MarketCase Source => Point.Case;

    /// <summary>Its sweep values, for messages.</summary>
    public string Label => string.Join(", ", Point.Set.Select(set => $"{set.Key}={set.Value}"));

    public MarketDesign Design { get; }

    public SettlementRule Rule { get; }

    public Extensions Extensions { get; }

    /// <summary>By kind, then id.</summary>
    public IReadOnlyList<Participant> Participants { get; }

    public PeriodLength PeriodLength => Source.Simulation.PeriodLength;

    public int Periods { get; }

    public int Scenarios { get; }

    /// <summary>Where scenarios begin that a search has not met.</summary>
    public int FirstFreshScenario => ColumnPool.Padded(Scenarios);

    public Weather Weather { get; }

    /// <summary>Whether every period is the same market, so that one clearing serves them all.</summary>
    public bool IsSteady { get; }

    public Metrics Metrics { get; }

    public CostEstimate Costs { get; }

    public WorkSizes Work { get; }

    public int SeriesPeriod(int period) => Source.Simulation.FirstHour + period;

    public Grid GridAt(int period) => _grid.At(SeriesPeriod(period));

    public Bid TrueBid(int participant, int period) => _trueBids.Of(participant, SeriesPeriod(period));

    public MarketHour TrueMarket(int period) => Market(period, [.. Enumerable.Range(0, Participants.Count).Select(participant => TrueBid(participant, period))]);

    public MarketHour Market(int period, Bid[] bids) => new()
    {
        Hour = SeriesPeriod(period),
        Bids = bids,
        Settings = Source.Market,
        Grid = GridAt(period),
        Outcomes = Design.UsesOutcomes ? Array.ConvertAll(WeatherPath.DesignOutcomes(Weather, SeriesPeriod(period), Source.Market.Samples), drawn => new Outcome(drawn.Probability, drawn.Values)) : [],
        Forecasts = Design.UsesOutcomes ? [.. Participants.Select((_, participant) => Weather.Forecast(participant, SeriesPeriod(period)))] : null,
    };

    /// <summary>The same failure, saying where it happened.</summary>
    public ClearingException Locate(ClearingException failure, int period, int? scenario = null)
    {
        var time = PeriodLength.TimeOf(Source.Simulation.SeriesStart, SeriesPeriod(period));
        string when = time is null ? "" : $" ({time.Value.ToString("yyyy-MM-dd HH:mmzzz", CultureInfo.InvariantCulture)})";
        string which = scenario is null ? "" : string.Create(CultureInfo.InvariantCulture, $" in scenario {scenario + 1}");
        string where = Point.Set.Count == 0 ? "" : $" at {Label}";
        return new(string.Create(CultureInfo.InvariantCulture, $"Hour {period + 1} of {Periods}{when}{which}{where} cannot be cleared: {failure.Message}"));
    }
}
