using System.Text.Json.Nodes;

namespace Windfall.Benchmarks;

/// <summary>Whole runs of <c>equilibrium</c>, beside their targets on two cores.</summary>
internal static class GameSpeeds
{
    public static async Task RunAsync(Workshop workshop)
    {
        Workshop.Table("Equilibria", "study", "seconds", "target", "peak MB", "kind", "largest regret, as a share of what is allowed");
        await TimeAsync("The pay-as-bid duopoly", 10, workshop.Command("equilibrium", workshop.Scenario("uniform-or-pay-as-bid"), "sweep=null", "market.payment=pay-as-bid"));
        await TimeAsync("Three firms under pay-as-bid, three hours", 60, workshop.Command("equilibrium", workshop.Study("three-firms")));
        await TimeAsync("`settle`: six farms, 10 million scenarios", 300, workshop.Command("equilibrium", workshop.Study("settle"), "simulation.scenarios=10000000"));
        await TimeAsync("`six-strategic-farms`: six points", 300, workshop.Command("equilibrium", workshop.Scenario("six-strategic-farms")));
    }

    private static async Task TimeAsync(string study, int target, string[] command)
    {
        var measured = await Workshop.MeasureAsync(command);
        JsonNode[] points = [.. measured.Json["points"]!.AsArray().Select(point => point!)];
        double regret = points.SelectMany(point => point["players"]!.AsObject()).Max(player => (double)player.Value!["regret"]!["mean"]! / (double)player.Value!["allowed_regret"]!);
        Workshop.Row(
            study, $"{measured.Seconds:F1}", $"{target}", $"{measured.PeakMegabytes:F0}", string.Join(", ", points.Select(point => (string)point["kind"]!).Distinct()), $"{regret:P0}");
    }
}
