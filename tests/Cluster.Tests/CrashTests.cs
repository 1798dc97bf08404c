using System.Diagnostics;
using System.Text.RegularExpressions;
using Windfall.Cluster.Tests.Rig;
using Windfall.Grains.Runs;

namespace Windfall.Cluster.Tests;

[Collection(nameof(CrashingCluster))]
public sealed class CrashTests(SharedCluster shared)
{
    private static readonly TimeSpan PromisedRecovery = TimeSpan.FromSeconds(30);

    [Needs(NeedsAttribute.Redis)]
    public async Task An_attached_run_survives_the_loss_of_a_working_silo()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 2);
        cluster.Brake.Apply();
        Task attached = cluster.CommandAsync(0, [.. Reference.Short, "--out", "lost-worker"]);
        RunStatus before = await cluster.MidwayAsync();

        cluster.Silos.Single(silo => silo != cluster.Leader(before)).Process.Kill();
        cluster.Brake.Release();
        var outage = Stopwatch.StartNew();

        // If the dead silo held the study grain's directory entry, Orleans starts that grain anew and it recovers from its checkpoint.
        RunStatus stalled = await cluster.WatchAsync(run => run.Retries > 0 || run.Recoveries > 0);
        await cluster.WatchAsync(run => run.BatchesDone > stalled.BatchesDone || run.State == RunState.Done);

        Assert.InRange(outage.Elapsed, TimeSpan.Zero, PromisedRecovery);
        await attached;
        Assert.Equal(await Reference.SummaryAsync(Reference.Short), cluster.Bench.Summary("lost-worker"));
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task A_run_outlives_its_client_and_then_the_study_grains_silo_with_nobody_watching()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 2);
        cluster.Brake.Apply();
        Child client = cluster.Windfall(Reference.Short);
        RunStatus before = await cluster.MidwayAsync();
        SiloProcess survivor = cluster.Silos.Single(silo => silo != cluster.Leader(before));
        await cluster.CheckpointedAsync(before.Run);

        client.Kill();
        cluster.Leader(before).Process.Kill();
        cluster.Brake.Release();
        var outage = Stopwatch.StartNew();
        await survivor.Process.SaysAsync($"Run {before.Run} (Run) is under way");
        await cluster.WatchAsync(run => run.Silos.Count > 0);

        Assert.InRange(outage.Elapsed, TimeSpan.Zero, PromisedRecovery);
        Assert.Equal(await Reference.SummaryAsync(Reference.Short), await cluster.FetchAsync(Regex.Match(client.Errors, "Run ([0-9a-f]+) ").Groups[1].Value));
        Assert.InRange((await cluster.WatchAsync(_ => true)).Silos[survivor.Address], 1, before.Batches - 1);
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task An_attached_run_survives_the_loss_of_its_only_silo()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 1);
        cluster.Brake.Apply();
        Task attached = cluster.CommandAsync(0, [.. Reference.Short, "--out", "lost-all"]);
        RunStatus before = await cluster.MidwayAsync();
        await cluster.CheckpointedAsync(before.Run);

        cluster.Leader(before).Process.Kill();
        cluster.Brake.Release();
        var outage = Stopwatch.StartNew();
        SiloProcess successor = await cluster.AddSiloAsync();
        await successor.Process.SaysAsync("is under way");

        Assert.InRange(outage.Elapsed, TimeSpan.Zero, PromisedRecovery);
        await attached;
        Assert.Equal(await Reference.SummaryAsync(Reference.Short), cluster.Bench.Summary("lost-all"));
    }
}
