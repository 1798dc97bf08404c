using System.Text.Json.Serialization;

namespace Windfall.Markets.Statistics;

/// <summary>
/// A mergeable sketch of a distribution: sorted clusters, each a mean and a count, as in Dunning's t-digest. Clusters
/// hold at most 0.1 % of the values near the reported ranks (5, 50 and 95 %) and grow with the distance from them,
/// so a few hundred are enough for any number of scenarios.
/// </summary>
internal sealed record QuantileSketch(
    [property: JsonConverter(typeof(PackedNumbersConverter))] double[] Means,
    [property: JsonConverter(typeof(PackedNumbersConverter))] double[] Counts)
{
    public const double TailShare = 0.05;

    public QuantileSketch Merge(QuantileSketch other)
    {
        using var merged = new SketchWriter(Counts.Sum() + other.Counts.Sum());
        for (int mine = 0, theirs = 0; mine < Means.Length || theirs < other.Means.Length;)
        {
            if (theirs == other.Means.Length || (mine < Means.Length && Means[mine] <= other.Means[theirs]))
            {
                merged.Append(Means[mine], Counts[mine++]);
            }
            else
            {
                merged.Append(other.Means[theirs], other.Counts[theirs++]);
            }
        }

        return merged.Finish();
    }

    /// <summary>Between two values it interpolates, as spreadsheets and NumPy do.</summary>
    public double Quantile(double share)
    {
        double position = share * (Counts.Sum() - 1), rank = Math.Floor(position), below = AtRank(rank);
        return below + (position - rank) * (AtRank(Math.Ceiling(position)) - below);
    }

    /// <summary>The mean of the lowest, or highest, 5 %.</summary>
    public double Tail(bool high)
    {
        double wanted = TailShare * Counts.Sum(), taken = 0, mean = 0;
        for (int step = 0; taken < wanted; step++)
        {
            int cluster = high ? Means.Length - 1 - step : step;
            double count = Math.Min(Counts[cluster], wanted - taken);
            taken = count < Counts[cluster] ? wanted : taken + count;
            mean += (Means[cluster] - mean) * (count / taken);
        }

        return mean;
    }

    private double AtRank(double rank)
    {
        int cluster = 0;
        for (double seen = Counts[0]; seen <= rank; seen += Counts[cluster])
        {
            cluster++;
        }

        return Means[cluster];
    }
}
