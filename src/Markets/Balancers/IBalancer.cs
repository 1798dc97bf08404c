namespace Windfall.Markets.Balancers;

/// <summary>The TSO's <c>activation</c> rule. It is called many times in a row with the same period and clearing.</summary>
internal interface IBalancer : IDisposable
{
    /// <summary>Of the period that it last balanced.</summary>
    BalancingBook Book { get; }

    /// <param name="actual">By bid: a farm's available output, or what a consumer really takes. The book says what it has of others.</param>
    /// <param name="unserved">By bid: inelastic demand that this clearing left unserved. Empty if there is none.</param>
    void Balance(MarketHour market, Clearing clearing, ReadOnlySpan<double> actual, Balancing result, ReadOnlySpan<double> unserved = default);
}
