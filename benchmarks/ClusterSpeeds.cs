using System.Globalization;
using System.Text.RegularExpressions;

namespace Windfall.Benchmarks;

/// <summary>One-core silos on this machine with a Redis of their own, and the cost of telemetry.</summary>
internal static class ClusterSpeeds
{
    private const int Larger = 10;

    public static async Task RunAsync(Workshop workshop)
    {
        Workshop.Table(
            "One-core silos, with the client and Redis on the same cores",
            ["study", "scenarios", .. SpeedUp.Columns, "ms to compute a batch", "to coordinate", "to merge"]);
        foreach (var (name, scenarios, _) in MainStudies.All)
        {
            using OneCoreSilos first = new(), second = new(), pair = new();
            await Task.WhenAll(first.StartAsync(workshop, 0), second.StartAsync(workshop, 1));
            await pair.StartAsync(workshop, 0, 1);
            string[] On(OneCoreSilos silos, int size) => [.. workshop.Command("run", workshop.Study(name), $"simulation.scenarios={size}"), "--cluster", silos.Address];

            // Each silo warms up on the same amount of work.
            await Task.WhenAll(Workshop.MeasureAsync(On(first, scenarios)), Workshop.MeasureAsync(On(second, scenarios)));
            await Workshop.MeasureAsync(On(pair, 2 * scenarios));
            async Task<string[]> MeasureAsync(int size, int rounds) =>
                [$"`{name}`", $"{size:N0}", .. (await SpeedUp.MeasureAsync(rounds, () => On(first, size), () => On(pair, size), () => On(second, size))).Cells];

            // The longer runs come first, so that the short ones meet silos that have finished compiling.
            string[] longer = await MeasureAsync(Larger * scenarios, 3);
            Workshop.Row([.. await MeasureAsync(scenarios, 5), "", "", ""]);
            string[] logs = await pair.StopAsync();
            Workshop.Row([.. longer, Mean(logs, "duration"), Mean(logs, "coordination", "remote"), Mean(logs, "merge")]);
        }
    }

    /// <summary>Runs with and without alternate, and the best of each counts, since the cost is smaller than a machine's noise.</summary>
    public static async Task TelemetryAsync(Workshop workshop)
    {
        Workshop.Table("Telemetry to the console", "study", "seconds without", "with", "cost");
        foreach (var (name, _, _) in MainStudies.All)
        {
            double off = double.PositiveInfinity, on = off;
            for (int pair = 0; pair < 4; pair++)
            {
                off = Math.Min(off, (await Workshop.MeasureAsync(workshop.Command("run", workshop.Study(name)))).Seconds);
                on = Math.Min(on, (await Workshop.MeasureAsync([.. workshop.Command("run", workshop.Study(name)), "--telemetry", "console"])).Seconds);
            }

            Workshop.Row($"`{name}`", $"{off:F2}", $"{on:F2}", $"{on / off - 1:P1}");
        }
    }

    /// <summary>The mean of a histogram over the silos, from the last time that each printed it.</summary>
    private static string Mean(string[] logs, string histogram, string tag = "")
    {
        Regex entry = new($@"Metric Name: windfall\.batch\.{histogram}\b(?:(?!Metric Name).)*?{tag}(?:(?!Metric Name).)*?Sum: (\S+) Count: (\d+)", RegexOptions.Singleline);
        Match[] last = [.. logs.SelectMany(log => entry.Matches(log).TakeLast(1))];
        double Total(int group) => last.Sum(match => double.Parse(match.Groups[group].Value, CultureInfo.InvariantCulture));
        return $"{1000 * Total(1) / Total(2):F1}";
    }
}
