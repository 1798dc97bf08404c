namespace Windfall.Benchmarks;

/// <summary>What free offers and mitigation cost.</summary>
internal static class MarketPower
{
    public static async Task RunAsync(Workshop workshop)
    {
        Workshop.Table("Free offers", "study", "seconds", "peak MB", "exploitability at the first point");
        await TimeAsync("The README's example", workshop.Command("incentives", workshop.Scenario("market-power")));
        if (await NetworkStudies.ImportAsync(workshop) is not { } study)
        {
            return;
        }

        await TimeAsync("RTS-GMLC, one firm for an hour", workshop.Command("incentives", study, RtsGames.OneFreeHour(study)));
        await TimeAsync("RTS-GMLC, five firms on a summer day", workshop.Command("incentives", study, RtsGames.FiveFreeFirms(study)));

        Workshop.Table("`clear` on 720 summer hours of RTS-GMLC, with five firms that mark up by 150", "mitigation", "seconds", "peak MB");
        var plant = RtsGames.ThermalPlant(study).ToArray();
        string[] markedUp =
        [
            "simulation={start: 2020-07-01, hours: 720}",
            .. RtsGames.Owners(plant),
            .. plant.Select(each => each.Firm).Distinct().Select(firm => $"strategies.{firm}.markup=150"),
        ];
        foreach (string rule in (string[])["null", "{test: pivotal}", "{test: conduct-and-impact}"])
        {
            var measured = await Workshop.MeasureAsync(workshop.Command("clear", study, [.. markedUp, $"market.mitigation={rule}"]));
            Workshop.Row(rule, $"{measured.Seconds:F1}", $"{measured.PeakMegabytes:F0}");
        }
    }

    private static async Task TimeAsync(string study, string[] command)
    {
        var measured = await Workshop.MeasureAsync(command);
        double gain = (double)measured.Json["points"]![0]!["exploitability"]!["mean"]!;
        Workshop.Row(study, $"{measured.Seconds:F1}", $"{measured.PeakMegabytes:F0}", $"{gain:N0}");
    }
}
