namespace Windfall.Markets.Designs.LightRobust;

/// <summary>
/// The light robust steps where there are on/off choices. Each step may choose anew, so it holds the last one's result by a row
/// rather than by its duals. The choices of the final step stay fixed.
/// </summary>
internal sealed class LightRobustChoices(MarketModel model, Choices choices, Exposure[] exposures, Linear exposure, Linear goal, Row welfareBound)
{
    private readonly Row _held = model.Program.AddRow(exposure);

    /// <returns>Null if the market is infeasible.</returns>
    public (Conservativeness Rho, LpSolution Nominal, LpSolution Safest, LpSolution Chosen)? Run()
    {
        if (choices.TryMaximize(model.Welfare) is not { } nominal)
        {
            return null;
        }

        var safest = nominal[exposure] > Schedule.Noise ? Assured() ?? MostWelfareAtLeast(exposure) ?? nominal : nominal;

        // Within the gap, the search with more to keep to may do better.
        nominal = safest.Objective > nominal.Objective ? safest : nominal;
        var rho = Conservativeness.Between(model.Horizon.Periods[0], nominal.Objective, safest.Objective);
        var chosen = safest;
        if (goal != exposure || rho.Budget < rho.Span)
        {
            using var scope = model.Program.Temporarily();
            choices.Adopt(nominal);
            welfareBound.AtLeast(nominal.Objective - rho.Budget - Slack(nominal.Objective));
            chosen = MostWelfareAtLeast(goal) ?? nominal;
        }

        choices.Adopt(chosen);
        return (rho, nominal, safest, chosen);
    }

    private static double Slack(double bound) => 1e-7 + Conservativeness.Rounding * Math.Abs(bound);

    private LpSolution? Assured()
    {
        using var scope = model.Program.Temporarily();
        Array.ForEach(exposures, period => period.Forbid());
        return choices.TryMaximize(model.Welfare);
    }

    /// <summary>The most welfare among the schedules with the least of something.</summary>
    private LpSolution? MostWelfareAtLeast(Linear first)
    {
        using var scope = model.Program.Temporarily();
        if (choices.TryMinimize(first) is not { } least)
        {
            return null;
        }

        _held.SetTerms(first);
        _held.AtMost(least.Objective + Slack(least.Objective));
        return choices.TryMaximize(model.Welfare) ?? new(least[model.Welfare], [.. least.Values], [.. least.Duals]);
    }
}
