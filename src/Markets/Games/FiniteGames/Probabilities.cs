namespace Windfall.Markets.Games.FiniteGames;

internal static class Probabilities
{
    /// <summary>A weight below this share of their sum is rounding error.</summary>
    private const double Negligible = 1e-6;

    /// <summary>In proportion to some weights. NaN if none is positive.</summary>
    public static double[] From(IEnumerable<double> weights)
    {
        double[] all = [.. weights.Select(weight => Math.Max(weight, 0))];
        double floor = Negligible * all.Sum();
        double[] kept = Array.ConvertAll(all, weight => weight > floor ? weight : 0);
        double total = kept.Sum();
        return Array.ConvertAll(kept, weight => weight / total);
    }
}
