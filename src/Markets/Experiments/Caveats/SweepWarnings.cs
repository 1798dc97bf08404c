namespace Windfall.Markets.Experiments.Caveats;

/// <summary>A point's mean welfare, and the mean of its activation premiums.</summary>
internal readonly record struct WelfareAndPremium(double Welfare, double Premium);

/// <summary>Finds what could mislead in a comparison of a sweep's points.</summary>
internal static class SweepWarnings
{
    public static IEnumerable<string> Of(PreparedStudy study) => [.. OfUnreadKeys(study), .. OfDefaultRule(study)];

    public static IEnumerable<string> OfUnreadKeys(PreparedStudy study) =>
        from path in study.Study.Points[0].Set.Keys
        where !study.Cases.Any(prepared => Reads(prepared, path))
        select Unread(path);

    public static string Unread(string path) => $"The sweep varies {path}, which no point's design or settlement rule reads, so its values all give the same results.";

    /// <summary>By default activation premiums are rent, though the designs that weigh them take them for costs.</summary>
    public static IEnumerable<string> OfActivationCost(PreparedStudy study, IReadOnlyList<WelfareAndPremium> points)
    {
        if (study.Cases.All(prepared => prepared.Source.Settlement.ActivationCost == ActivationCost.Curve)
            && !CarbonPrices.DifferAmong(study.Study.Points.Select(point => point.Set))
            && BestOtherwise(points, ActivationCost.Curve) is var (best, rival))
        {
            yield return "With settlement.activation_cost: offers, which counts activation premiums as costs, "
                + $"welfare would be highest at {study.Cases[rival].Label} in place of {study.Cases[best].Label}.";
        }
    }

    /// <summary>The point of most welfare, and the one that would take its place under the other setting. Null if none would.</summary>
    public static (int Best, int Rival)? BestOtherwise(IReadOnlyList<WelfareAndPremium> points, ActivationCost setting)
    {
        double Welfare(int point, int premiums) => Math.Round(points[point].Welfare + premiums * points[point].Premium, 5);
        int Best(int premiums) => Enumerable.Range(0, points.Count).MaxBy(point => Welfare(point, premiums));

        int otherwise = setting == ActivationCost.Curve ? -1 : 1;
        return Welfare(Best(otherwise), otherwise) > Welfare(Best(0), otherwise) ? (Best(0), Best(otherwise)) : null;
    }

    private static IEnumerable<string> OfDefaultRule(PreparedStudy study)
    {
        if (study.Cases.FirstOrDefault(prepared => prepared is { Rule: SettlementRule.Activation, Source.Settlement.Rule: null }
            && !prepared.Design.WantsReserve(prepared.Source.Market)) is { } alone)
        {
            yield return $"Some points buy reserve, so all are settled by activation. On its own, {alone.Label} would be settled by the linear rule and give other figures. "
                + "Set settlement.rule to choose.";
        }
    }

    private static bool Reads(PreparedCase prepared, string path) => path.Split('.') switch
    {
        ["market", "budget"] when prepared.Weather.Distribution == Distribution.Budget => true,
        ["market", "carbon_price"] => prepared.Source.Fuels.Any(fuel => fuel.Emissions != 0),
        ["market", "grid"] => prepared.Source is { Lines.Count: > 0, Market.Network: true },
        ["market", "border_share"] => prepared.Source is { Redispatches: true, Market.Grid: MarketGrid.Zonal },
        ["market", "critical_share" or "min_margin"] => prepared.Source is { Redispatches: true, Market.Grid: MarketGrid.FlowBased },
        ["redispatch", "payment"] => prepared.Source is { Redispatches: true, Redispatch.Rule: RedispatchRule.Market },
        ["redispatch", ..] => prepared.Source.Redispatches,
        ["market", var key, ..] => prepared.Design.OwnKeys?.Contains(key) != false || !BuiltInDesigns.All.Any(design => design.OwnKeys!.Contains(key)),
        ["settlement", "signal_sd"] => prepared.RealTime.Reacting.Length > 0,
        ["settlement", "slope" or "jump"] => prepared.Rule == SettlementRule.Linear,
        ["settlement", "free_bids" or "activation_cost"] => prepared.Rule == SettlementRule.Activation,
        _ => true,
    };
}
