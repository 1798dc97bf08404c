namespace Windfall.Markets.Cases;

/// <summary>A case's buses and lines, numbered in an order that does not depend on the file's.</summary>
internal sealed class GridLayout
{
    private readonly Dictionary<string, int> _buses = [];
    private readonly (string Id, Line Line)[] _lines = [];
    private readonly Grid _firstPeriod = Grid.SingleNode;
    private readonly bool _steady = true;

    public GridLayout(MarketCase source, IReadOnlyList<Participant> participants)
    {
        if (source.Lines.Count == 0 || !source.Market.Network)
        {
            return;
        }

        int period = source.Simulation.FirstHour;
        string[] buses = [.. source.Lines.SelectMany(line => (string[])[line.From, line.To])
            .Concat(participants.Select(participant => participant.Bus!)).Distinct().OrderBy(bus => bus.Length).ThenBy(bus => bus, StringComparer.Ordinal)];
        _buses = buses.Index().ToDictionary(bus => bus.Item, bus => bus.Index);
        HashSet<string> taken = [.. source.Lines.Select(line => line.Id).OfType<string>()];
        _lines = [.. source.Lines
            .OrderBy(line => (_buses[line.From], _buses[line.To], line.Reactance, line.Capacity?[period])).ThenBy(line => line.Id, StringComparer.Ordinal)
            .Select(line => (line.Id ?? FreeName(line, taken), line))];
        _steady = source.Lines.All(line => line.Capacity?.IsConstant ?? true);
        _firstPeriod = Create(buses, period);
    }

    /// <summary>
    /// The lines that <c>market.network: false</c> ignores. Null if there are none, or if somebody's place on them is unknown.
    /// </summary>
    public static GridLayout? IgnoredBy(MarketCase source, IReadOnlyList<Participant> participants) =>
        !source.Market.Network && source.Lines.Count > 0 && participants.All(participant => participant.Bus is not null)
            ? new(source with { Market = source.Market with { Network = true } }, participants)
            : null;

    public int BusOf(string? bus) => _lines.Length == 0 ? 0 : _buses[bus!];

    /// <param name="period">An index into the series.</param>
    public Grid At(int period) => _steady ? _firstPeriod : Create(_firstPeriod.Buses, period);

    private static string FreeName(Line line, HashSet<string> taken)
    {
        string name = $"{line.From}-{line.To}";
        for (int copy = 2; !taken.Add(name); copy++)
        {
            name = $"{line.From}-{line.To}#{copy}";
        }

        return name;
    }

    private Grid Create(IReadOnlyList<string> buses, int period) => new(buses, Array.ConvertAll(_lines, named =>
        new Branch(named.Id, _buses[named.Line.From], _buses[named.Line.To], named.Line.Reactance, named.Line.Capacity?[period] ?? double.PositiveInfinity)));
}
