using System.Text.Json.Nodes;
using Windfall.Cluster.Tests.Rig;

namespace Windfall.Cluster.Tests;

public sealed class SavedCheckpointTests : IDisposable
{
    private static readonly string Sample = Path.Combine(Programs.Repository, "tests", "Cluster.Tests", "Samples", "format-1");
    private static readonly string[] Command = ["run", Path.Combine(Sample, "study.yaml")];

    private readonly Bench _bench = new();
    private readonly JsonNode _checkpoint = JsonNode.Parse(File.ReadAllText(Path.Combine(Sample, "checkpoint.json")));

    public static IEnumerable<object[]> ReleaseSamples => ReleaseSample.All.Select(sample => new object[] { sample.Revision, sample.Name });

    [Theory]
    [MemberData(nameof(ReleaseSamples))]
    public async Task A_checkpoint_of_a_release_is_computed_again_to_the_bytes_of_a_fresh_run_and_says_so(int revision, string name)
    {
        ReleaseSample sample = new(revision, name);
        await AssertComputedAgainAsync(JsonNode.Parse(sample.Read("checkpoint.json")), sample.Command);
    }

    [Fact]
    public Task Neither_other_rules_of_cutting_nor_a_study_key_added_since_get_a_checkpoint_refused()
    {
        Assert.True(_checkpoint["study"]["points"][0]["case"]["settlement"].AsObject().Remove("slope"));
        _checkpoint["progress"]["plan_version"] = 0;
        return AssertComputedAgainAsync(_checkpoint, Command);
    }

    [Theory]
    [InlineData(1, "run-by-hours")]
    [InlineData(2, "run")]
    public async Task Resuming_a_finished_result_of_a_release_computes_it_again_once(int revision, string name)
    {
        string[] command = new ReleaseSample(revision, name).Command;
        Directory.CreateDirectory(_bench.PathOf("result"));
        foreach (string file in Directory.GetFiles(Path.Combine(Programs.Repository, "tests", "Client.Tests", "Samples", $"revision-{revision}", "run")))
        {
            File.Copy(file, _bench.PathOf("result", Path.GetFileName(file)));
        }

        string[] resume = [.. command, "--out", "result", "--resume"];
        Assert.Contains("computed again", (await _bench.CommandAsync(0, resume)).Errors, StringComparison.Ordinal);
        Assert.Equal(await Reference.SummaryAsync(command), _bench.Summary("result"));
        Assert.Contains("already finished", (await _bench.CommandAsync(0, resume)).Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\"format\":1", "\"format\":2", "later release")]
    [InlineData("\"command\":\"run\"", "\"command\":\"incentives\"", "the command was 'incentives'")]
    [InlineData("\"id\":\"gas\"", "\"id\":\"coal\"", "conventional.coal was removed")]
    [InlineData("\"tallies\":[", "\"tallies\":", "damaged")]
    [InlineData("\"merged\":", "\"merged\":-", "damaged")]
    public async Task A_checkpoint_that_cannot_be_continued_is_refused_and_kept(string text, string changed, string cause)
    {
        string checkpoint = _checkpoint.ToJsonString().Replace(text, changed, StringComparison.Ordinal);

        Assert.Contains(cause, (await ResumeAsync(2, checkpoint, Command)).Errors, StringComparison.Ordinal);
        Assert.Equal(checkpoint, File.ReadAllText(_bench.PathOf("result", "checkpoint.json")));
    }

    public void Dispose() => _bench.Dispose();

    private async Task AssertComputedAgainAsync(JsonNode checkpoint, string[] command)
    {
        // A warning that only the checkpoint holds would show in the summary if its tally were used.
        JsonNode tally = checkpoint["progress"]["tallies"][0];
        (tally["figures"] ?? tally)["warnings"].AsArray().Add("saved");
        Outcome resumed = await ResumeAsync(0, checkpoint.ToJsonString(), command);

        Assert.Equal(await Reference.SummaryAsync(command), _bench.Summary("result"));
        Assert.Single(resumed.Errors.Split('\n'), line => line.Contains("computed again", StringComparison.Ordinal));
    }

    private Task<Outcome> ResumeAsync(int exitCode, string checkpoint, string[] command)
    {
        Directory.CreateDirectory(_bench.PathOf("result"));
        File.WriteAllText(_bench.PathOf("result", "checkpoint.json"), checkpoint);
        return _bench.CommandAsync(exitCode, [.. command, "--out", "result", "--resume"]);
    }
}
