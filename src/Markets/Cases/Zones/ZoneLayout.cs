namespace Windfall.Markets.Cases.Zones;

/// <summary>A case's zones, and which of its branches join them.</summary>
internal sealed class ZoneLayout
{
    public ZoneLayout(MarketCase source, Grid network)
    {
        var listed = source.Buses.Where(bus => bus.Zone is not null).ToDictionary(bus => bus.Id, bus => bus.Zone!);
        string NameOfZone(string bus) => source.Lines.Count == 0 ? bus : listed.GetValueOrDefault(bus, NetworkBus.OnlyZone);

        Names = GridLayout.InOrder(network.Buses.Select(NameOfZone));
        var places = Names.Index().ToDictionary(zone => zone.Item, zone => zone.Index);
        OfBus = [.. network.Buses.Select(bus => places[NameOfZone(bus)])];
        var crossing = network.Branches.Index().Where(branch => OfBus[branch.Item.From] != OfBus[branch.Item.To]).ToArray();
        Links = [.. crossing.Where(branch => branch.Item.IsLink).Select(branch => branch.Index)];
        CrossingLines = crossing.Where(branch => !branch.Item.IsLink)
            .ToLookup(branch => Pair(OfBus[branch.Item.From], OfBus[branch.Item.To]), branch => branch.Index);
    }

    public string[] Names { get; }

    /// <summary>By bus: the place of its zone.</summary>
    public int[] OfBus { get; }

    /// <summary>The places among the network's branches of the links between zones.</summary>
    public int[] Links { get; }

    /// <summary>By pair of zones: the places of the lines between them.</summary>
    public ILookup<(int First, int Second), int> CrossingLines { get; }

    public static (int First, int Second) Pair(int one, int other) => (Math.Min(one, other), Math.Max(one, other));

    /// <summary>By zone: the sum of a figure by bus.</summary>
    public double[] Sum(double[] byBus)
    {
        double[] sums = new double[Names.Length];
        for (int bus = 0; bus < byBus.Length; bus++)
        {
            sums[OfBus[bus]] += byBus[bus];
        }

        return sums;
    }

    /// <summary>A grid whose buses are the zones: these exchanges over the lines, and after them the links between zones.</summary>
    public Grid GridOf(IEnumerable<Branch> exchanges, Grid network)
    {
        var links = Links.Select(place => network.Branches[place])
            .Select(link => link with { From = OfBus[link.From], To = OfBus[link.To] });
        return new(Names, exchanges.Concat(links).ToArray());
    }

    public Branch Exchange((int First, int Second) zones, double capacity, double capacityBack) =>
        Branch.Link($"{Names[zones.First]}-{Names[zones.Second]}", zones.First, zones.Second, capacity, capacityBack);
}
