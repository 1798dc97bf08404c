using Windfall.Markets.Designs;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Markets.Execution;

/// <summary>Finds what could mislead in a comparison of a sweep's points.</summary>
internal static class SweepWarnings
{
    public static IEnumerable<string> Of(PreparedStudy study) => [.. OfUnreadKeys(study), .. OfDefaultRule(study)];

    public static IEnumerable<string> OfUnreadKeys(PreparedStudy study) =>
        from path in study.Study.Points[0].Set.Keys
        where !study.Cases.Any(prepared => Reads(prepared, path))
        select $"The sweep varies {path}, which no point's design or settlement rule reads, so its values all give the same results.";

    /// <summary>Activation premiums are rent under one setting and cost under the other.</summary>
    public static IEnumerable<string> OfActivationCost(PreparedStudy study, IReadOnlyList<RunPoint> points)
    {
        double Welfare(int point, bool otherwise) => Math.Round(
            points[point].System["welfare"].Mean + (!otherwise ? 0
                : (study.Cases[point].Source.Settlement.ActivationCost == ActivationCost.Curve ? -1 : 1) * points[point].System["activation_premium"].Mean), 5);
        int Best(bool otherwise) => Enumerable.Range(0, points.Count).MaxBy(point => Welfare(point, otherwise));

        var settings = study.Cases.Select(prepared => prepared.Source.Settlement.ActivationCost).Distinct().ToList();
        if (settings is [var setting] && Best(otherwise: true) is int rival && Welfare(rival, otherwise: true) > Welfare(Best(otherwise: false), otherwise: true))
        {
            string other = setting == ActivationCost.Curve ? "offers, which counts activation premiums as costs" : "curve, which counts activation premiums as rent";
            yield return $"With settlement.activation_cost: {other}, welfare would be highest at {study.Cases[rival].Label} in place of {study.Cases[Best(otherwise: false)].Label}.";
        }
    }

    private static IEnumerable<string> OfDefaultRule(PreparedStudy study)
    {
        if (study.Cases.FirstOrDefault(prepared => prepared is { Rule: SettlementRule.Activation, Source.Settlement.Rule: null }
            && !PreparedStudy.WantsReserve(prepared.Source, prepared.Design)) is { } alone)
        {
            yield return $"Some points buy reserve, so all are settled by activation. On its own, {alone.Label} would be settled by the linear rule and give other figures. "
                + "Set settlement.rule to choose.";
        }
    }

    private static bool Reads(PreparedCase prepared, string path) => path.Split('.') switch
    {
        ["market", "budget"] when prepared.Weather.Distribution == Distribution.Budget => true,
        ["market", var key, ..] => prepared.Design.OwnKeys?.Contains(key) != false || !BuiltInDesigns.All.Any(design => design.OwnKeys!.Contains(key)),
        ["settlement", "slope" or "jump"] => prepared.Rule == SettlementRule.Linear,
        ["settlement", "free_bids" or "activation_cost"] => prepared.Rule == SettlementRule.Activation,
        _ => true,
    };
}
