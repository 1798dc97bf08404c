using Windfall.Inputs;
using Windfall.Library;
using Windfall.Markets;

namespace Windfall.Client.Tests.Scenarios;

public class BundledWarningTests
{
    // A run meets every warning that clearing alone does.
    [Fact]
    public async Task No_bundled_scenario_warns()
    {
        await using Simulator simulator = await Simulator.StartAsync(Extensions.None);
        List<string> warnings = [];
        foreach (string file in Directory.GetFiles(Path.Combine(Programs.Repository, "scenarios"), "*.yaml"))
        {
            warnings.AddRange((await simulator.RunAsync(StudyFile.Load(file))).Warnings.Select(warning => $"{Path.GetFileName(file)}: {warning}"));
        }

        Assert.True(warnings.Count == 0, string.Join('\n', warnings));
    }
}
