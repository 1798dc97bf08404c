using Windfall.Cluster.Tests.Rig;
using Windfall.Grains.Runs;

namespace Windfall.Cluster.Tests;

public sealed class RedisTroubleTests
{
    [Needs(NeedsAttribute.Redis)]
    public async Task Runs_expire_after_the_retention_time_and_a_silo_that_redis_forgets_exits()
    {
        await using LocalCluster cluster = await LocalCluster.StartAsync(0);
        SiloProcess silo = await cluster.AddSiloAsync(["--retention", "1s"]);
        string endless = await cluster.StartRunAsync(Reference.Endless);
        string brief = await cluster.StartRunAsync(["run", .. Reference.Tiny]);

        await silo.Process.SaysAsync($"Run {brief} has been removed");
        Assert.Empty(await cluster.KeysOfAsync(brief));
        Assert.Equal(endless, (await cluster.WatchAsync(run => run.State == RunState.Running)).Run);

        await cluster.TellRedisAsync("FLUSHALL");
        Assert.Contains("Redis has lost the cluster's data", (await silo.Process.ExitAsync(4)).Errors, StringComparison.Ordinal);
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task A_full_redis_is_named_and_still_lets_users_delete_runs()
    {
        await using LocalCluster cluster = await LocalCluster.StartAsync(0);
        int health = Bench.FreePort();
        await cluster.AddSiloAsync(["--health-port", $"{health}"]);
        using HttpClient http = new(new HttpClientHandler { UseProxy = false });
        (string doomed, string kept) = (await cluster.StartRunAsync(Reference.Endless), await cluster.StartRunAsync(Reference.Endless));

        await cluster.TellRedisAsync("CONFIG", "SET", "maxmemory", "1");
        Child[] refused = [cluster.Windfall(Reference.Short), cluster.Windfall("cancel", kept), cluster.StartSilo().Process];
        await cluster.Windfall("cancel", doomed, "--delete").ExitAsync(0);
        await Task.WhenAll(refused.Select(child => child.ExitAsync(4)));
        Child waiting = await cluster.Windfall("fetch", kept).ExitAsync(4);

        Assert.All([.. refused, waiting], child => Assert.Contains("Redis is full", child.Errors, StringComparison.Ordinal));
        Assert.Equal("Redis is full", await (await http.GetAsync($"http://127.0.0.1:{health}/health/ready")).Content.ReadAsStringAsync());
        Assert.Empty(await cluster.KeysOfAsync(doomed));

        await cluster.TellRedisAsync("CONFIG", "SET", "maxmemory", "0");
        RunStatus saved = await cluster.WatchAsync(run => run.State == RunState.Cancelled);
        Assert.Equal((kept, null), (saved.Run, saved.Obstacle));
    }
}
