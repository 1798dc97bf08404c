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
        await using LocalCluster cluster = await LocalCluster.StartAsync(1), gone = await LocalCluster.StartAsync(0);
        cluster.Silos[0].Process.Kill();
        gone.Redis.Kill();

        await Task.WhenAll(AssertUnreachableAsync(() => cluster.Windfall(Reference.Short), "no silo does"), AssertQuickerRefusalsAsync());
        Assert.All([cluster, gone], tried => Assert.False(Directory.Exists(tried.Bench.PathOf("results", "study"))));

        async Task AssertQuickerRefusalsAsync()
        {
            await AssertUnreachableAsync(() => gone.Windfall(Reference.Short), "does not answer");
            await AssertUnreachableAsync(() => cluster.Bench.Windfall("status", "--cluster", $"{cluster.Connection}-wrong"), "refused the login");
        }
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
