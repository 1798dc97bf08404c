using System.Globalization;
using Windfall.Markets.Bids;
using Windfall.Markets.Columns;
using Windfall.Markets.Designs;
using Windfall.Markets.Settlement;
using Windfall.Markets.Studies;
using Windfall.Markets.Uncertainty;

namespace Windfall.Markets.Execution;

/// <summary>One point of a study with its defaults filled in. Hours count from the start of the run.</summary>
internal sealed class PreparedCase
{
    private readonly GridLayout _grid;
    private readonly TrueBids _trueBids;

    public PreparedCase(StudyPoint point, MarketDesign design, SettlementRule rule, Extensions extensions)
    {
        (Point, Design, Rule, Extensions) = (point, design, rule, extensions);
        static IEnumerable<Participant> Sorted(IEnumerable<Participant> table) => table.OrderBy(participant => participant.Id, StringComparer.Ordinal);
        Participants = [.. Sorted(Source.Conventional), .. Sorted(Source.Wind), .. Sorted(Source.Demand)];
        int? seriesLength = Source.Series().Min(series => (int?)series.Values.Length);
        Hours = Source.Simulation.Hours ?? seriesLength - Source.Simulation.FirstHour ?? 1;
        Weather = new(Source, Participants, seriesLength ?? Source.Simulation.FirstHour + Hours);
        Scenarios = Weather.Distribution == Distribution.Replay ? 1 : Source.Simulation.Scenarios;
        IsSteady = seriesLength is null && !(design.UsesOutcomes && Weather.Listed is null);
        _grid = new(Source, Participants);
        _trueBids = new(Weather, _grid.BusOf, Source.Market.ValueOfLostLoad, seriesLength ?? 1);
        Metrics = new(Participants);
        Work = new(this);
    }

    public StudyPoint Point { get; }

    public MarketCase Source => Point.Case;

    /// <summary>Its sweep values, for messages.</summary>
    public string Label => string.Join(", ", Point.Set.Select(set => $"{set.Key}={set.Value}"));

    public MarketDesign Design { get; }

    public SettlementRule Rule { get; }

    public Extensions Extensions { get; }

    /// <summary>Units, then farms, then demand, each sorted by id.</summary>
    public IReadOnlyList<Participant> Participants { get; }

    public int Hours { get; }

    public int Scenarios { get; }

    /// <summary>Where scenarios begin that a search has not met.</summary>
    public int FirstFreshScenario => ColumnPool.Padded(Scenarios);

    public Weather Weather { get; }

    /// <summary>Whether every hour is the same market, so that one clearing serves them all.</summary>
    public bool IsSteady { get; }

    public Metrics Metrics { get; }

    public WorkEstimate Work { get; }

    public int SeriesHour(int hour) => Source.Simulation.FirstHour + hour;

    public Grid GridAt(int hour) => _grid.At(SeriesHour(hour));

    public Bid TrueBid(int participant, int hour) => _trueBids.Of(participant, SeriesHour(hour));

    public MarketHour TrueMarket(int hour) => Market(hour, [.. Enumerable.Range(0, Participants.Count).Select(participant => TrueBid(participant, hour))]);

    public MarketHour Market(int hour, Bid[] bids) => new()
    {
        Hour = SeriesHour(hour),
        Bids = bids,
        Settings = Source.Market,
        Grid = GridAt(hour),
        Outcomes = Design.UsesOutcomes ? WeatherPath.DesignOutcomes(Weather, SeriesHour(hour), Source.Market.Samples) : [],
    };

    /// <summary>The same failure, saying where it happened.</summary>
    public ClearingException Locate(ClearingException failure, int hour, int? scenario = null)
    {
        var time = Source.Simulation.SeriesStart?.AddHours(SeriesHour(hour));
        string when = time is null ? "" : $" ({time.Value.ToString("yyyy-MM-dd HH:mmzzz", CultureInfo.InvariantCulture)})";
        string which = scenario is null ? "" : string.Create(CultureInfo.InvariantCulture, $" in scenario {scenario + 1}");
        string where = Point.Set.Count == 0 ? "" : $" at {Label}";
        return new(string.Create(CultureInfo.InvariantCulture, $"Hour {hour + 1} of {Hours}{when}{which}{where} cannot be cleared: {failure.Message}"));
    }
}
