namespace Windfall.Markets.Cases;

/// <summary>
/// A case's physical network, numbered in an order that does not depend on the file's. Without lines its buses are the zones, and the
/// borders join them.
/// </summary>
internal sealed class GridLayout
{
    private readonly Dictionary<string, int> _buses = [];

    /// <summary>By bus that has no node of its own: its zone.</summary>
    private readonly Dictionary<string, string> _merged = [];

    /// <summary>Each gives its branch in a period.</summary>
    private readonly List<Func<int, Branch>> _branches = [];
    private readonly Grid _firstPeriod = Grid.SingleNode;
    private readonly bool _steady = true;

    public GridLayout(MarketCase source, IReadOnlyList<Participant> participants)
    {
        if (!source.HasNetwork || !source.Market.Network)
        {
            return;
        }

        var borders = source.Lines.Count == 0 ? source.Borders : [];
        if (source.Lines.Count == 0)
        {
            _merged = source.Buses.Where(bus => bus.Zone is not null).ToDictionary(bus => bus.Id, bus => bus.Zone!);
        }

        string[] buses = InOrder(
        [
            .. source.Lines.SelectMany(line => (string[])[line.From, line.To]),
            .. source.Links.SelectMany(link => (string[])[NodeOf(link.From), NodeOf(link.To)]),
            .. borders.SelectMany(border => (string[])[border.From, border.To]),
            .. participants.Select(participant => NodeOf(participant.Bus!)),
        ]);
        _buses = buses.Index().ToDictionary(bus => bus.Item, bus => bus.Index);
        HashSet<string> taken = [.. source.Lines.Select(line => line.Id).Concat(source.Links.Select(link => link.Id)).OfType<string>()];
        int period = source.Simulation.FirstHour;
        AddLines(source.Lines, period, taken);
        AddBorders(borders, taken);
        AddLinks(source.Links, period, taken);
        _steady = source.Lines.All(line => line.Capacity?.IsConstant ?? true)
            && source.Links.All(link => link.Capacity.IsConstant && (link.CapacityBack?.IsConstant ?? true))
            && borders.All(border => border.Capacity.IsConstant && (border.CapacityBack?.IsConstant ?? true));
        _firstPeriod = Create(buses, period);
    }

    /// <summary>The buses that lie within a node of another name, each with that node's place.</summary>
    public IEnumerable<(string Bus, int Node)> Merged =>
        from bus in InOrder(_merged.Keys)
        where !_buses.ContainsKey(bus) && _buses.ContainsKey(_merged[bus])
        select (bus, BusOf(bus));

    /// <summary>
    /// The lines that <c>market.network: false</c> ignores. Null if there are none, or if somebody's place on them is unknown.
    /// </summary>
    public static GridLayout? IgnoredBy(MarketCase source, IReadOnlyList<Participant> participants) =>
        !source.Market.Network && source.HasNetwork && participants.All(participant => participant.Bus is not null)
            ? new(source with { Market = source.Market with { Network = true } }, participants)
            : null;

    /// <summary>Each name once, with numbers in their order.</summary>
    public static string[] InOrder(IEnumerable<string> names) =>
        [.. names.Distinct().OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal)];

    public int BusOf(string? bus) => _buses.Count == 0 ? 0 : _buses[NodeOf(bus!)];

    /// <param name="period">An index into the series.</param>
    public Grid At(int period) => _steady ? _firstPeriod : Create(_firstPeriod.Buses, period);

    private static string FreeName(string from, string to, HashSet<string> taken)
    {
        string name = $"{from}-{to}";
        for (int copy = 2; !taken.Add(name); copy++)
        {
            name = $"{from}-{to}#{copy}";
        }

        return name;
    }

    private string NodeOf(string bus) => _merged.GetValueOrDefault(bus, bus);

    private void AddLines(IReadOnlyList<Line> lines, int firstPeriod, HashSet<string> taken)
    {
        var sorted = lines.OrderBy(line => (_buses[line.From], _buses[line.To], line.Reactance, line.Capacity?[firstPeriod]));
        foreach (var line in sorted.ThenBy(line => line.Id, StringComparer.Ordinal))
        {
            var laid = new Branch(line.Id ?? FreeName(line.From, line.To, taken), _buses[line.From], _buses[line.To], line.Reactance, 0);
            _branches.Add(period => laid with { Capacity = line.Capacity?[period] ?? double.PositiveInfinity });
        }
    }

    private void AddBorders(IReadOnlyList<Border> borders, HashSet<string> taken)
    {
        foreach (var border in borders.OrderBy(border => (_buses[border.From], _buses[border.To])))
        {
            AddLink(FreeName(border.From, border.To, taken), _buses[border.From], _buses[border.To], border.Capacity, border.CapacityBack);
        }
    }

    private void AddLinks(IReadOnlyList<DcLink> links, int firstPeriod, HashSet<string> taken)
    {
        var sorted = links.OrderBy(link => (BusOf(link.From), BusOf(link.To), link.Capacity[firstPeriod], link.CapacityBack?[firstPeriod]));
        foreach (var link in sorted.ThenBy(link => link.Id, StringComparer.Ordinal).Where(link => BusOf(link.From) != BusOf(link.To)))
        {
            AddLink(link.Id ?? FreeName(link.From, link.To, taken), BusOf(link.From), BusOf(link.To), link.Capacity, link.CapacityBack);
        }
    }

    private void AddLink(string id, int from, int to, Hourly capacity, Hourly? back) =>
        _branches.Add(period => Branch.Link(id, from, to, capacity[period], (back ?? capacity)[period]));

    private Grid Create(IReadOnlyList<string> buses, int period) => new(buses, _branches.Select(branch => branch(period)).ToArray());
}
