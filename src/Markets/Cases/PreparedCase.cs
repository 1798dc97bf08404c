using System.Globalization;

namespace Windfall.Markets.Cases;

/// <summary>One point of a study with its defaults filled in. Periods count from the start of the run.</summary>
internal sealed class PreparedCase
{
    private const int MostKnownBids = 50_000;

    private static readonly StrategySettings Truthful = new();

    private readonly GridLayout _grid;
    private readonly Func<int, Grid> _marketGridAt;
    private readonly TrueBids _trueBids;

    /// <summary>By period, then participant. Only a game asks for the same bids again and again.</summary>
    private readonly Bid?[] _knownBids;
    private readonly Dictionary<string, int> _places;
    private readonly int?[] _ownerOf;
    private readonly int[][] _contractsOf;

    public PreparedCase(StudyPoint point, MarketDesign design, SettlementRule rule, bool isLinked, Extensions extensions)
    {
        (Point, Design, Rule, IsLinked, Extensions) = (point, design, rule, isLinked, extensions);
        Participants = [.. Source.Participants.OrderBy(participant => participant.Kind).ThenBy(participant => participant.Id, StringComparer.Ordinal)];
        _places = Participants.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
        Owners = Owner.All(Participants);
        _ownerOf = new int?[Participants.Count];
        foreach (var (place, owner) in Owners.Index())
        {
            Array.ForEach(owner.Members, member => _ownerOf[member] = place);
        }

        Strategies = [.. Enumerable.Range(0, Holders).Select(holder => Source.Strategies.GetValueOrDefault(NameOf(holder), Truthful))];
        Adaptive = [.. Enumerable.Range(0, Holders).Where(holder => Strategies[holder].Kind is not (StrategySettings.Truthful or StrategySettings.Fixed))];
        Contracts = ContractTerms.All(Source.Contracts, Participants);
        var contractsOf = Contracts.Index()
            .SelectMany(terms => terms.Item.Sellers.Union(terms.Item.Buyers), (terms, party) => (terms.Index, Party: party))
            .ToLookup(entry => entry.Party, entry => entry.Index);
        _contractsOf = [.. Participants.Select((_, participant) => contractsOf[participant].ToArray())];
        var series = Source.Series();
        int? seriesLength = series.Min(values => (int?)values.Values.Length);
        Periods = Source.Simulation.Hours * PeriodLength.PerHour ?? seriesLength - Source.Simulation.FirstHour ?? PeriodLength.PerHour;
        (HorizonPeriods, PeriodsWithData) = (isLinked ? Source.Market.Horizon * PeriodLength.PerHour : 1, Periods);
        while (isLinked && PeriodsWithData < Periods + LookaheadPeriods && SeriesPeriod(PeriodsWithData) < seriesLength
            && series.TrueForAll(values => !double.IsNaN(values[SeriesPeriod(PeriodsWithData)])))
        {
            PeriodsWithData++;
        }

        Horizons = new(Source.Simulation, HorizonPeriods, PeriodsWithData);
        Weather = new(Source, Participants, seriesLength ?? Source.Simulation.FirstHour + Periods);
        Scenarios = Weather.Distribution == Distribution.Replay ? 1 : Source.Simulation.Scenarios;
        IsSteady = seriesLength is null && !isLinked && !(design.UsesOutcomes && Weather.Listed is null);
        _grid = new(Source, Participants);
        Zones = new(Source, NetworkAt(0));
        _marketGridAt = !Source.Redispatches ? NetworkAt
            : Source.Market.Grid == MarketGrid.Zonal ? new BorderCoupling(this, Zones).At
            : new FlowBasedCoupling(this, Zones).At;
        Fuels = new(Source, Participants);
        _trueBids = new(Weather, Fuels, _grid.BusOf, PlaceOf, Source.Market.ValueOfLostLoad, seriesLength ?? 1);
        _knownBids = new Bid?[Source.Game.Count > 0 ? Math.Min((long)Periods * Participants.Count, MostKnownBids) : 0];
        RealTime = new(this);
        bool movesUnits = (rule == SettlementRule.Activation && Source.Settlement.FreeBids)
            || Array.Exists(RealTime.Reacting, place => Participants[place] is ConventionalUnit);
        RampsLimitRealTime = movesUnits
            && Source.Conventional.Any(unit => (unit.RampUp ?? unit.RampDown ?? unit.StartOutput ?? unit.StopOutput) is not null);
        Metrics = new Metrics([.. Participants.Select(participant => participant.Id)], [.. Owners.Select(owner => owner.Name)]);
        Costs = new CostEstimate(this);
        Work = new WorkSizes(this);
    }

