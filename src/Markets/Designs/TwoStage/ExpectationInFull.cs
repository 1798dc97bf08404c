namespace Windfall.Markets.Designs.TwoStage;

/// <summary>A redispatch block for each outcome.</summary>
internal sealed class ExpectationInFull(PeriodModel period, WeighedOutcomes outcomes) : IExpectedBalancing
{
    private readonly (Recourse Recourse, double Probability)[] _outcomes = [.. outcomes.All.Select(outcome => (new Recourse(period, outcome.Values), outcome.Probability))];

    public void Load() => Array.ForEach(_outcomes, outcome => period.Welfare.Add(outcome.Recourse.Gain, outcome.Probability));

    public double Cost(LpSolution optimum) => _outcomes.Sum(outcome => outcome.Probability * (outcome.Recourse.FixedCost - optimum[outcome.Recourse.Gain]));

    public double[][] Prices(LpSolution optimum) => Array.ConvertAll(_outcomes, outcome => outcome.Recourse.Prices(optimum, outcome.Probability));
}
