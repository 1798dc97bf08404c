using Windfall.Cluster.Tests.Rig;
using Windfall.Grains.Runs;

namespace Windfall.Cluster.Tests;

[Collection(nameof(InterruptedCluster))]
public sealed class RestartTests(SharedCluster shared)
{
    [Needs(NeedsAttribute.Redis)]
    public async Task A_silo_that_joins_midway_gets_work_and_takes_over_from_one_that_stops()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 1);
        cluster.Brake.Apply();
        string run = await cluster.DetachAsync(Reference.Short);
        SiloProcess newcomer = await cluster.AddSiloAsync();
        RunStatus before = await cluster.MidwayAsync();

        cluster.Leader(before).Process.Terminate();
        await cluster.Leader(before).Process.ExitAsync(0);
        cluster.Brake.Release();
        RunStatus after = await cluster.WatchAsync(status => status.State != RunState.Running);

        Assert.Equal(newcomer.Address, after.Coordinator);
        Assert.InRange(after.Silos[newcomer.Address], 1, after.Batches - before.BatchesDone);
        Assert.Equal(await Reference.SummaryAsync(Reference.Short), await cluster.SummaryAsync(run));
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task A_run_and_its_result_survive_a_restart_of_redis()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 2);
        cluster.Brake.Apply();
        string run = await cluster.StartRunAsync(Reference.Short);
        await cluster.MidwayAsync();

        cluster.Redis.Kill();
        cluster.Brake.Apply();
        await Task.Delay(TimeSpan.FromSeconds(3));
        await cluster.StartRedisAsync();
        cluster.Brake.Release();
        await cluster.WatchAsync(status => status.State != RunState.Running);
        cluster.Redis.Kill();
        await cluster.StartRedisAsync();

        Assert.Equal(await Reference.SummaryAsync(Reference.Short), await cluster.FetchAsync(run));
        Assert.DoesNotContain(LocalCluster.Password, cluster.Bench.Transcript, StringComparison.Ordinal);
    }
}
