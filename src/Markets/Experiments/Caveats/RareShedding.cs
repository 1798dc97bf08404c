using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Windfall.Markets.Experiments.Caveats;

/// <summary>An interval is only as good as the rare events in its sample. This says when shedding was met too seldom to be measured.</summary>
internal static class RareShedding
{
    /// <summary>
    /// Scenarios that shed, counted as if all shed the same amount. Real amounts differ, so it takes about twice as many.
    /// From there on a 95 % interval covers the mean in over 92 % of runs.
    /// </summary>
    private const double EnoughEvents = 30;

    /// <summary>One sentence for all the points, which asks for the most scenarios that any of them needs.</summary>
    public static IEnumerable<string> Warnings(IEnumerable<(PreparedCase Case, Moments Shed, double[]? Covered)> measured)
    {
        var all = measured.ToList();
        var doubtful = all.Select(entry => (entry.Case, Needed: ScenariosNeeded(entry.Case, entry.Shed, entry.Covered))).Where(entry => entry.Needed is not null).ToList();
        if (doubtful.Count == 0)
        {
            yield break;
        }

        var (worst, needed) = doubtful.MaxBy(entry => entry.Needed);
        int others = doubtful.DistinctBy(entry => entry.Case).Count() - 1;
        string where = worst.Point.Set.Count == 0 ? "" : $" at {worst.Label}" + (others > 0 ? Invariant($" and {others} more of the sweep's points") : "");
        yield return Invariant($"Load can be shed{where}, but few or none of the {worst.Scenarios:N0} scenarios did so. Welfare, load_shed, imbalance prices and the profits that depend ")
            + Invariant($"on them are less certain than their intervals say. About {RoundedUp(needed!.Value):N0} scenarios would do.");
    }

    /// <param name="covered">By period, summed over scenarios: the shortfall that reserve covers. Null if it was not measured.</param>
    private static double? ScenariosNeeded(PreparedCase prepared, Moments shed, double[]? covered)
    {
        if (shed.Max - shed.Min > Delivery.Noise)
        {
            // Kish's effective size of what is shed beyond the least.
            double beyond = shed.Mean - shed.Min, events = shed.Count * beyond * beyond / (beyond * beyond + shed.Squares / shed.Count);
            return events < EnoughEvents ? shed.Count * 2 * EnoughEvents / events : null;
        }

        if (covered is null || prepared.Rule != SettlementRule.Activation || prepared.Weather.Distribution == Distribution.Replay || shed.Min > 0)
        {
            return null;
        }

        // None in n scenarios puts the chance below 3 / n, and the normal distribution may put it lower.
        double chance = Math.Min(covered.Select((sum, period) => ChanceOfShedding(prepared, period, sum / shed.Count)).Sum(), 3.0 / shed.Count);
        return chance > 0 ? Math.Min(2 * EnoughEvents / chance, Limits.Scenarios) : null;
    }

    private static double ChanceOfShedding(PreparedCase prepared, int period, double covered)
    {
        var (mean, deviation, deepest) = NetShortfall.Of(prepared.Weather, prepared.SeriesPeriod(period));
        double ChanceBeyond(double left) =>
            deepest <= left + Delivery.Noise ? 0 : deviation > 0 ? Normal.CDF(0, 1, (mean - left) / deviation) : 1;

        // A unit that is out takes away its schedule and its reserve, which are at most its capacity.
        var outages = OutageTable.Of(prepared.Weather, prepared.SeriesPeriod(period));
        return outages.Sum(outage => outage.Chance * ChanceBeyond(covered - outage.Capacity));
    }

    private static double RoundedUp(double count)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(count)));
        return Math.Ceiling(count / unit) * unit;
    }
}
