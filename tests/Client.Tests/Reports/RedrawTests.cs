using System.Text;
using System.Text.Json.Nodes;
using Windfall.Client.Output;
using Windfall.Client.Tests.Support;
using Windfall.Markets.Core;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Client.Tests.Reports;

/// <summary>The samples are results of format 1, which every later release must open. They are never regenerated.</summary>
public sealed class RedrawTests : IDisposable
{
    private readonly Workspace _workspace = new();

    [Theory]
    [InlineData("run", "Welfare is highest with")]
    [InlineData("incentives", "mid gains 750 an hour")]
    [InlineData("equilibrium", "Best responses converge")]
    public void Format_1_opens(string command, string finding)
    {
        Copy(command);
        _workspace.Windfall("report", ".").Succeeded();
        string page = File.ReadAllText(_workspace["report.html"]);

        Assert.Contains(finding, page);
        Assert.Contains($"windfall {command} study.yaml", page);
    }

    [Theory]
    [InlineData(1, "run", "its welfare figures")]
    [InlineData(1, "incentives", "its welfare figures")]
    [InlineData(1, "equilibrium", "its welfare figures")]
    [InlineData(2, "run", "some of its figures")]
    [InlineData(2, "incentives", "some of its figures")]
    [InlineData(2, "equilibrium", "some of its figures")]
    public void A_result_of_a_release_opens_with_a_warning_and_shows_no_figure_that_it_lacks(int revision, string command, string corrected)
    {
        Copy($"revision-{revision}/{command}");
        string summary = File.ReadAllText(_workspace["summary.json"]);
        string errors = _workspace.Windfall("report", ".").Succeeded().Errors;
        string page = File.ReadAllText(_workspace["report.html"]).Split("<h2>Reproduce it")[0];

        Assert.All([errors, page], text => Assert.Contains($"{corrected} have since been corrected. Run the study again.", text));
        Assert.Equal(summary, File.ReadAllText(_workspace["summary.json"]));
        Assert.All(
            OutputKeys<SystemMetric>.All.Where(key => command != "incentives" && !summary.Contains($"\"{key}\"", StringComparison.Ordinal)),
            key => Assert.DoesNotMatch($"(?i){key.Replace('_', '.')}", page));
    }

    [Fact]
    public void A_result_of_this_revision_has_no_warning_unless_its_manifest_is_lost()
    {
        _workspace.Windfall("run", Workspace.Study("pivotal"), "--out", ".").Succeeded();
        Assert.Equal(Numbers.Revision, (int)JsonNode.Parse(File.ReadAllText(_workspace["manifest.json"]))["versions"]["revision"]);
        Assert.Empty(ResultFiles.Redraw(_workspace.Folder).Cautions);

        File.Delete(_workspace["manifest.json"]);
        Assert.Contains("no telling", Assert.Single(ResultFiles.Redraw(_workspace.Folder).Cautions));
    }

    [Fact]
    public void A_summary_that_a_shell_saved_as_UTF_16_opens_without_a_manifest()
    {
        File.WriteAllText(_workspace["summary.json"], File.ReadAllText(Workspace.Fixture("Samples", "incentives", "summary.json")), Encoding.Unicode);
        ResultFiles.Redraw(_workspace.Folder);
        Assert.Contains("<dt>Seed</dt><dd><code>1</code></dd>", File.ReadAllText(_workspace["report.html"]));
    }

    [Theory]
    [InlineData("summary.json", """{"format": 2, "points": 7}""", "Install a newer Windfall")]
    [InlineData("summary.json", "{\n\"format\": 1,\n\"poi", "summary.json:3")]
    [InlineData("summary.json", "", "summary.json")]
    [InlineData("summary.json", "[]", "no 'format'")]
    [InlineData("summary.json", """{"format": 1, "command": "run", "name": "", "points": []}""", "no points")]
    [InlineData("manifest.json", "{", "manifest.json:1")]
    public void A_broken_file_is_named_and_the_old_report_is_kept(string file, string content, string mention)
    {
        Copy("run");
        File.WriteAllText(_workspace["report.html"], "old");
        File.WriteAllText(_workspace[file], content);

        Assert.Contains(mention, Assert.Throws<StudyException>(() => ResultFiles.Redraw(_workspace.Folder)).Message);
        Assert.Equal("old", File.ReadAllText(_workspace["report.html"]));
    }

    [Theory]
    [InlineData("system", "welfare")]
    [InlineData("merit_order", "price")]
    public void A_missing_figure_is_not_read_as_zero(string parent, string key)
    {
        Copy("run");
        JsonNode summary = JsonNode.Parse(File.ReadAllText(_workspace["summary.json"]));
        summary["points"][0][parent].AsObject().Remove(key);
        File.WriteAllText(_workspace["summary.json"], summary.ToJsonString());

        Assert.Contains(key, Assert.Throws<StudyException>(() => ResultFiles.Redraw(_workspace.Folder)).Message);
        Assert.Equal(2, Directory.GetFiles(_workspace.Folder).Length);
    }

    public void Dispose() => _workspace.Dispose();

    private void Copy(string sample) => Array.ForEach(Directory.GetFiles(Workspace.Fixture("Samples", sample)), file => File.Copy(file, _workspace[Path.GetFileName(file)]));
}
