namespace Windfall.Markets.Studies;

/// <summary>A power system, its market and how to simulate them. The properties mirror the study file's sections.</summary>
public sealed record MarketCase
{
    [Key("Producers that deliver what they are told to.")]
    public IReadOnlyList<ConventionalUnit> Conventional { get; init; } = [];

    [Key("Producers whose output is uncertain, solar too.")]
    public IReadOnlyList<WindFarm> Wind { get; init; } = [];

    [Key("Buyers of energy.")]
    public IReadOnlyList<Demand> Demand { get; init; } = [];

    [Key("Batteries, pumped stores and reservoirs.")]
    public IReadOnlyList<Storage> Storage { get; init; } = [];

    [Key("Orders that are accepted at one ratio for a whole horizon.")]
    public IReadOnlyList<BlockOrder> Blocks { get; init; } = [];

    [Key("Forward sales and support schemes, which move money only.")]
    public IReadOnlyList<Contract> Contracts { get; init; } = [];

    [Key("What conventional units burn.")]
    public IReadOnlyList<Fuel> Fuels { get; init; } = [];

    [Key("The network.")]
    public IReadOnlyList<Line> Lines { get; init; } = [];

    [Key("The zones of buses, and their places on a map.")]
    public IReadOnlyList<NetworkBus> Buses { get; init; } = [];

    [Key("What zones may trade. Without lines, these are the network.")]
    public IReadOnlyList<Border> Borders { get; init; } = [];

    [Key("DC lines, whose flow is chosen.")]
    public IReadOnlyList<DcLink> Links { get; init; } = [];

    [Key("The design and its settings.")]
    public required MarketSettings Market { get; init; }

    [Key("A second auction, on better forecasts. Default: none.")]
    public IntradaySettings? Intraday { get; init; }

    [Key("How the lines are made to hold after a market of zones.")]
    public RedispatchSettings Redispatch { get; init; } = new();

    [Key("How output and demand depart from their forecasts.")]
    public UncertaintySettings Uncertainty { get; init; } = new();

    [Key("By id or owner: how it bids. Those left out are truthful.")]
    public IReadOnlyDictionary<string, StrategySettings> Strategies { get; init; } = new Dictionary<string, StrategySettings>();

    [Key("How imbalances are settled.")]
    public SettlementSettings Settlement { get; init; } = new();

    [Key("Scenarios, seed and hours.")]
    public SimulationSettings Simulation { get; init; } = new();

    [Key("By id or owner: the levers that it may move, each with [low, high]; or the word free, for any offers.")]
    public IReadOnlyDictionary<string, IReadOnlyList<LeverRange>> Game { get; init; } = new Dictionary<string, IReadOnlyList<LeverRange>>();

    /// <summary>The keys whose rows are participants.</summary>
    internal static StudyKey[] ParticipantTables { get; } = Array.FindAll(StudyKey.Of(typeof(MarketCase)), key => typeof(Participant).IsAssignableFrom(key.RowType));

    /// <summary>Table by table, in the order of the file.</summary>
    internal IEnumerable<Participant> Participants => ParticipantTables.SelectMany(RowsOf);

    /// <summary>The same, each with its place in the study.</summary>
    internal IEnumerable<(KeyPath Path, Participant Participant)> Rows =>
        ParticipantTables.SelectMany(table => RowsOf(table).Select((row, index) => (KeyPath.Root[table.Name].Row(index, row.Id), row)));

    /// <summary>The first key that ties periods together, if any does.</summary>
    internal KeyPath? Link => Rows.Where(row => row.Participant.LinkingKey is not null).Select(row => row.Participant.LinkingKey is "" ? row.Path : row.Path[row.Participant.LinkingKey!])
        .FirstOrDefault() ?? (Market.Pricing == PricingRule.Marginal ? null : KeyPath.Root["market"]["pricing"]);

    /// <summary>Whether anything joins buses, even if the market ignores it.</summary>
    internal bool HasNetwork => Lines.Count + Borders.Count + Links.Count > 0;

    /// <summary>Whether the market clears by zone, and the TSO then makes the lines hold.</summary>
    internal bool Redispatches => Market is { Network: true, Grid: not MarketGrid.Nodal } && Lines.Count > 0;

    /// <summary>Whether any strategy or player has the lever.</summary>
    internal bool Uses(Lever lever) =>
        Game.Values.SelectMany(ranges => ranges).Any(range => range.Lever == lever)
        || Strategies.Values.Any(strategy => strategy.Levers[lever] != 0 || strategy.LeversByPeriod?.ContainsKey(lever) == true);

    /// <summary>Of two participants with one id, the first.</summary>
    internal Dictionary<string, Participant> ById() => Participants.DistinctBy(participant => participant.Id).ToDictionary(participant => participant.Id);

    internal IReadOnlyList<Participant> RowsOf(StudyKey table) => (IReadOnlyList<Participant>)table.Property.GetValue(this)!;
}
