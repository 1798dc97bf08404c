using System.Runtime.CompilerServices;

namespace Windfall.Markets.Bids;

/// <summary>A stretch of an offer or demand curve: its width in MW, and its price.</summary>
public readonly record struct PriceStep(double Quantity, double Price);

/// <summary>What one participant tells the market for one hour.</summary>
public sealed record Bid
{
    private const int SlopeSteps = 200;

    public required string Id { get; init; }

    public required ParticipantKind Kind { get; init; }

    /// <summary>An index into <see cref="Grid.Buses"/>.</summary>
    public int Bus { get; init; }

    /// <summary>The most energy offered or bid for. For wind, the offered forecast (m).</summary>
    public required double Quantity { get; init; }

    /// <summary>The price of the first MW.</summary>
    public required double Price { get; init; }

    /// <summary>Its curve, if it has several prices: rising for a unit, falling for demand. The widths sum to <see cref="Quantity"/>.</summary>
    public IReadOnlyList<PriceStep>? Steps { get; init; }

    /// <summary>How much a demand's price falls per MW.</summary>
    public double Slope { get; init; }

    /// <summary>Whether this is demand that counts as lost load when it is not served.</summary>
    public bool Inelastic { get; init; }

    /// <summary>A producer's physical capacity.</summary>
    public double Capacity { get; init; }

    /// <summary>A farm's true forecast or a consumer's true quantity, which outcomes deviate from. No real market sees it, and no built-in design reads it.</summary>
    public double Forecast { get; init; }

    /// <summary>MW withheld; negative when overstating. No real market sees it, and no built-in design reads it.</summary>
    public double Withheld { get; init; }

    public double MustRun { get; init; }

    public double ReserveUp { get; init; }

    public double ReserveDown { get; init; }

    public double ReserveUpPrice { get; init; }

    public double ReserveDownPrice { get; init; }

    public double ActivationUpPrice { get; init; }

    public double ActivationDownPrice { get; init; }

    /// <summary>How far a farm says that it may fall short (n).</summary>
    public double RangeDown { get; init; }

    /// <summary>How far a farm says that it may exceed its offer (p).</summary>
    public double RangeUp { get; init; }

    public double UncertaintyUp { get; init; }

    public double UncertaintyDown { get; init; }

    public double MinSurplus { get; init; }

    public bool IsProducer => Sells;

    /// <summary>The most that a farm lets a design schedule that plans on outcomes. Null for its capacity.</summary>
    internal double? Limit { get; init; }

    /// <summary>What it adds to its true costs to be moved up in a redispatch market, and takes off them to be moved down.</summary>
    internal double RedispatchMarkup { get; init; }

    /// <summary>The MW by which it moves against each MW of the TSO's signal. It is its own rule, and no market reads it.</summary>
    internal double React { get; init; }

    /// <summary>For a unit with ramps or commitment.</summary>
    internal UnitTerms? Unit { get; init; }

    internal StoreTerms? Store { get; init; }

    internal BlockTerms? Block { get; init; }

    /// <summary>What a sloped demand's price is cut to.</summary>
    internal double? Cap { get; init; }

    /// <summary>Its side of the market: 1 if its energy is sold, −1 if it is bought.</summary>
    internal int Sign => Kind == ParticipantKind.Demand || Block is { Buys: true } ? -1 : 1;

    internal bool Sells => Sign > 0;

    /// <summary>Whether all its energy has one price.</summary>
    internal bool IsFlat
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Steps is null && Slope == 0 && Store is null;
    }

    /// <summary>The energy curve in the order in which it is accepted. A sloped demand is cut into 200 steps, priced at their middles.</summary>
    public IReadOnlyList<PriceStep> Curve()
    {
        if (Slope == 0)
        {
            return Steps ?? [new(Quantity, Price)];
        }

        double width = Quantity / SlopeSteps;
        return [.. Enumerable.Range(0, SlopeSteps).Select(step => new PriceStep(width, Math.Min(Price - Slope * width * (step + 0.5), Cap ?? Price)))];
    }

    /// <summary>The area under the curve up to <paramref name="energy"/>: a producer's cost, or a consumer's value.</summary>
    public double AreaUpTo(double energy)
    {
        if (Slope > 0)
        {
            // Consuming past the curve's end is worth nothing rather than less than nothing.
            double valued = Math.Min(energy, Math.Max(Quantity, Price / Slope));
            double capped = Math.Clamp((Price - (Cap ?? Price)) / Slope, 0, Math.Max(valued, 0));
            return valued * (Price - Slope * valued / 2) - capped * (Price - (Cap ?? Price) - Slope * capped / 2);
        }

        if (Steps is null)
        {
            return (Store is null ? energy : Math.Max(energy, 0)) * Price;
        }

        double area = 0;
        for (int step = 0; step < Steps.Count; step++)
        {
            double taken = step == Steps.Count - 1 ? energy : Math.Min(energy, Steps[step].Quantity);
            area += taken * Steps[step].Price;
            energy -= taken;
        }

        return area;
    }
}
