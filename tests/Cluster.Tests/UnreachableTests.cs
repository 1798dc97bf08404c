using System.Diagnostics;
using Windfall.Cluster.Tests.Rig;

namespace Windfall.Cluster.Tests;

/// <summary>The promised time includes the client's own start, so no other test runs beside these.</summary>
[CollectionDefinition(nameof(UnreachableTests), DisableParallelization = true), Collection(nameof(UnreachableTests))]
public sealed class UnreachableTests
{
    [Needs(NeedsAttribute.Redis)]
    public async Task A_cluster_that_cannot_be_reached_gives_exit_code_4_within_15_seconds()
    {
        await using LocalCluster cluster = await LocalCluster.StartAsync(1);
        cluster.Silos[0].Process.Kill();
        await AssertUnreachableAsync(() => cluster.Windfall(Reference.Short), "no silo does");
        await AssertUnreachableAsync(() => cluster.Bench.Windfall("status", "--cluster", $"{cluster.Connection}-wrong"), "refused the login");

        cluster.Redis.Kill();
        await AssertUnreachableAsync(() => cluster.Windfall(Reference.Short), "does not answer");
        Assert.False(Directory.Exists(cluster.Bench.PathOf("results", "study")));
    }

    private static async Task AssertUnreachableAsync(Func<Child> start, string cause)
    {
        var clock = Stopwatch.StartNew();
        Child client = await start().ExitAsync(4);
        Assert.InRange(clock.Elapsed, TimeSpan.Zero, TimeSpan.FromSeconds(15));
        Assert.Contains(cause, client.Errors, StringComparison.Ordinal);
        Assert.DoesNotContain(LocalCluster.Password, client.ToString(), StringComparison.Ordinal);
    }
}
