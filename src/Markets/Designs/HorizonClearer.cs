namespace Windfall.Markets.Designs;

/// <summary>A farm whose offered forecast (m) or declared downward range (n) differs between scenarios.</summary>
/// <param name="Index">Its place among the period's bids.</param>
internal readonly record struct VaryingFarm(int Index, Column Quantity, Column RangeDown);

/// <summary>An energy-only clearing of one node in every scenario of a tile.</summary>
/// <param name="Energy">By bid; a constant for whoever gets the same in all scenarios.</param>
internal sealed record ColumnClearing(Column[] Energy, Column Price, IReadOnlyList<string> Warnings);

/// <summary>Clears the periods of a horizon together. As an <see cref="IMarketClearer"/> it clears horizons of one hour.</summary>
internal abstract class HorizonClearer : IMarketClearer
{
    /// <summary>What it keeps between horizons, or hands them on to.</summary>
    protected virtual IDisposable? Inner => null;

    public static HorizonClearer Of(MarketDesign design) => Of(design.CreateClearer());

    public static HorizonClearer Of(IMarketClearer clearer) => clearer as HorizonClearer ?? new PeriodByPeriod(clearer);

    /// <returns>By period.</returns>
    /// <exception cref="ClearingException">The horizon cannot be cleared.</exception>
    public abstract Clearing[] Clear(Horizon horizon);

    public Clearing Clear(MarketHour market) => Clear(Horizon.Of(market))[0];

    /// <summary>The same numbers as clearing a period in each of the pool's scenarios in turn, or null if it needs that.</summary>
    public virtual ColumnClearing? TryClear(MarketHour market, IReadOnlyList<VaryingFarm> farms, ColumnPool pool) => null;

    public virtual void Dispose() => Inner?.Dispose();
    private sealed class PeriodByPeriod(IMarketClearer clearer) : HorizonClearer
    {
        protected override IDisposable Inner => clearer;

        public override Clearing[] Clear(Horizon horizon) => Array.ConvertAll(horizon.Periods, clearer.Clear);
    }
}
