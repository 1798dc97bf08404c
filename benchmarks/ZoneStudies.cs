namespace Windfall.Benchmarks;

/// <summary>What zones, redispatch and links cost on RTS-GMLC.</summary>
internal static class ZoneStudies
{
    private const string Week = "simulation={hours: 168, scenarios: 500}";

    public static async Task RunAsync(Workshop workshop)
    {
        Workshop.Table("Zones on RTS-GMLC", "study", "seconds", "peak MB");
        if (await NetworkStudies.ImportAsync(workshop) is not { } study)
        {
            return;
        }

        foreach (string grid in (string[])["nodal", "zonal", "flow-based"])
        {
            await TimeAsync($"`run`, a week, {grid}", 3, () => workshop.Command("run", study, Week, $"market.grid={grid}"));
        }

        const string Link = "links=[{id: DC1, from: 113, to: 316, capacity: 100}]";
        await TimeAsync("`run`, a week, nodal with the DC link", 1, () => workshop.Command("run", study, Week, Link));
        string[] game = [.. RtsGames.FiveFirms(study), "market.grid=zonal", "redispatch.rule=market"];
        await TimeAsync("`incentives`, five firms, zonal with a redispatch market", 1, () => workshop.Command("incentives", study, game));
    }

    private static async Task TimeAsync(string study, int runs, Func<string[]> command)
    {
        List<Measurement> all = [];
        while (all.Count < runs)
        {
            all.Add(await Workshop.MeasureAsync(command()));
        }

        var measured = Workshop.Median([.. all]);
        Workshop.Row(study, $"{measured.Seconds:F1}", $"{measured.PeakMegabytes:F0}");
    }
}
