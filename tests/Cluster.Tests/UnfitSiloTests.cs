using Windfall.Cluster.Tests.Rig;
using Windfall.Grains.Runs;

namespace Windfall.Cluster.Tests;

[Collection(nameof(SteadyCluster))]
public sealed class UnfitSiloTests(SharedCluster shared)
{
    [Needs(NeedsAttribute.Redis)]
    public async Task A_missing_solver_library_is_named_by_a_silo_at_its_start_and_by_embedded_commands()
    {
        await using LocalCluster cluster = await LocalCluster.StartAsync(0);
        (string silo, string client) = (cluster.Bench.CopyWithout("windfall-silo", "libscip"), cluster.Bench.CopyWithout("windfall", "google-ortools-native"));

        Child refused = await cluster.Bench.Start(silo, ["--cluster", cluster.Connection]).ExitAsync(4);

        Assert.Matches("library libscip.* Install", refused.Errors);
        Assert.Matches("library google-ortools-native.* Install", (await cluster.Bench.Start(client, ["run", .. Reference.Tiny]).ExitAsync(4)).Errors);
        Assert.Matches("library google-ortools-native.* Install", (await cluster.Bench.Start(client, ["clear", .. Reference.Tiny]).ExitAsync(4)).Errors);
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task Batches_are_steered_away_from_a_silo_that_fails_them()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 1);
        await cluster.AddGuestSiloAsync(new() { FindActors = (_, _) => (_, _, _) => throw new InvalidOperationException("a broken silo") });

        RunStatus done = await RunBesideGuestAsync(cluster);

        Assert.Equal([cluster.Silos[0].Address], done.Silos.Keys);
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task Silos_of_two_releases_never_share_a_run()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 1);
        await cluster.AddGuestSiloAsync(new() { ReleaseStamp = "another" });

        RunStatus done = await RunBesideGuestAsync(cluster);

        Assert.Equal([done.Coordinator], done.Silos.Keys);
    }

    /// <summary>Runs the short study until the guest has had a part in it, which takes more than once only if it is slow to answer.</summary>
    private static async Task<RunStatus> RunBesideGuestAsync(LocalCluster cluster)
    {
        RunStatus done = null;
        await Wait.UntilAsync(
            async () =>
            {
                Library.RunHandle run = (await cluster.ObserverAsync()).Run(await cluster.StartRunAsync(Reference.Short));
                done = await run.FollowAsync(_ => { }, default);
                Assert.Equal(await Reference.SummaryAsync(Reference.Short), await run.SummaryAsync());
                return done.Retries > 0 || done.Silos.Count > 1;
            },
            () => cluster.Bench.Transcript);
        return done;
    }
}
