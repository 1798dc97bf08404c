namespace Windfall.Markets.Experiments.Batches;

/// <summary>
/// The lower level of a tree of merges. A batch of more scenarios than fit in memory is simulated part by part, and the
/// worker merges the parts itself, so the run's leader gets one result for them all.
/// </summary>
internal static class BatchParts
{
    public static async Task<BatchResult> RunAsync(Batch batch, Func<Batch, Task<BatchResult>> simulate)
    {
        if (batch is not { PartSize: > 0 and int size, Output: BatchOutput.Summaries })
        {
            return await simulate(batch);
        }

        BatchResult? merged = null;
        foreach (var scenarios in batch.Scenarios.Split(size))
        {
            var part = await simulate(batch with { Scenarios = scenarios, PartSize = null });
            merged = merged is null ? part : merged with { Trials = [.. merged.Trials.Zip(part.Trials, Merge)] };
        }

        return merged!;
    }

    /// <summary>A trial with fewer scenarios than the others has nothing in the later parts.</summary>
    private static TrialOutput Merge(TrialOutput earlier, TrialOutput later) => later.Summary is null ? earlier : earlier with
    {
        Summary = earlier.Summary!.Merge(later.Summary),
        Hourly = [.. earlier.Hourly!.Zip(later.Hourly!, Add)],
        Ledger = Add(earlier.Ledger!, later.Ledger!),
        Network = earlier.Network is { } network ? Add(network, later.Network!) : null,
        Gap = earlier.Gap + later.Gap,
        Warnings = [.. earlier.Warnings.Union(later.Warnings)],
    };

    private static double[] Add(double[] a, double[] b) => [.. a.Zip(b, (first, second) => first + second)];
}
