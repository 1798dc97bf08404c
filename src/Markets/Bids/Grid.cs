namespace Windfall.Markets.Bids;

/// <summary>A line in one hour. Its ends index <see cref="Grid.Buses"/>; an unlimited line has an infinite capacity.</summary>
public readonly record struct Branch(string Id, int From, int To, double Reactance, double Capacity)
{
    private double? OwnCapacityBack { get; init; }

    /// <summary>Whether its flow is chosen, as over a DC link or a border. No angle drives it, so its reactance is infinite.</summary>
    internal bool IsLink => double.IsPositiveInfinity(Reactance);

    /// <summary>The most MW from its second bus to its first.</summary>
    internal double CapacityBack => OwnCapacityBack ?? Capacity;

    internal static Branch Link(string id, int from, int to, double capacity, double capacityBack) =>
        new(id, from, to, double.PositiveInfinity, capacity) { OwnCapacityBack = capacityBack };

    /// <summary>Whether the two differ in their capacities at most.</summary>
    internal bool IsLaidLike(Branch other) => (From, To, Reactance) == (other.From, other.To, other.Reactance);
}

/// <summary>Keeps a weighted sum of a grid's flows within bounds, as a line does that flow-based coupling watches.</summary>
/// <param name="Weights">By branch.</param>
/// <param name="Factors">By bus: what each MW that it exports adds to that sum.</param>
internal sealed record FlowLimit(double[] Weights, double[] Factors, double Least, double Most);

/// <summary>The network in one hour. Buses and branches are sorted, so that the order of a file's rows changes nothing.</summary>
public sealed record Grid(IReadOnlyList<string> Buses, IReadOnlyList<Branch> Branches)
{
    /// <summary>A system without a network.</summary>
    public static Grid SingleNode { get; } = new(["system"], []);

    internal IReadOnlyList<FlowLimit> Limits { get; init; } = [];

    /// <summary>Links come after all lines.</summary>
    internal bool HasLinks => Branches is [.., { IsLink: true }];

    /// <summary>By bus: the sum of a figure over the bids that are there.</summary>
    internal double[] ByBus(IReadOnlyList<Bid> bids, Func<int, double> ofBid)
    {
        double[] sums = new double[Buses.Count];
        for (int index = 0; index < bids.Count; index++)
        {
            sums[bids[index].Bus] += ofBid(index);
        }

        return sums;
    }

    /// <summary>By bus: MW sold less MW bought.</summary>
    /// <param name="energy">By bid.</param>
    internal double[] Injections(IReadOnlyList<Bid> bids, double[] energy) => ByBus(bids, index => bids[index].Sign * energy[index]);
}
