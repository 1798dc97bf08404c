namespace Windfall.Markets.Bids;

/// <summary>One part of what a design bills its participants: a price, and by bid the MW that it is charged on.</summary>
internal sealed record Levy(double Rate, double[] Quantities)
{
    /// <summary>By bid.</summary>
    public static double[] Bills(Levy[] levies) =>
        [.. levies[0].Quantities.Select((_, bid) => levies.Sum(levy => levy.Rate * levy.Quantities[bid]))];
}
