using System.Text.Json.Nodes;
using Windfall.Markets.Core.Columns;

namespace Windfall.Benchmarks;

/// <summary>The three main studies as whole processes, start-up included.</summary>
internal static class MainStudies
{
    /// <summary>The script gets as many scenarios as it manages in a few seconds.</summary>
    public static readonly (string Name, int Scenarios, int ForTheScript)[] All = [("settle", 10_000_000, 2_000_000), ("strategic", 500_000, 400), ("reserves", 10_000, 300)];

    public static async Task AgainstTheScriptAsync(Workshop workshop)
    {
        Workshop.Table("The three studies", "study", "seconds", "peak MB", "scenario-hours a second", "the script's", "ratio", "widest gap in a farm's profit");
        foreach (var (name, _, forTheScript) in All)
        {
            var (ours, script) = await Workshop.CompareAsync(5, () => workshop.Command("run", workshop.Study(name)), () => [.. workshop.Script, workshop.Study(name), $"{forTheScript}"]);
            var theirs = script.Json;
            double rate = ours.ScenarioHours / ours.Seconds, scriptRate = (double)theirs["scenario_hours_per_second"]!;
            double gap = theirs["profit"]!.AsObject().Max(farm => StandardErrorsApart(farm.Value!, ours.Json["points"]![0]!["participants"]![farm.Key]!["profit"]!));
            Workshop.Row($"`{name}`", $"{ours.Seconds:F2}", $"{ours.PeakMegabytes:F0}", $"{rate:N0}", $"{scriptRate:N0}", $"{rate / scriptRate:N1} ×", $"{gap:F1} standard errors");
        }
    }

    public static async Task CoresAndMemoryAsync(Workshop workshop)
    {
        Workshop.Table("Cores and memory", ["study", "scenarios", .. SpeedUp.Columns, "peak MB on both"]);
        foreach (var (name, scenarios, _) in All)
        {
            foreach (var (size, runs) in ((int, int)[])[(scenarios, 5), (10 * scenarios, 3)])
            {
                string[] On(string cores) => ["taskset", "-c", cores, .. workshop.Command("run", workshop.Study(name), $"simulation.scenarios={size}")];
                var (cells, both) = await SpeedUp.MeasureAsync(runs, () => On("0"), () => On("0,1"), () => On("1"));
                Workshop.Row([$"`{name}`", $"{size:N0}", .. cells, $"{both.PeakMegabytes:F0}"]);
            }
        }
    }

    private static double StandardErrorsApart(JsonNode a, JsonNode b) => Math.Abs((double)a["mean"]! - (double)b["mean"]!) / double.Hypot((double)a["se"]!, (double)b["se"]!);
}
