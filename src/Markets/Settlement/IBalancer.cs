using Windfall.Markets.Bids;
using Windfall.Markets.Designs;

namespace Windfall.Markets.Settlement;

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

    public double Cost { get; set; }
}

/// <summary>The TSO's <c>activation</c> rule. It is called many times in a row with the same hour and clearing.</summary>
internal interface IBalancer : IDisposable
{
    /// <param name="actual">By bid: a farm's available output, or what a consumer really takes. Unused for units.</param>
    /// <param name="unserved">By bid: inelastic demand that this clearing left unserved. Empty if there is none.</param>
    void Balance(MarketHour market, Clearing clearing, ReadOnlySpan<double> actual, Balancing result, ReadOnlySpan<double> unserved = default);
}