    public StudyPoint Point { get; }

    public MarketCase Source => Point.Case;

    /// <summary>Its sweep values, for messages.</summary>
    public string Label => string.Join(", ", Point.Set.Select(set => $"{set.Key}={set.Value}"));

    /// <summary>For a sentence about one point of a sweep; empty without a sweep.</summary>
    public string Where => Point.Set.Count == 0 ? "" : $" at {Label}";

    public MarketDesign Design { get; }

    public SettlementRule Rule { get; }

    public Extensions Extensions { get; }

    /// <summary>By kind, then id.</summary>
    public IReadOnlyList<Participant> Participants { get; }

    public PeriodLength PeriodLength => Source.Simulation.PeriodLength;

    public int Periods { get; }

    /// <summary>As results give it.</summary>
    public int? Period => PeriodLength == PeriodLength.Hour ? null : PeriodLength.Minutes;

    /// <summary>The length of the run, rounded up.</summary>
    public int Hours => (Periods + PeriodLength.PerHour - 1) / PeriodLength.PerHour;

    /// <summary>Whether anything links periods, at any point of the sweep.</summary>
    public bool IsLinked { get; }

    /// <summary>Whether units whose ramps might not allow it may react, or be activated for reserve that was not bought.</summary>
    public bool RampsLimitRealTime { get; }

    /// <summary>How many periods clear together and are kept, but for a change of the clock: one, unless they are linked.</summary>
    public int HorizonPeriods { get; }

    public HorizonCalendar Horizons { get; }

    public int LookaheadPeriods => IsLinked ? Source.Market.Lookahead * PeriodLength.PerHour : 0;

    /// <summary>Those of the run, and as many of the last lookahead as the series hold.</summary>
    public int PeriodsWithData { get; }

    /// <summary>
    /// Whoever holds levers or has figures is a holder: the participants by their places, and then these. <see cref="Metrics"/> counts them alike.
    /// </summary>
    public Owner[] Owners { get; }

    public ContractTerms[] Contracts { get; }

    public int Holders => Participants.Count + Owners.Length;

    /// <summary>By holder, as the study has them.</summary>
    public StrategySettings[] Strategies { get; }

    /// <summary>The participants that the study has choose their levers period by period.</summary>
    public int[] Adaptive { get; }

    public int Scenarios { get; }

    /// <summary>Where scenarios begin that a search has not met.</summary>
    public int FirstFreshScenario => ColumnPool.Padded(Scenarios);

    public Weather Weather { get; }

    /// <summary>Whether every period is the same market, so that one clearing serves them all.</summary>
    public bool IsSteady { get; }

    public ZoneLayout Zones { get; }

    public FuelUse Fuels { get; }

    public RealTimeRoles RealTime { get; }

    public SweepFeatures InSweep { get; init; }

    /// <summary>How many balances the day-ahead market has: one for each bus, or for each zone.</summary>
    public int MarketNodes => Source.Redispatches ? Zones.Names.Length : NetworkAt(0).Buses.Count;

    /// <inheritdoc cref="GridLayout.Merged"/>
    public IEnumerable<(string Bus, int Node)> MergedBuses => _grid.Merged;

    public Metrics Metrics { get; }

    public CostEstimate Costs { get; }

    public WorkSizes Work { get; }

    public int PlaceOf(string id) => _places[id];

    public string NameOf(int holder) => holder < Participants.Count ? Participants[holder].Id : Owners[holder - Participants.Count].Name;

    /// <summary>The place among <see cref="Owners"/> of a participant's owner, if it has one.</summary>
    public int? OwnerOf(int participant) => _ownerOf[participant];

    /// <summary>The holder that a participant plays as: its owner, or without one itself.</summary>
    public int FirmOf(int participant) => OwnerOf(participant) is int owner ? Participants.Count + owner : participant;

    /// <summary>The participants that a holder stands for.</summary>
    public int[] MembersOf(int holder) => holder < Participants.Count ? [holder] : Owners[holder - Participants.Count].Members;

