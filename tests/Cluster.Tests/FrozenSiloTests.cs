using Windfall.Cluster.Tests.Rig;
using Windfall.Grains.Runs;

namespace Windfall.Cluster.Tests;

[Collection(nameof(InterruptedCluster))]
public sealed class FrozenSiloTests(SharedCluster shared)
{
    [Needs(NeedsAttribute.Redis)]
    public async Task New_clients_get_past_a_frozen_leader_and_on_waking_it_exits_without_reviving_a_deleted_run()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 2);
        cluster.Brake.Apply();
        string run = await cluster.StartRunAsync(Reference.Short);
        RunStatus before = await cluster.WatchAsync(status => status.BatchesDone > 0);
        Child leader = cluster.Leader(before).Process;

        // Each client picks its first gateway at random.
        leader.Freeze();
        await Task.WhenAll(cluster.CommandAsync(0, "status"), cluster.CommandAsync(0, "status"), cluster.CommandAsync(0, "cancel", run, "--delete"));
        cluster.Brake.Apply();
        leader.Thaw();

        Assert.Contains("must be started again", (await leader.ExitAsync(4)).Errors, StringComparison.Ordinal);
        Assert.Empty(await cluster.KeysOfAsync(run));
    }

    /// <summary>A woken leader soon exits, so whether it writes first is luck. Here it is left alive to try.</summary>
    [Needs(NeedsAttribute.Redis)]
    public async Task A_leader_whose_run_was_deleted_behind_its_back_stores_nothing_more()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 1);
        cluster.Brake.Apply();
        string run = await cluster.StartRunAsync(Reference.Short);
        await cluster.CheckpointedAsync(run);

        await cluster.TellRedisAsync("DEL", [.. await cluster.KeysOfAsync(run)]);
        cluster.Brake.Apply();
        await cluster.Silos[0].Process.SaysAsync($"Run {run} leaves this silo");

        Assert.Empty(await cluster.KeysOfAsync(run));
        await Wait.UntilAsync(async () => await (await cluster.ObserverAsync()).Run(run).FindAsync(TimeSpan.Zero, default) is null, () => cluster.Bench.Transcript);
    }
}
