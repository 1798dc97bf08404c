using System.Text.Json.Nodes;

namespace Windfall.Benchmarks;

/// <summary>Whole runs of games.</summary>
internal static class GameSpeeds
{
    public static async Task RunAsync(Workshop workshop)
    {
        Task TimeAsync(string name, string study, params string[] overrides) =>
            GameSpeeds.TimeAsync(workshop, name, () => workshop.Command("equilibrium", study, overrides));

        Begin("Equilibria");
        await TimeAsync("The pay-as-bid duopoly", workshop.Scenario("uniform-or-pay-as-bid"), "sweep=null", "market.payment=pay-as-bid");
        await TimeAsync("Three firms under pay-as-bid, three hours", workshop.Study("three-firms"));
        await TimeAsync("Five units on one node, 24 hours", workshop.Study("five-players"));
        await TimeAsync("`settle`: six farms, 10 million scenarios", workshop.Study("settle"), "simulation.scenarios=10000000");
        await TimeAsync("`six-strategic-farms`: six points", workshop.Scenario("six-strategic-farms"));

        Workshop.Table("`incentives` by period", "study", "seconds", "peak MB", "gain");
        string[] byUnit = ["sweep=null", "simulation.actions=per-period", "game={nuclear: {markup: [0, 120]}, lignite: {markup: [0, 120]}}"];
        var measured = await Workshop.MeasureAsync(workshop.Command("incentives", workshop.Scenario("market-power"), byUnit));
        double gain = (double)measured.Json["points"]![0]!["exploitability"]!["mean"]!;
        Workshop.Row("The README's example, with a markup for each unit and hour", $"{measured.Seconds:F1}", $"{measured.PeakMegabytes:F0}", $"{gain:N0}");
    }

    public static void Begin(string title) => Workshop.Table(
        title, "study", "seconds", "peak MB", "kind", "starts", "effort used", "largest regret, as a share of what is allowed", "the other build");

    /// <param name="compares">Whether to run the other build too, if there is one.</param>
    public static async Task TimeAsync(Workshop workshop, string study, Func<string[]> command, bool compares = false)
    {
        var measured = await Workshop.MeasureAsync(command());
        var other = compares && workshop.Other is { } program ? await Workshop.MeasureAsync([program, .. command()[1..]]) : null;
        var points = PointsOf(measured);
        var players = points.SelectMany(point => point["players"]!.AsObject()).Select(player => player.Value!);
        Workshop.Row(
            study,
            $"{measured.Seconds:F1}",
            $"{measured.PeakMegabytes:F0}",
            KindsOf(measured),
            $"{points.Min(point => (int)point["starts"]!)}",
            $"{points.Max(point => (double)point["effort_used"]!):P0}",
            $"{players.Max(player => (double)player["regret"]!["mean"]! / (double)player["allowed_regret"]!):P0}",
            other is null ? "" : $"{KindsOf(other)} after {other.Seconds:F1} s");
    }

    private static JsonNode[] PointsOf(Measurement measured) => [.. measured.Json["points"]!.AsArray().Select(point => point!)];

    private static string KindsOf(Measurement measured) => string.Join(", ", PointsOf(measured).Select(point => (string)point["kind"]!).Distinct());
}