    /// <summary>The participants that a holder's levers move.</summary>
    public int[] MovedBy(int holder) => holder < Participants.Count ? [holder] : Owners[holder - Participants.Count].Moved;

    /// <summary>The places of the contracts that are booked in a participant's accounts.</summary>
    public int[] ContractsOf(int participant) => _contractsOf[participant];

    /// <summary>The periods to clear so that these are known: with the lookahead of their last horizon.</summary>
    public Interval WithLookahead(Interval periods) => new(periods.First, Math.Min(periods.End + LookaheadPeriods, PeriodsWithData) - periods.First);

    public int SeriesPeriod(int period) => Source.Simulation.FirstHour + period;

    /// <summary>The physical network, as far as the study models it.</summary>
    public Grid NetworkAt(int period) => _grid.At(SeriesPeriod(period));

    /// <summary>What the day-ahead market sees of the network: all of it, or a grid whose buses are the zones.</summary>
    public Grid MarketGridAt(int period) => _marketGridAt(period);

    public Bid TrueBid(int participant, int period) => (long)period * Participants.Count + participant is var place && place < _knownBids.Length
        ? _knownBids[place] ??= _trueBids.Of(participant, SeriesPeriod(period))
        : _trueBids.Of(participant, SeriesPeriod(period));

    public MarketHour Market(int period, Bid[] bids) => new()
    {
        Hour = SeriesPeriod(period),
        Bids = bids,
        Settings = Source.Market,
        Grid = NetworkAt(period),
        PeriodLength = PeriodLength,
        Outcomes = Design.UsesOutcomes ? Array.ConvertAll(WeatherPath.DesignOutcomes(Weather, SeriesPeriod(period), Source.Market.Samples), drawn => new Outcome(drawn.Probability, drawn.Values)) : [],
        Forecasts = Design.UsesOutcomes ? [.. Participants.Select((_, participant) => Weather.Forecast(participant, SeriesPeriod(period)))] : null,
    };

    /// <summary>One period on the physical network, as an auction of energy alone would take it.</summary>
    /// <param name="ofStore">From a store's place and bid: what it offers, or as a negative number what it must buy.</param>
    public MarketHour UnlinkedMarket(int period, IEnumerable<Bid> bids, Func<int, Bid, double> ofStore)
    {
        Bid Unlinked(Bid bid, int participant)
        {
            var plain = bid with { Unit = null, Store = null, Block = null };
            return bid.Kind switch
            {
                ParticipantKind.Storage when ofStore(participant, bid) is < 0 and var bought =>
                    plain with { Kind = ParticipantKind.Demand, Quantity = -bought, Price = Source.Market.ValueOfLostLoad },
                ParticipantKind.Storage => plain with { Kind = ParticipantKind.Conventional, Quantity = ofStore(participant, bid) },
                ParticipantKind.Block => plain with { Kind = bid.Sells ? ParticipantKind.Conventional : ParticipantKind.Demand },
                _ => plain,
            };
        }

        return new()
        {
            Hour = SeriesPeriod(period),
            Bids = bids.Select(Unlinked).ToArray(),
            Settings = Source.Market with { Pricing = PricingRule.Marginal },
            Grid = NetworkAt(period),
            PeriodLength = PeriodLength,
        };
    }

    /// <summary>The same failure, saying where it happened.</summary>
    public ClearingException Locate(ClearingException failure, int period, int? scenario = null, int count = 1)
    {
        var time = PeriodLength.TimeOf(Source.Simulation.SeriesStart, SeriesPeriod(period));
        string when = time is null ? "" : $" ({time.Value.ToString("yyyy-MM-dd HH:mmzzz", CultureInfo.InvariantCulture)})";
        string which = scenario is null ? "" : string.Create(CultureInfo.InvariantCulture, $" in scenario {scenario + 1}");
        return new(string.Create(
            CultureInfo.InvariantCulture, $"{Which(period, count)}{when}{which}{Where} cannot be cleared: {failure.Message}"));
    }

    private FormattableString Which(int period, int count) =>
        $"{(Period is null ? "Hour" : "Period")}{(count > 1 ? "s" : "")} {period + 1}{(count > 1 ? FormattableString.Invariant($" to {period + count}") : "")} of {Periods}";
}
