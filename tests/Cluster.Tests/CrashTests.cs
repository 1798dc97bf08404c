using System.Diagnostics;
using System.Text.RegularExpressions;
using Windfall.Cluster.Tests.Rig;
using Windfall.Grains.Runs;

namespace Windfall.Cluster.Tests;

public sealed class CrashTests
{
    private static readonly TimeSpan PromisedRecovery = TimeSpan.FromSeconds(30);

    [Needs(NeedsAttribute.Redis)]
    public async Task An_attached_run_survives_the_loss_of_a_working_silo()
    {
        await using LocalCluster cluster = await LocalCluster.StartAsync(2);
        Task attached = cluster.CommandAsync(0, [.. Reference.Long, "--out", "result"]);
        RunStatus before = await cluster.MidwayAsync();

        cluster.Silos.Single(silo => silo != cluster.Leader(before)).Process.Kill();
        var outage = Stopwatch.StartNew();

        // If the dead silo held the study grain's directory entry, Orleans starts that grain anew and it recovers from its checkpoint.
        RunStatus stalled = await cluster.WatchAsync(run => run.Retries > 0 || run.Recoveries > 0);
        await cluster.WatchAsync(run => run.BatchesDone > stalled.BatchesDone || run.State == RunState.Done);

        Assert.InRange(outage.Elapsed, TimeSpan.Zero, PromisedRecovery);
        await attached;
        Assert.Equal(await Reference.SummaryAsync(Reference.Long), cluster.Bench.Summary("result"));
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task A_run_outlives_its_client_and_then_the_study_grains_silo_with_nobody_watching()
    {
        await using LocalCluster cluster = await LocalCluster.StartAsync(2);
        Child client = cluster.Windfall(Reference.Long);
        RunStatus before = await cluster.MidwayAsync();
        SiloProcess survivor = cluster.Silos.Single(silo => silo != cluster.Leader(before));

        client.Kill();
        cluster.Leader(before).Process.Kill();
        var outage = Stopwatch.StartNew();
        await survivor.Process.SaysAsync($"Run {before.Run} (Run) is under way");
        await cluster.WatchAsync(run => run.Silos.Count > 0);

        Assert.InRange(outage.Elapsed, TimeSpan.Zero, PromisedRecovery);
        Assert.Equal(await Reference.SummaryAsync(Reference.Long), await cluster.FetchAsync(Regex.Match(client.Errors, "Run ([0-9a-f]+) ").Groups[1].Value));
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task An_attached_run_survives_the_loss_of_its_only_silo()
    {
        await using LocalCluster cluster = await LocalCluster.StartAsync(1);
        Task attached = cluster.CommandAsync(0, [.. Reference.Long, "--out", "result"]);
        RunStatus before = await cluster.MidwayAsync();

        cluster.Leader(before).Process.Kill();
        var outage = Stopwatch.StartNew();
        SiloProcess successor = await cluster.AddSiloAsync();
        await successor.Process.SaysAsync("is under way");

        Assert.InRange(outage.Elapsed, TimeSpan.Zero, PromisedRecovery);
        await attached;
        Assert.Equal(await Reference.SummaryAsync(Reference.Long), cluster.Bench.Summary("result"));
    }
}
