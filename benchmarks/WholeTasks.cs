namespace Windfall.Benchmarks;

/// <summary>Things that users wait for, as whole processes.</summary>
internal static class WholeTasks
{
    public static async Task RunAsync(Workshop workshop)
    {
        Workshop.Table("Whole commands", "task", "seconds", "peak MB");
        await TimeAsync("A tiny study", 9, () => workshop.Command("run", workshop.Study("settle"), "simulation={hours: 1, scenarios: 10}"));
        await TimeAsync("`run` on `rts24-day`", 3, () => workshop.Command("run", workshop.Scenario("rts24-day")));
        await TimeAsync("All twelve designs on the 24-bus bids", 1, () => workshop.Command("run", workshop.Scenario("twelve-designs")));
        await TimeAsync("`incentives` on `settle`: six farms with two levers each, 2,000 scenarios", 1, () => workshop.Command("incentives", workshop.Study("settle"), "simulation.scenarios=2000"));
        await TimeAsync("`stochastic`: one hour, 24 buses, 100 outcomes", 3, () => workshop.Command("clear", workshop.Study("stochastic")));
        await TimeAsync("`robust`: one hour, 24 buses, 30 farms, budget 6", 3, () => workshop.Command("clear", workshop.Study("robust")));
        await TimeAsync("`uncertain-pays`: the paper's bids at threshold 0.01", 3, () => workshop.Command("clear", workshop.Scenario("uncertain-pays"), "sweep=null", "market.threshold=0.01"));
        foreach (string design in (string[])["risk-averse-joint", "risk-averse-separate"])
        {
            await TimeAsync($"`{design}`: scarce reserve", 3, () => workshop.Command("clear", workshop.Scenario("joint-or-separate"), "sweep=null", $"market.design={design}"));
        }
    }

    public static async Task DataAsync(Workshop workshop)
    {
        Workshop.Table("Data", "task", "seconds", "peak MB");
        foreach (int rows in (int[])[100_000, 1_000_000])
        {
            string series = Path.Combine(workshop.Scratch, $"load-{rows}.csv");
            DateTime start = new(2020, 1, 1);
            await File.WriteAllLinesAsync(series, Enumerable.Range(0, rows).Select(row => $"{start.AddMinutes(5 * row):yyyy-MM-dd HH:mm},{80 + row % 7}").Prepend("time,load"));
            await TimeAsync($"Reading a series of {rows:N0} rows", 3, () => workshop.Command("validate", workshop.Study("settle"), $"demand.d1.quantity={{file: '{series}', column: load}}"));
        }

        if (workshop.Data.RtsGmlc is not { } source)
        {
            Workshop.Row("RTS-GMLC: not measured without --rts-gmlc", "", "");
            return;
        }

        string folder = workshop.NewFolder();
        await TimeAsync("Importing RTS-GMLC", 1, () => [workshop.Windfall, "import", "rts-gmlc", source, "--out", folder]);
        await TimeAsync("Its 8,784 hours co-optimized on the network and replayed", 1, () =>
            workshop.Command("run", Path.Combine(folder, "study.yaml"), "uncertainty.distribution=replay", "simulation.hours=8784"));
    }

    private static async Task TimeAsync(string task, int runs, Func<string[]> command)
    {
        var measured = await Workshop.MedianAsync(runs, command);
        Workshop.Row(task, $"{measured.Seconds:F2}", $"{measured.PeakMegabytes:F0}");
    }
}
