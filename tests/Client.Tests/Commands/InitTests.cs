using System.Text.Json;
using Windfall.Client.Commands;
using Windfall.Client.Tests.Support;
using Windfall.Inputs;

namespace Windfall.Client.Tests.Commands;

public sealed class InitTests : IDisposable
{
    private readonly Workspace _workspace = new();

    public static TheoryData<string> Scenarios { get; } =
        new(Directory.GetFiles(Path.Combine(Programs.Repository, "scenarios"), "*.yaml").Select(Path.GetFileNameWithoutExtension));

    [Theory]
    [MemberData(nameof(Scenarios))]
    public void Every_scenario_is_bundled_described_and_needs_no_other_file(string name)
    {
        Template template = Template.All.Single(each => each.Name == name);
        File.WriteAllText(_workspace["study.yaml"], template.Text);

        Assert.Matches(@"^# \S.*[.?]\n", template.Text);
        Assert.NotEmpty(StudyFile.Load(_workspace["study.yaml"]).Points);
    }

    [Fact]
    public void Alone_it_lists_the_scenarios_and_writes_the_default_with_its_schema()
    {
        string listing = _workspace.Windfall("init").Succeeded().Prose;
        using JsonDocument schema = JsonDocument.Parse(File.ReadAllText(_workspace["study.schema.json"]));

        Assert.All(Template.All, template => Assert.Contains($"{template.Name} {template.Description}", listing));
        Assert.Equal("# yaml-language-server: $schema=./study.schema.json", File.ReadLines(_workspace["study.yaml"]).First());
        Assert.True(schema.RootElement.GetProperty("properties").TryGetProperty("market", out _));
        Assert.NotEmpty(StudyFile.Load(_workspace["study.yaml"]).Points);
    }

    [Fact]
    public void It_never_overwrites()
    {
        Directory.CreateDirectory(_workspace["mine"]);
        File.WriteAllText(_workspace["mine/study.yaml"], "my work");

        Assert.Equal(2, _workspace.Windfall("init", "rts24-day", "mine").ExitCode);
        Assert.Equal("my work", File.ReadAllText(Assert.Single(Directory.GetFiles(_workspace["mine"]))));
    }

    [Fact]
    public void Listing_writes_nothing()
    {
        Assert.Contains("rts24-day", _workspace.Windfall("init", "--list").Succeeded().Output);
        Assert.Empty(Directory.GetFileSystemEntries(_workspace.Folder));
    }

    public void Dispose() => _workspace.Dispose();
}
