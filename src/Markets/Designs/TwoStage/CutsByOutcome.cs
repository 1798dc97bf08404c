namespace Windfall.Markets.Designs.TwoStage;

/// <summary>On a network each outcome is redispatched by itself, and the nodal prices of a group of them give a cut.</summary>
internal sealed class CutsByOutcome : ExpectationByCuts, IDisposable
{
    /// <summary>More groups take fewer solves, but more cuts.</summary>
    private const int MostGroups = 25;

    /// <summary>A congested hour takes about 20.</summary>
    private const int CutsPerGroup = 40;

    private readonly IReadOnlyList<Outcome> _outcomes;
    private readonly double _scale;
    private readonly OutcomeRedispatch _redispatch;
    private readonly (Variable Loss, int[] Outcomes)[] _groups;

    public CutsByOutcome(PeriodModel period, WeighedOutcomes outcomes)
        : base(period, outcomes)
    {
        (_outcomes, _redispatch) = (outcomes.All, new(period));

        // Outcomes with about as much wind bend at about the same schedules.
        _groups = [.. Enumerable.Range(0, _outcomes.Count).OrderBy(outcome => period.Offers.Farms.Sum(farm => _outcomes[outcome].Values[farm.Index]))
            .Chunk((_outcomes.Count + MostGroups - 1) / MostGroups).Select(group => (period.Program.AddVariable(), group))];

        // A group's loss is a mean, not a sum, so that more outcomes add no rounding to its rows.
        _scale = Weights.Sum() / _groups.Length;
    }

    protected override Linear BeyondPivot => _scale * Linear.Sum(_groups.Select(group => group.Loss));

    protected override int MostCuts => CutsPerGroup * MostGroups;

    public void Dispose() => _redispatch.Dispose();

    protected override void CutOff(LpSolution point)
    {
        _redispatch.Load(point);
        foreach (var (loss, outcomes) in _groups)
        {
            var shifts = Array.ConvertAll(outcomes, outcome => (outcome, AddLoss(outcome)));
            double value = 0, size = 0;
            for (int variable = 0; variable < Slopes.Length; variable++)
            {
                double term = Slopes[variable] * point.Values[variable];
                (value, size) = (value + term, size + Math.Abs(term));
            }

            if (value > point[loss] + Tolerance + 1e-14 * size)
            {
                AddCut(loss, shifts);
            }

            Array.Clear(Slopes);
        }
    }

    /// <returns>The shift of its prices from the pivot, as in <see cref="ExpectationByCuts.AddCut"/>.</returns>
    private double[] AddLoss(int outcome)
    {
        double weight = Weights[outcome] / _scale;
        var (prices, rent) = _redispatch.Solve(_outcomes[outcome].Values);
        Response.AddLoss(outcome, weight, prices, Slopes);

        // The lines gain what they earn now, less what the day-ahead flows would.
        Slopes[Response.One.Index] -= weight * rent;
        foreach (var (branch, flow) in Period.Market.Grid.Branches.Zip(Period.Network.Flows))
        {
            Slopes[flow.Index] += weight * Schedule.Tidy(prices[branch.To] - prices[branch.From]);
        }

        return Array.ConvertAll(prices, price => (price - Response.Pivot) / _scale);
    }
}
