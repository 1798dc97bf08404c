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
        string done = await cluster.StartRunAsync(["run", .. Reference.Tiny]);
        await silo.Process.SaysAsync($"Run {done} has been removed");
        Assert.Empty(await cluster.KeysOfAsync(done));

        cluster.Brake.Apply();
        (string older, string cancelled) = (await cluster.StartRunAsync(Reference.Short), await cluster.StartRunAsync(Reference.Short));
        await (await cluster.ObserverAsync()).Run(cancelled).CancelAsync(default);
        await silo.Process.SaysAsync($"Run {cancelled} has been removed");
        Assert.Equal(older, (await cluster.WatchAsync(run => run.State == RunState.Running)).Run);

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
        cluster.Brake.Apply();
        (string doomed, string kept) = (await cluster.StartRunAsync(Reference.Short), await cluster.StartRunAsync(Reference.Short));

        await cluster.TellRedisAsync("CONFIG", "SET", "maxmemory", "1");
        Task<Outcome[]> refusals = Task.WhenAll(cluster.CommandAsync(4, [.. Reference.Short, "--out", "refused"]), cluster.CommandAsync(4, "cancel", kept));
        Child newcomer = cluster.StartSilo().Process;
        await cluster.CommandAsync(0, "cancel", doomed, "--delete");
        string[] refused = [.. (await refusals).Select(refusal => refusal.Errors), (await newcomer.ExitAsync(4)).Errors];
        Outcome waiting = await cluster.CommandAsync(4, "fetch", kept, "--out", kept);

        Assert.All([.. refused, waiting.Errors], errors => Assert.Contains("Redis is full", errors, StringComparison.Ordinal));
        Assert.Equal("Redis is full", await (await http.GetAsync($"http://127.0.0.1:{health}/health/ready")).Content.ReadAsStringAsync());
        Assert.Empty(await cluster.KeysOfAsync(doomed));

        await cluster.TellRedisAsync("CONFIG", "SET", "maxmemory", "0");
        RunStatus saved = await cluster.WatchAsync(run => run.State == RunState.Cancelled);
        Assert.Equal((kept, null), (saved.Run, saved.Obstacle));
    }
}
