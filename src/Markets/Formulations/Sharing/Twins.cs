namespace Windfall.Markets.Formulations.Sharing;

/// <summary>
/// Gives linked participants that differ in nothing but their names the mean of their schedules. The model treats them alike, so that
/// is as feasible and as good as the solution that it comes from.
/// </summary>
internal sealed class Twins(MarketModel model, Links links, LpSolution solution)
{
    private readonly bool[]?[] _on = [.. model.Periods.Select((_, period) => links.On(period, solution))];

    /// <param name="bids">The indices of those that may have twins.</param>
    /// <returns>A solution in which only offers are to be read.</returns>
    public LpSolution Averaged(IEnumerable<int> bids)
    {
        double[] values = [.. solution.Values];
        var candidates = bids.Where(index => model.Periods[0].Offers[index].Bid is { IsLinked: true, Block: null }).Order();
        var alike = EqualityComparer<int>.Create(AreTwins, index => Nameless(model.Periods[0].Offers[index].Bid).GetHashCode());
        foreach (int[] twins in candidates.GroupBy(index => index, alike).Select(group => group.ToArray()))
        {
            if (twins.Length > 1 && model.Periods.All(period => !TradeBothWays(period, twins)))
            {
                Array.ForEach(model.Periods, period => Average(period, twins, values));
            }
        }

        return new(solution.Objective, values, [.. solution.Duals]);
    }

    /// <summary>Without its lists, which are equal only if they are the same. Start costs do not matter once the starts are fixed.</summary>
    private static Bid Nameless(Bid bid) =>
        bid with { Id = "", Steps = null, Unit = bid.Unit is { } unit ? unit with { StartCosts = [] } : null };

    private static Variable?[] VariablesOf(Offer offer) => [offer.Charge, offer.Up, offer.Down, .. offer.Steps];

    private bool AreTwins(int one, int other) => model.Horizon.Before![one] == model.Horizon.Before[other]
        && Array.TrueForAll(_on, on => on?[one] == on?[other])
        && model.Periods.Select(period => (One: period.Offers[one].Bid, Other: period.Offers[other].Bid))
            .All(pair => Nameless(pair.One) == Nameless(pair.Other) && pair.One.Curve().SequenceEqual(pair.Other.Curve()));

    /// <summary>The mean of such stores would charge and discharge at once.</summary>
    private bool TradeBothWays(PeriodModel period, int[] twins) =>
        twins.Any(index => solution[period.Offers[index].Charge] > Schedule.Noise)
        && twins.Any(index => solution[period.Offers[index].Steps[0]] > Schedule.Noise);

    private void Average(PeriodModel period, int[] twins, double[] values)
    {
        var byTwin = Array.ConvertAll(twins, index => VariablesOf(period.Offers[index]));
        for (int place = 0; place < byTwin[0].Length; place++)
        {
            Variable[] same = [.. byTwin.Select(variables => variables[place]).OfType<Variable>()];
            double mean = same.Sum(variable => solution[variable]) / Math.Max(same.Length, 1);
            Array.ForEach(same, variable => values[variable.Index] = mean);
        }
    }
}
