namespace Windfall.Markets.Designs.Pricing;

/// <summary>
/// Picks among valid energy prices: the lowest in sum, and of those the least sum of squares, so that equal periods get equal prices.
/// </summary>
internal static class EvenPrices
{
    /// <param name="optimum">Of the model's welfare, within its bounds as they are now.</param>
    /// <returns>By period, then bus. Null if rounding leaves no valid prices.</returns>
    public static double[][]? Of(MarketModel model, LpSolution optimum)
    {
        using var valid = new OptimalDuals(model.Program, model.Welfare, optimum, PriceTraders.Nudge);
        var program = valid.Program;
        List<Variable> prices = [];
        var height = new LinearExpression();
        foreach (var period in model.Periods)
        {
            // Where nothing holds a price up it has no lowest value, and stops at the cheapest offer.
            double floor = PriceTraders.Floor(period.Market.Bids);
            foreach (var balance in period.Balance.Rows)
            {
                var price = program.AddFreeVariable();
                var above = program.AddVariable();
                var below = program.AddVariable();
                program.AddEqual(price + valid[balance], 0);
                program.AddEqual(price - above + below, floor);
                height.Add(above).Add(below);
                prices.Add(price);
            }
        }

        if (program.TryMinimize(height) is not { } lowest)
        {
            return null;
        }

        program.KeepOptimal(height, lowest);
        double[] even = new LeastSquaresPoint(program, [.. prices]).Find(lowest);
        return [.. even.Select(Schedule.Tidy).Chunk(model.Periods[0].Balance.Rows.Count)];
    }
}
