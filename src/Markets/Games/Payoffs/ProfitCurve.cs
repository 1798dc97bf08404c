namespace Windfall.Markets.Games.Payoffs;

/// <summary>A player's profit along a line, straight between some places.</summary>
/// <param name="Places">In order, from one end of the line to the other.</param>
/// <param name="Profits">NaN where the market cannot be cleared.</param>
internal sealed record ProfitCurve(double[] Places, double[] Profits)
{
    /// <summary>From one place to the next.</summary>
    public double LargestRise => Profits.Zip(Profits.Skip(1), (before, after) => after - before).Append(0).Max();

    /// <summary>The expected profit, on all the curves' places. What cannot be cleared counts as the worst that can.</summary>
    public static ProfitCurve Mix(IReadOnlyList<Weighted<ProfitCurve>> curves)
    {
        double worst = curves.SelectMany(curve => curve.Item.Profits).Where(double.IsFinite).DefaultIfEmpty().Min();
        double OrWorst(double profit) => double.IsNaN(profit) ? worst : profit;

        // The sum is built from the changes of slope, so that its cost does not grow with places × curves.
        double height = 0;
        Dictionary<double, double> bends = [];
        foreach (var ((places, profits), probability) in curves)
        {
            height += probability * OrWorst(profits[0]);
            bends.TryAdd(places[0], 0);
            for (int knot = 1; knot < places.Length; knot++)
            {
                double rise = OrWorst(profits[knot]) - OrWorst(profits[knot - 1]);
                double slope = probability * rise / Math.Max(places[knot] - places[knot - 1], 1e-9);
                bends[places[knot - 1]] += slope;
                bends[places[knot]] = bends.GetValueOrDefault(places[knot]) - slope;
            }
        }

        double[] all = [.. bends.Keys.Order()];
        double[] heights = new double[all.Length];
        heights[0] = height;
        double carried = 0;
        for (int knot = 1; knot < all.Length; knot++)
        {
            carried += bends[all[knot - 1]];
            heights[knot] = heights[knot - 1] + carried * (all[knot] - all[knot - 1]);
        }

        return new(all, heights);
    }

    public double At(double place)
    {
        int found = Array.BinarySearch(Places, place);
        if (found >= 0)
        {
            return Profits[found];
        }

        int above = Math.Clamp(~found, 1, Places.Length - 1);
        double share = (place - Places[above - 1]) / (Places[above] - Places[above - 1]);
        return Profits[above - 1] + share * (Profits[above] - Profits[above - 1]);
    }

    /// <summary>The places that lie above their neighbours, from the highest.</summary>
    public IEnumerable<double> Peaks() =>
        Enumerable.Range(0, Places.Length).Where(IsPeak).OrderByDescending(knot => Profits[knot]).Select(knot => Places[knot]);

    private bool IsPeak(int knot) =>
        (knot == 0 || Profits[knot] > Profits[knot - 1]) && (knot == Places.Length - 1 || Profits[knot] >= Profits[knot + 1]);
}
