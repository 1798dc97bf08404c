using Windfall.Inputs;
using Windfall.Library;
using Windfall.Markets;

namespace Windfall.Client.Tests.Scenarios;

public class BundledWarningTests
{
    // A run meets every warning that clearing alone does.
    [Fact]
    public async Task Only_the_scenario_whose_subject_is_rare_shedding_warns()
    {
        await using Simulator simulator = await Simulator.StartAsync(Extensions.None);
        List<string> warnings = [];
        foreach (string file in Directory.GetFiles(Path.Combine(Programs.Repository, "scenarios"), "*.yaml"))
        {
            warnings.AddRange((await simulator.RunAsync(StudyFile.Load(file))).Warnings.Select(warning => $"{Path.GetFileName(file)}: {warning}"));
        }

        Assert.Collection(
            warnings,
            warning => Assert.StartsWith("ranges-and-intraday.yaml: The intraday auction takes the wind", warning),
            warning => Assert.StartsWith("ranges-and-intraday.yaml: Load can be shed", warning));
    }
}
