using static System.FormattableString;

namespace Windfall.Markets.Formulations;

/// <summary>Finds out why a period cannot be cleared.</summary>
internal static class Infeasibility
{
    /// <summary>MW from which a violation is more than a solver's tolerance.</summary>
    public const double Visible = 1e-7;

    public const string ShortfallAdvice = "offer more reserve, or allow a shortfall with market.reserve_shortfall_price";

    /// <summary>Demand may always go unserved, so only must-run output can make energy infeasible.</summary>
    /// <returns>Null if energy can be cleared.</returns>
    public static string? OfEnergy(MarketHour market)
    {
        double mustRun = market.Bids.Where(bid => bid.Sells).Sum(bid => bid.LeastEnergy);
        double demand = market.Bids.Where(bid => !bid.Sells).Sum(bid => bid.Quantity);
        if (mustRun > demand + Schedule.Noise)
        {
            return $"must-run output of {Megawatts(mustRun)} exceeds all demand, {Megawatts(demand)}, by {Megawatts(mustRun - demand)}";
        }

        using var program = new LinearProgram();
        var model = new PeriodModel(program, new LinearExpression(), market, ReserveHolders.Nobody);
        Variable[] stranded = [.. market.Grid.Buses.Select(_ => program.AddVariable())];
        foreach (var (row, surplus) in model.Balance.Rows.Zip(stranded))
        {
            row.Add(surplus, -1);
        }

        var least = program.Minimize(Linear.Sum(stranded));
        var buses = market.Grid.Buses.Where((_, bus) => least[stranded[bus]] > Visible).ToList();
        return buses.Count == 0
            ? null
            : $"the lines cannot carry {Megawatts(least.Objective)} of must-run output to any demand, from bus {string.Join(", ", buses)}";
    }

    /// <param name="need">What asks for the reserve, as the end of a sentence.</param>
    public static string OfReserve(ReserveProduct product, double missing, string need) =>
        $"{(product == ReserveProduct.ReserveUp ? "up" : "down")} reserve is {Megawatts(missing)} short of {need}";

    public static string Requirement(ReserveProduct product, double required) =>
        $"the {Megawatts(required)} that market.{(product == ReserveProduct.ReserveUp ? "reserve_up" : "reserve_down")} requires";

    public static string Megawatts(double value) => Invariant($"{value:0.#########} MW");
}
