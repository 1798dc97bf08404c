namespace Windfall.Markets.Bids;

/// <summary>The TSO's moves in one period. Money is an hour's.</summary>
/// <param name="Moves">By bid: MW more that it puts into the grid. Shedding is a move up.</param>
/// <param name="Paid">By bid: what it receives for its move.</param>
internal sealed record Redispatch(double[] Moves, double[] Paid)
{
    /// <summary>By bus. Null if nothing moved.</summary>
    public double[]? Prices { get; init; }

    /// <summary>By bus: the surplus that is dumped. Null if there is none.</summary>
    public double[]? Dumped { get; init; }

    /// <summary>At the offers, without the penalty.</summary>
    public double Cost { get; init; }

    /// <summary>What dumping costs, which is paid to nobody in the model.</summary>
    public double DumpingCost { get; init; }

    /// <summary>MW moved up.</summary>
    public double Volume => Moves.Sum(move => Math.Max(move, 0));

    public double TotalPaid => Paid.Sum() + DumpingCost;

    public static Redispatch None(int bids) => new(new double[bids], new double[bids]);
}
