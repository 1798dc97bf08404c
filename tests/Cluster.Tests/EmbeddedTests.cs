using System.Text.Json.Nodes;
using Windfall.Cluster.Tests.Rig;

namespace Windfall.Cluster.Tests;

public sealed class EmbeddedTests : IDisposable
{
    private static readonly string[] Command = [.. Reference.Short, "--out", "result"];

    private readonly Bench _bench = new();

    private string Checkpoint => _bench.PathOf("result", "checkpoint.json");

    [Needs("sh")]
    public async Task A_killed_run_resumes_to_the_same_summary_but_not_with_a_changed_study()
    {
        (await UnderWayAsync()).Kill();

        Assert.Contains("--resume", (await _bench.CommandAsync(2, Command)).Errors, StringComparison.Ordinal);
        Outcome changed = await _bench.CommandAsync(2, [.. Command, "--resume", "--set", "wind.north.forecast=51"]);
        Assert.Contains("wind.north.forecast was 50 and is now 51", changed.Errors, StringComparison.Ordinal);
        await AssertResumesAsync();
    }

    [Needs("sh")]
    public async Task A_run_holds_no_socket_and_when_interrupted_exits_with_130_and_resumes_to_the_same_summary()
    {
        Child run = await UnderWayAsync();
        if (OperatingSystem.IsLinux())
        {
            Assert.Empty(run.NetworkSockets());
        }

        run.Terminate();
        Assert.Contains("--resume", (await run.ExitAsync(130)).Errors, StringComparison.Ordinal);
        await AssertResumesAsync();
    }

    [Fact]
    public async Task A_run_whose_result_cannot_be_written_resumes_once_it_can()
    {
        DirectoryInfo obstacle = Directory.CreateDirectory(_bench.PathOf("result", "summary.json"));
        Assert.Contains("--resume", (await _bench.CommandAsync(2, Command)).Errors, StringComparison.Ordinal);

        obstacle.Delete();
        await _bench.CommandAsync(0, [.. Command, "--resume"]);
        Assert.Equal(await Reference.SummaryAsync(Reference.Short), _bench.Summary("result"));
    }

    [Fact]
    public async Task Two_runs_at_once_take_a_folder_each_and_agree_whatever_their_cores_and_locale()
    {
        Dictionary<string, string> elsewhere = new() { ["DOTNET_PROCESSOR_COUNT"] = "1", ["LC_ALL"] = "tr_TR.UTF-8", ["TZ"] = "Pacific/Chatham" };
        await Task.WhenAll(_bench.Windfall(Reference.Short).ExitAsync(0), _bench.Start("windfall", Reference.Short, elsewhere).ExitAsync(0));

        Assert.Equal(_bench.Summary("results/study"), _bench.Summary("results/study-2"));
    }

    [Fact]
    public async Task Console_telemetry_leaves_standard_output_to_the_json()
    {
        Child run = await _bench.Windfall(["run", .. Reference.Tiny, "--json", "--telemetry", "console"]).ExitAsync(0);

        Assert.Equal(2, JsonNode.Parse(run.Output)["points"].AsArray().Count);
        Assert.All(["windfall run", "settlement", "windfall.scenarios", "RunId"], word => Assert.Contains(word, run.Errors, StringComparison.Ordinal));
    }

    public void Dispose() => _bench.Dispose();

    /// <summary>On one core, so that the batches which the brake lets pass are the first ones.</summary>
    private async Task<Child> UnderWayAsync()
    {
        _bench.Brake.Apply();
        Child run = _bench.Start("windfall", Command, [new("DOTNET_PROCESSOR_COUNT", "1"), .. _bench.Brake.Environment]);
        await Wait.UntilAsync(() => run.HasExited || Merged() > 0, run.ToString);
        Assert.False(run.HasExited, run.ToString());
        return run;
    }

    private async Task AssertResumesAsync()
    {
        Assert.DoesNotContain("computed again", (await _bench.CommandAsync(0, [.. Command, "--resume"])).Errors, StringComparison.Ordinal);
        Assert.Equal(await Reference.SummaryAsync(Reference.Short), _bench.Summary("result"));
        Assert.True((bool)JsonNode.Parse(File.ReadAllText(_bench.PathOf("result", "manifest.json")))["resumed"]);
        Assert.False(File.Exists(Checkpoint));
    }

    private int Merged() => File.Exists(Checkpoint) && JsonNode.Parse(File.ReadAllText(Checkpoint))["progress"]["tallies"].AsArray() is [var tally] ? (int)tally["merged"] : 0;
}
