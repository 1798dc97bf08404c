namespace Windfall.Markets.Formulations.Sharing;

/// <summary>A claim on a share in proportion to its weight, within limits.</summary>
internal readonly record struct Claim(double Weight, double Least, double Most)
{
    /// <summary>Its share when each unit of weight gets <paramref name="rate"/>.</summary>
    public double At(double rate) => Weight > 0 ? Math.Max(Math.Min(rate * Weight, Most), Least) : Least;
}

/// <summary>Divides a total in proportion, as far as each claim's limits allow.</summary>
internal static class FairShares
{
    /// <summary>The rate at which the shares sum to the total, or come nearest to it.</summary>
    public static double Rate(ReadOnlySpan<Claim> claims, double total)
    {
        // The sum is linear between the rates at which a claim meets a limit: find the two that enclose the total.
        var (low, high) = (0.0, double.PositiveInfinity);
        foreach (var claim in claims)
        {
            foreach (double kink in claim.Weight > 0 ? [claim.Least / claim.Weight, claim.Most / claim.Weight] : (ReadOnlySpan<double>)[])
            {
                if (kink > low && kink < high)
                {
                    (low, high) = SumAt(claims, kink) <= total ? (kink, high) : (low, kink);
                }
            }
        }

        high = double.IsFinite(high) ? high : low + 1;
        var (below, above) = (SumAt(claims, low), SumAt(claims, high));
        return above > below && total > below ? low + (high - low) * ((total - below) / (above - below)) : low;
    }

    private static double SumAt(ReadOnlySpan<Claim> claims, double rate)
    {
        double sum = 0;
        foreach (var claim in claims)
        {
            sum += claim.At(rate);
        }

        return sum;
    }
}
