namespace Windfall.Markets.Formulations.Redispatching;

/// <summary>The least-cost redispatch of one realisation. It is overwritten by the next.</summary>
internal sealed class Balancing(int bids, int buses)
{
    /// <summary>By bid: up reserve activated less down reserve activated.</summary>
    public double[] Activated { get; } = new double[bids];

    /// <summary>By bid: wind spilled, or load shed.</summary>
    public double[] Curtailed { get; } = new double[bids];

    /// <summary>By bid: demand that the day-ahead market left unserved, and that is served after all.</summary>
    public double[] ServedLate { get; } = new double[bids];

    /// <summary>By bus.</summary>
    public double[] Prices { get; } = new double[buses];

    /// <summary>Surplus dumped as a last resort.</summary>
    public double Dumped { get; set; }

    /// <summary>The same by bus, if that is asked for.</summary>
    public double[]? DumpedByBus { get; init; }

    public double Cost { get; set; }

    /// <summary>Takes back every move.</summary>
    public void Clear()
    {
        Array.Clear(Activated);
        Array.Clear(Curtailed);
        Array.Clear(ServedLate);
        DumpedByBus.AsSpan().Clear();
        (Dumped, Cost) = (0, 0);
    }
}
