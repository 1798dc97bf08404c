using System.Text.Json;
using Parquet.Serialization;
using Windfall.Client.Tests.Support;

namespace Windfall.Client.Tests.Output;

public sealed class DetailTests : IDisposable
{
    private readonly Workspace _workspace = new();

    [Theory]
    [InlineData("scenarios", 6 * 40)]
    [InlineData("hours", 6 * 40 * 4)]
    public async Task Rows_add_up_to_the_summary(string level, int count)
    {
        (await InProcess.WindfallAsync("run", Workspace.Study("sweep"), "--detail", level, "--out", _workspace["out"])).Succeeded();
        IList<Dictionary<string, object>> rows = await ReadAsync($"out/{level}.parquet");
        using JsonDocument summary = JsonDocument.Parse(File.ReadAllText(_workspace["out/summary.json"]));

        Assert.Equal(count, rows.DistinctBy(row => (row["point"], row["scenario"], row.GetValueOrDefault("hour"))).Count());
        Assert.All(rows.GroupBy(row => (int)row["point"]), point =>
        {
            JsonElement expected = summary.RootElement.GetProperty("points")[point.Key];
            Assert.Equal(expected.GetProperty("set").GetProperty("market.robustness").GetDouble(), point.First()["market.robustness"]);
            Assert.Equal(expected.GetProperty("set").GetProperty("settlement.pricing").GetString(), point.First()["settlement.pricing"]);
            Assert.Equal(expected.GetProperty("system").GetProperty("welfare").GetProperty("mean").GetDouble(), point.Sum(row => (double)row["welfare"]) / 40, 1e-6);
        });
    }

    [Fact]
    public async Task A_participant_is_null_at_the_points_that_lack_it()
    {
        (await InProcess.WindfallAsync(
            "run", Workspace.Study("pivotal"), "--set", "sweep={demand: [[{id: a, quantity: 50}], [{id: b, quantity: 70}]]}", "--detail", "scenarios", "--out", _workspace["out"])).Succeeded();
        IList<Dictionary<string, object>> rows = await ReadAsync("out/scenarios.parquet");

        Assert.Equal([50.0, null], [rows[0].GetValueOrDefault("a.energy"), rows[0].GetValueOrDefault("b.energy")]);
        Assert.Equal([null, 70.0], [rows[^1].GetValueOrDefault("a.energy"), rows[^1].GetValueOrDefault("b.energy")]);
    }

    public void Dispose() => _workspace.Dispose();

    private async Task<IList<Dictionary<string, object>>> ReadAsync(string name)
    {
        await using FileStream file = File.OpenRead(_workspace[name]);
        return (await ParquetSerializer.DeserializeUntypedAsync(file)).Data;
    }
}
