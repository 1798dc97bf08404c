namespace Windfall.Markets.Experiments.Tallies;

/// <summary>One trial's values in a range of scenarios, by metric.</summary>
internal sealed record ScenarioTotals(PreparedCase Case, Column[] Metrics, int Count);

/// <summary>All that is kept of a trial's scenarios.</summary>
/// <param name="Metrics">By metric. The first is welfare.</param>
/// <param name="Differences">From the experiment's first trial, in the scenarios and for the participants that both have.</param>
/// <param name="Milestones">Welfare over the first so many scenarios, for ever larger numbers.</param>
internal sealed record TrialSummary(Summary[] Metrics, Moments[] Differences, Moments[] Milestones)
{
    private const double MilestoneGrowth = 1.3;

    /// <param name="before">How many of the experiment's scenarios come before these.</param>
    public static TrialSummary Of(ScenarioTotals totals, ScenarioTotals? first, int before)
    {
        var differences = new Moments[totals.Metrics.Length];
        if (first is not null && first != totals && Math.Min(first.Count, totals.Count) is > 0 and int shared)
        {
            var pool = new ColumnPool();
            for (int metric = 0; metric < differences.Length; metric++)
            {
                pool.Reset(shared);
                if (first.Case.Metrics.Matching(totals.Case.Metrics, metric) is int match)
                {
                    differences[metric] = Moments.Of(pool.Subtract(totals.Metrics[metric], first.Metrics[match]), shared);
                }
            }
        }

        return new([.. totals.Metrics.Select(column => Summary.Of(column, totals.Count))], differences, [.. MilestonesIn(new(before, totals.Count))
            .Select(count => Moments.Of(totals.Metrics[0], count - before))]);
    }

    public TrialSummary Merge(TrialSummary later) => new(
        [.. Metrics.Zip(later.Metrics, (mine, theirs) => mine.Merge(theirs))],
        [.. Differences.Zip(later.Differences, (mine, theirs) => mine.Merge(theirs))],
        [.. Milestones, .. later.Milestones.Select(Metrics[0].Moments.Merge)]);

    private static IEnumerable<int> MilestonesIn(Interval scenarios)
    {
        for (double count = 10; count <= scenarios.End; count = Math.Round(count * MilestoneGrowth))
        {
            if (count > scenarios.First)
            {
                yield return (int)count;
            }
        }
    }
}
