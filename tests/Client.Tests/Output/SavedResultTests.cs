using System.Text.Json;
using System.Text.Json.Nodes;
using Windfall.Client.Tests.Support;
using Windfall.Markets.Results;
using Windfall.Markets.Studies;

namespace Windfall.Client.Tests.Output;

/// <summary>The public result types on what each release wrote. The samples are never regenerated.</summary>
public sealed class SavedResultTests
{
    [Theory]
    [InlineData("clear/output.json", typeof(StudyResult<ClearPoint>))]
    [InlineData("run/summary.json", typeof(StudyResult<RunPoint>))]
    [InlineData("incentives/summary.json", typeof(StudyResult<IncentivesPoint>))]
    [InlineData("equilibrium/summary.json", typeof(StudyResult<EquilibriumPoint>))]
    public void A_result_loses_no_figure_and_gains_none(string file, Type type)
    {
        foreach (string release in (string[])["revision-1", "revision-2"])
        {
            string saved = File.ReadAllText(Workspace.Fixture("Samples", release, file));
            JsonNode opened = JsonSerializer.SerializeToNode(JsonSerializer.Deserialize(saved, type, WindfallJson.Compact), type, WindfallJson.Compact);

            Assert.Equal(Values(JsonNode.Parse(saved)).Order(), Values(opened).Order());
        }
    }

    private static IEnumerable<string> Values(JsonNode? node) => node switch
    {
        JsonObject parent => parent.SelectMany(child => Values(child.Value)),
        JsonArray list => list.SelectMany(Values),
        null => [],
        _ => [$"{node.GetPath()} = {node.ToJsonString()}"],
    };
}
