namespace Windfall.Markets.Experiments.Tallies;

/// <summary>What is known so far of one trial.</summary>
internal sealed class TrialTally
{
    public TrialSummary? Summary { get; set; }

    /// <summary>Sums over scenarios, by series and then period.</summary>
    public double[][]? Hourly { get; set; }

    public double[]? Ledger { get; set; }

    public double[]? Network { get; set; }

    public MeritOrder? MeritOrder { get; set; }

    /// <summary>Summed over scenarios: the money by which the clearings may miss their optimum.</summary>
    public double Gap { get; set; }
}

/// <summary>An experiment's results so far. A checkpoint holds them as a <see cref="SavedTally"/>.</summary>
internal sealed class ExperimentTally
{
    public int Merged { get; set; }

    public List<TrialTally> Trials { get; set; } = [];

    /// <summary>For a game.</summary>
    public TableTally? Tables { get; set; }

    public List<string> Warnings { get; set; } = [];

    /// <summary>The current range's totals under the first trial, while other trials have yet to be paired with them.</summary>
    public double[][]? FirstTotals { get; set; }

    /// <summary>The totals of a trial whose later periods are still to come.</summary>
    public double[][]? PartialTotals { get; set; }

    /// <summary>The running estimate for the first trial.</summary>
    public Estimate? Welfare => Trials.FirstOrDefault()?.Summary?.Metrics[0].Moments.ToEstimate();

    public void Merge(BatchPlan plan, BatchResult result)
    {
        if (result.Index != Merged)
        {
            throw new InvalidOperationException($"Batch {result.Index} was merged where batch {Merged} was due.");
        }

        var batch = plan[result.Index];
        if (Merged == 0)
        {
            Trials = [.. plan.Trials.Select(_ => new TrialTally())];
        }

        foreach (var (offset, output) in result.Trials.Index())
        {
            Merge(plan, batch, batch.FirstTrial + offset, output);
            Warnings = [.. Warnings.Union(output.Warnings)];
        }

        foreach (var (piece, found) in (batch.Pieces ?? []).Zip(result.Pieces ?? []))
        {
            (Tables ??= new()).Merge(plan.Experiment.Tables![piece.Table], piece, found);
        }

        if (++Merged == plan.Count)
        {
            FirstTotals = null;
        }
    }

    private static double[] Add(double[] a, double[] b, int count) => a.Length == 1 && b.Length == 1
        ? [a[0] + b[0]]
        : [.. Enumerable.Range(0, count).Select(scenario => a[a.Length == 1 ? 0 : scenario] + b[b.Length == 1 ? 0 : scenario])];

    private static ScenarioTotals Unpack(PreparedCase prepared, double[][] rows, int count) =>
        new(prepared, Array.ConvertAll(rows, row => row.Length == 1 ? row[0] : new Column([.. row, .. new double[ColumnPool.Padded(count) - count]])), count);

    private void Merge(BatchPlan plan, Batch batch, int index, TrialOutput output)
    {
        var (tally, prepared) = (Trials[index], plan.Trials[index].Case);
        tally.Gap += output.Gap;
        tally.MeritOrder ??= output.MeritOrder;
        if (output.Network is { } network)
        {
            tally.Network = tally.Network is null ? network : Add(tally.Network, network, network.Length);
        }

        if (output is { Hourly: { } hourly, Ledger: { } ledger })
        {
            tally.Ledger = tally.Ledger is null ? ledger : Add(tally.Ledger, ledger, ledger.Length);
            tally.Hourly ??= Array.ConvertAll(hourly, _ => new double[prepared.Periods]);
            int firstPeriod = batch.PeriodsOf(prepared).First;
            foreach (var (sums, added) in tally.Hourly.Zip(hourly))
            {
                for (int period = 0; period < added.Length; period++)
                {
                    sums[firstPeriod + period] += added[period];
                }
            }
        }

        if ((output.Totals is { } totals ? Complete(plan, batch, index, totals) : output.Summary) is { } summary)
        {
            tally.Summary = tally.Summary?.Merge(summary) ?? summary;
        }
    }

    /// <summary>Adds some periods' totals, and summarises the range once its last period is in.</summary>
    private TrialSummary? Complete(BatchPlan plan, Batch batch, int index, double[][] totals)
    {
        var (prepared, firstCase) = (plan.Trials[index].Case, plan.Trials[0].Case);
        int count = batch.ScenariosOf(prepared).Count, firstCount = batch.ScenariosOf(firstCase).Count;
        PartialTotals = PartialTotals is null ? totals : [.. PartialTotals.Zip(totals, (earlier, later) => Add(earlier, later, count))];
        if (batch.PeriodsOf(prepared).End < prepared.Periods)
        {
            return null;
        }

        (totals, PartialTotals) = (PartialTotals, null);
        FirstTotals = index == 0 && plan.Trials.Count > 1 ? totals : FirstTotals;
        var first = index > 0 && firstCount > 0 ? Unpack(firstCase, FirstTotals!, firstCount) : null;
        return TrialSummary.Of(Unpack(prepared, totals, count), first, batch.Scenarios.First - batch.FirstScenario);
    }
}
