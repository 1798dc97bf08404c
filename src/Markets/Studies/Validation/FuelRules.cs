namespace Windfall.Markets.Studies.Validation;

/// <summary>The rules between units and the fuels that they burn.</summary>
internal static class FuelRules
{
    public static void Check(MarketCase market, Findings found)
    {
        var rows = market.Fuels.Select((fuel, index) => (KeyPath.Root["fuels"].Row(index, fuel.Id), (string?)fuel.Id));
        CaseRules.CheckUnique(rows, "each fuel is listed once", found);
        var fuels = market.Fuels.DistinctBy(fuel => fuel.Id).ToDictionary(fuel => fuel.Id);
        foreach (var (index, unit) in market.Conventional.Index().TakeWhile(_ => !found.IsFull))
        {
            if (string.IsNullOrWhiteSpace(unit.Fuel))
            {
                continue;
            }

            var path = KeyPath.Root["conventional"].Row(index, unit.Id);
            if (fuels.TryGetValue(unit.Fuel, out var fuel))
            {
                CheckCosts(path, unit, fuel, market.Market.CarbonPrice, found);
                continue;
            }

            string hint = fuels.Count > 0 ? Suggestion.Hint(unit.Fuel, fuels.Keys) : "list it under fuels";
            found.Add(path["fuel"], $"unknown fuel {Suggestion.Quote(unit.Fuel)}; {hint}");
        }
    }

    private static void CheckCosts(KeyPath path, ConventionalUnit unit, Fuel fuel, Hourly carbonPrice, Findings found)
    {
        double CostOf(OfferStep? step, int period) =>
            (step?.Price ?? unit.Price)[period] + (unit.HeatRateOf(step) ?? 0) * fuel.CostAt(period, carbonPrice);

        foreach (var step in unit.Steps.DefaultIfEmpty())
        {
            found.EachHour(path["fuel"], [step?.Price ?? unit.Price, fuel.Price, carbonPrice], period =>
                Math.Abs(CostOf(step, period)) > Limits.Magnitude && Math.Abs(fuel.Price[period]) <= Limits.Magnitude
                    ? $"makes a MWh cost {CostOf(step, period):G6}, but the limit is {Limits.Magnitude:N0}"
                    : (FormattableString?)null);
        }

        foreach (var (index, (before, step)) in unit.Steps.Zip(unit.Steps.Skip(1)).Index())
        {
            found.EachHour(path["steps"].Row(index + 1), [step.Price, before.Price, fuel.Price, carbonPrice], period =>
            {
                double cost = CostOf(step, period);
                double earlier = CostOf(before, period);
                return cost < earlier - 1e-12 * Math.Abs(earlier)
                    ? $"costs {cost:G6} with its fuel, below the {earlier:G6} of the step before: the costs of steps must be rising"
                    : (FormattableString?)null;
            });
        }
    }
}
