using System.Text.Json.Nodes;
using Windfall.Cluster.Tests.Rig;
using Windfall.Grains.Runs;
using Windfall.Inputs;
using Windfall.Library;

namespace Windfall.Cluster.Tests;

[Collection(nameof(SteadyCluster))]
public sealed class SameNumbersTests(SharedCluster shared)
{
    [Needs(NeedsAttribute.Redis)]
    public async Task Games_detail_and_errors_at_once_on_two_silos_match_the_embedded_ones()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 2);
        string[] impossible = ["run", .. Reference.Tiny, "--set", "market.reserve_down=5000", "--out", "never"];
        string[] detail = ["run", .. Reference.Tiny, "--detail", "hours"];
        Task<Outcome> failing = cluster.CommandAsync(3, impossible);
        await Task.WhenAll(
            cluster.CommandAsync(0, ["incentives", .. Reference.Tiny, "--out", "incentives"]),
            cluster.CommandAsync(0, ["equilibrium", .. Reference.Tiny, "--out", "equilibrium"]),
            cluster.CommandAsync(0, [.. detail, "--out", "there"]),
            failing);

        Assert.Equal(await Reference.SummaryAsync(["incentives", .. Reference.Tiny]), cluster.Bench.Summary("incentives"));
        Assert.Equal(await Reference.SummaryAsync(["equilibrium", .. Reference.Tiny]), cluster.Bench.Summary("equilibrium"));
        Assert.EndsWith((await cluster.Bench.CommandAsync(3, impossible)).Errors, (await failing).Errors, StringComparison.Ordinal);
        await cluster.Bench.CommandAsync(0, [.. detail, "--out", "here"]);
        await using Simulator library = await Simulator.ConnectAsync(cluster.Connection);
        var result = await library.RunAsync(StudyFile.Load(cluster.Bench.PathOf(Reference.File), [Reference.Tiny[2], Reference.Tiny[4]]));
        Assert.Equal((double)JsonNode.Parse(cluster.Bench.Summary("here"))["points"][1]["system"]["welfare"]["mean"], result.Points[1].System["welfare"].Mean);
        Assert.Equal(Parquet("here"), Parquet("there"));

        byte[] Parquet(string folder) => File.ReadAllBytes(Directory.GetFiles(cluster.Bench.PathOf(folder), "*.parquet").Single());
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task A_linked_day_and_a_mixed_equilibrium_on_two_silos_match_the_embedded_ones()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 2);
        string[] day = ["run", Sample("linked-day")], game = ["equilibrium", Sample("mixed-equilibrium")];
        (string dayRun, string gameRun) = (await cluster.StartRunAsync(day), await cluster.StartRunAsync(game));

        Assert.Equal(await Reference.SummaryAsync(day), await cluster.SummaryAsync(dayRun));
        Assert.Equal(await Reference.SummaryAsync(game), await cluster.SummaryAsync(gameRun));
        Assert.Equal("mixed", (string)JsonNode.Parse(await Reference.SummaryAsync(game))["points"][0]["kind"]);
        foreach (string run in (string[])[dayRun, gameRun])
        {
            Assert.Equal(2, (await (await cluster.ObserverAsync()).Run(run).FindAsync(TimeSpan.Zero, default)).Silos.Count);
        }

        static string Sample(string name) => Path.Combine(Programs.Repository, "tests", "Cluster.Tests", "Samples", $"{name}.yaml");
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task Free_offers_under_mitigation_on_two_silos_match_the_embedded_ones()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 2);
        string[] game = ["incentives", Path.Combine(Programs.Repository, "scenarios", "load-pocket.yaml"), "--set", "simulation.hours=5"];
        Assert.Equal(await Reference.SummaryAsync(game), await cluster.SummaryAsync(await cluster.StartRunAsync(game)));
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task Zones_and_redispatch_on_two_silos_match_the_embedded_ones()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 2);
        string study = Path.Combine(Programs.Repository, "scenarios", "split-zone.yaml");
        string[] game =
            ["incentives", study, "--set", "game={oil: {markup: [-90, 0], redispatch_markup: [0, 20]}}", "--set", "simulation.hours=3"];
        Assert.Equal(await Reference.SummaryAsync(game), await cluster.SummaryAsync(await cluster.StartRunAsync(game)));
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task Intraday_trade_trips_and_reactions_on_two_silos_match_the_embedded_ones()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 2);
        string[] run =
        [
            "run", Path.Combine(Programs.Repository, "scenarios", "reacting-batteries.yaml"),
            "--set", "sweep={strategies.fleet.react: [0, 0.5]}",
            "--set", "intraday.foresight=0.5",
            "--set", "conventional.gas.trip_rate=0.02",
            "--set", "conventional.gas.trip_hours=3",
            "--set", "simulation.scenarios=600",
        ];
        Assert.Equal(await Reference.SummaryAsync(run), await cluster.SummaryAsync(await cluster.StartRunAsync(run)));
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task A_run_can_be_listed_cancelled_and_removed()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 2);
        cluster.Brake.Apply();
        string run = await cluster.DetachAsync(Reference.Short);
        await cluster.WatchAsync(status => status.BatchesDone > 0);

        JsonNode listed = JsonNode.Parse((await cluster.CommandAsync(0, "status", "--json")).Output)["runs"].AsArray()[^1];
        Assert.Equal((run, "running"), ((string)listed["run"], (string)listed["state"]));
        Assert.Contains("cancelled", (await cluster.CommandAsync(0, "cancel", run)).Output, StringComparison.Ordinal);
        await cluster.CommandAsync(130, "fetch", run, "--out", run);
        Assert.Equal(RunState.Cancelled, (await cluster.WatchAsync(_ => true)).State);

        await cluster.CommandAsync(0, "cancel", run, "--delete");
        Assert.Contains("no such run", (await cluster.CommandAsync(2, "status", run)).Errors, StringComparison.Ordinal);
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task One_two_and_three_silos_give_the_embedded_summary()
    {
        LocalCluster cluster = await shared.WithAsync(silos: 3);
        cluster.Brake.Apply();
        Child client = cluster.Windfall([.. Reference.Short, "--out", "on-3"]);
        await cluster.MidwayAsync();
        cluster.Brake.Release();
        await client.ExitAsync(0);
        Assert.Equal(await Reference.SummaryAsync(Reference.Short), cluster.Bench.Summary("on-3"));
        string manifest = File.ReadAllText(cluster.Bench.PathOf("on-3", "manifest.json"));
        Assert.Equal(3, JsonNode.Parse(manifest)["hosts"]["batches_by_silo"].AsObject().Count);
        Assert.All(Directory.GetFiles(cluster.Bench.PathOf("on-3")).Select(File.ReadAllText).Append(cluster.Bench.Transcript),
            text => Assert.DoesNotContain(LocalCluster.Password, text, StringComparison.Ordinal));

        for (int silos = 2; silos >= 1; silos--)
        {
            await shared.WithAsync(silos);
            Assert.Equal(await Reference.SummaryAsync(Reference.Short), await cluster.SummaryAsync(await cluster.StartRunAsync(Reference.Short)));
        }
    }
}
