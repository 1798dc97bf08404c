namespace Windfall.Markets.Formulations;

/// <summary>Energy and reserve by bid, while the tie rule may still move them.</summary>
internal sealed class Schedule(int bids)
{
    /// <summary>MW below which a quantity is rounding error.</summary>
    public const double Noise = 1e-9;

    public double[] Energy { get; } = new double[bids];

    public double[] Up { get; } = new double[bids];

    public double[] Down { get; } = new double[bids];

    public static Schedule Of(Clearing clearing)
    {
        var copy = new Schedule(clearing.Energy.Length);
        clearing.Energy.CopyTo(copy.Energy, 0);
        clearing.ReserveUp.CopyTo(copy.Up, 0);
        clearing.ReserveDown.CopyTo(copy.Down, 0);
        return copy;
    }

    public double[] Held(ReserveProduct product) => product == ReserveProduct.ReserveUp ? Up : Down;

    /// <summary>The price of the dearest offer of which any reserve is held, or 0.</summary>
    public double DearestHeld(IReadOnlyList<Bid> bids, ReserveProduct product) => DearestHeld(bids, product, Held(product));

    /// <inheritdoc cref="DearestHeld(IReadOnlyList{Bid}, ReserveProduct)"/>
    public static double DearestHeld(IReadOnlyList<Bid> bids, ReserveProduct product, double[] held) =>
        bids.Where((_, index) => held[index] > PriceTraders.Nudge).Select(bid => bid.Reserve(product).Price).DefaultIfEmpty().Max();

    /// <summary>Turns rounding error around zero, and negative zero, into zero.</summary>
    public static double Tidy(double value) => Math.Abs(value) < Noise ? 0 : value;

    public Clearing At(double[] energyPrices, double[]? flows = null) =>
        new() { Energy = Energy, ReserveUp = Up, ReserveDown = Down, EnergyPrices = energyPrices, Flows = flows ?? [] };
}
