namespace Windfall.Markets.Designs.TwoStage;

/// <summary>
/// On one node a redispatch is a merit order. Each of its steps costs its height times the expected excess: the shortage that is left
/// on a step above the pivot, or the surplus on one below. An excess bends in about one direction only, so a few cuts find it.
/// </summary>
internal sealed class CutsByPrice : ExpectationByCuts
{
    /// <summary>A clearing takes about five.</summary>
    private const int CutsPerStep = 16;

    private readonly Variable[] _excess;
    private readonly double[][] _surplus;

    public CutsByPrice(PeriodModel period, WeighedOutcomes outcomes)
        : base(period, outcomes)
    {
        _excess = [.. Response.Steps.Skip(1).Select(_ => period.Program.AddVariable())];
        _surplus = Array.ConvertAll(Response.Steps, _ => new double[Weights.Length]);
    }

    protected override Linear BeyondPivot => Linear.Sum(_excess.Select((excess, step) => (Response.Steps[step + 1] - Response.Steps[step]) * excess));

    protected override int MostCuts => CutsPerStep * _excess.Length;

    protected override void CutOff(LpSolution point)
    {
        Response.MeasureSurplus(point, _surplus);
        if (_surplus[^1].Min() < -Tolerance)
        {
            throw new ClearingException("an outcome is short even with all load shed");
        }

        for (int step = 0; step < _excess.Length; step++)
        {
            var (surplus, sign, excess) = (_surplus[step], Response.Steps[step] < Response.Pivot ? 1 : -1, 0.0);
            for (int outcome = 0; outcome < surplus.Length; outcome++)
            {
                excess += Weights[outcome] * double.MaxNative(sign * surplus[outcome], 0);
            }

            if (excess > point[_excess[step]] + Tolerance + 1e-13 * excess)
            {
                Cut(step, sign);
            }
        }
    }

    /// <summary>The excess is at least that of the outcomes which have one now.</summary>
    private void Cut(int step, int sign)
    {
        double[] weights = new double[Weights.Length], shift = [-sign];
        List<(int, double[])> shifts = new(weights.Length);
        for (int outcome = 0; outcome < weights.Length; outcome++)
        {
            if (sign * _surplus[step][outcome] > 0)
            {
                weights[outcome] = sign * Weights[outcome];
                shifts.Add((outcome, shift));
            }
        }

        Response.AddSurplus(Response.Steps[step], weights, Slopes);
        AddCut(_excess[step], [.. shifts]);
    }
}
