using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using StackExchange.Redis;
using Windfall.Cluster.Tests.Rig;
using Windfall.Markets.Results;

namespace Windfall.Cluster.Tests;

/// <summary>A silo of this release on the Redis that the earlier ones left behind.</summary>
public sealed class SavedRedisTests(SavedRedisTests.UpgradedCluster upgraded) : IClassFixture<SavedRedisTests.UpgradedCluster>
{
    private const string Unfinished = "redis-unfinished.json";
    private const string Finished = "redis-finished.json";

    private LocalCluster Cluster => upgraded.Cluster;

    [Needs(NeedsAttribute.Redis)]
    public async Task Unfinished_runs_are_computed_again_to_the_bytes_of_fresh_ones_and_say_so()
    {
        foreach (ReleaseSample sample in ReleaseSample.All)
        {
            string run = IdOf(sample);
            Outcome fetch = await Cluster.CommandAsync(0, "fetch", run, "--out", run);

            Assert.Equal(await Reference.SummaryAsync(sample.Command), Cluster.Bench.Summary(run));
            Assert.Contains("computed again", fetch.Errors, StringComparison.Ordinal);
            Assert.Equal(Numbers.Revision, RevisionIn(run));
        }

        JsonArray listed = JsonNode.Parse((await Cluster.CommandAsync(0, "status", "--json")).Output)["runs"].AsArray();
        Assert.All(ReleaseSample.All, sample => Assert.True((bool)listed.Single(run => (string)run["run"] == IdOf(sample))["recomputed"]));
        Assert.Contains("computed again", (await Cluster.CommandAsync(0, "status", IdOf(ReleaseSample.All[0]))).Output, StringComparison.Ordinal);
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task Finished_runs_are_fetched_unchanged_with_a_warning()
    {
        foreach (ReleaseSample sample in ReleaseSample.All)
        {
            string run = FinishedIdOf(sample);
            Outcome fetch = await Cluster.CommandAsync(0, "fetch", run, "--out", run);

            string saved = Encoding.UTF8.GetString(Convert.FromBase64String((string)Stored(sample, Finished, "summary")));
            Assert.Equal(saved, Cluster.Bench.Summary(run));
            Assert.Equal(sample.Revision, RevisionIn(run));
            Assert.All([fetch.Errors, File.ReadAllText(Cluster.Bench.PathOf(run, "report.html"))], text => Assert.Contains("have since been corrected", text, StringComparison.Ordinal));

            // A figure that a later release adds must not turn up as a row of zeros.
            if (JsonNode.Parse(saved)["points"][0]["system"] is JsonObject figures)
            {
                string[][] rows = [.. File.ReadLines(Cluster.Bench.PathOf(run, "system.csv")).Select(line => line.Split(','))];
                int column = Array.IndexOf(rows[0], "figure");
                Assert.Equal(figures.Select(figure => figure.Key), rows.Skip(1).Select(row => row[column]).Distinct());
            }
        }
    }

    [Needs(NeedsAttribute.Redis)]
    public async Task New_detail_never_lies_beside_an_old_summary()
    {
        ReleaseSample sample = new(1, "run-by-hours");
        Outcome fetch = await Cluster.CommandAsync(0, "fetch", FinishedIdOf(sample), "--out", "detail", "--detail", "scenarios");

        Assert.Contains("computed again", fetch.Errors, StringComparison.Ordinal);
        Assert.Equal(await Reference.SummaryAsync(sample.Command), Cluster.Bench.Summary("detail"));
        Assert.Equal(Numbers.Revision, RevisionIn("detail"));
    }

    private static Dictionary<string, Dictionary<string, string>> Hashes(string dump) => JsonSerializer.Deserialize<Dictionary<string, Dictionary<string, string>>>(dump);

    private static JsonNode Stored(ReleaseSample sample, string file, string part) =>
        JsonNode.Parse(Hashes(sample.Read(file)).Single(hash => hash.Key.Contains($"study-{part}", StringComparison.Ordinal)).Value["data"])["value"];

    private static string IdOf(ReleaseSample sample) => (string)Stored(sample, Unfinished, "status")["run"];

    /// <summary>A sample holds one run at two moments. To share a Redis, the finished one takes another id.</summary>
    private static string FinishedIdOf(ReleaseSample sample) => string.Concat(IdOf(sample).Reverse());

    /// <summary>A Redis has one register of runs, so the first release's takes in the runs of the later ones.</summary>
    private static string JoinedRegister()
    {
        var dumps = ReleaseSample.All.Select(sample => sample.Folder).Distinct()
            .Select(folder => Hashes(File.ReadAllText(Path.Combine(folder, "redis-register.json")))).ToList();
        var registers = dumps.ConvertAll(dump => JsonSerializer.Deserialize<Dictionary<string, string[]>>(dump.Values.Single()["data"]));
        var joined = registers[0].Keys.ToDictionary(list => list, list => registers.SelectMany(register => register[list]));
        dumps[0].Values.Single()["data"] = JsonSerializer.Serialize(joined);
        return JsonSerializer.Serialize(dumps[0]);
    }

    private int RevisionIn(string folder) => (int)JsonNode.Parse(File.ReadAllText(Cluster.Bench.PathOf(folder, "manifest.json")))["versions"]["revision"];

    public sealed class UpgradedCluster : IAsyncLifetime
    {
        internal LocalCluster Cluster { get; } = new();

        public async Task InitializeAsync()
        {
            if (!Child.IsInstalled(NeedsAttribute.Redis))
            {
                return;
            }

            await Cluster.StartRedisAsync();
            await using ConnectionMultiplexer redis = await ConnectionMultiplexer.ConnectAsync($"{Cluster.Connection},connectTimeout=60000,asyncTimeout=60000");
            string[] dumps =
            [
                JoinedRegister(),
                .. ReleaseSample.All.Select(sample => sample.Read(Unfinished)),
                .. ReleaseSample.All.Select(sample => sample.Read(Finished).Replace(IdOf(sample), FinishedIdOf(sample), StringComparison.Ordinal)),
            ];
            foreach ((string key, Dictionary<string, string> fields) in dumps.SelectMany(Hashes))
            {
                await redis.GetDatabase().HashSetAsync(key, [.. fields.Select(field => new HashEntry(field.Key, field.Value))]);
            }

            await Cluster.AddSiloAsync();
        }

        public async Task DisposeAsync() => await Cluster.DisposeAsync();
    }
}
