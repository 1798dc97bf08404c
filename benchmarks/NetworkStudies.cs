namespace Windfall.Benchmarks;

/// <summary>Studies on a network as whole processes: RTS-GMLC as imported, and synthetic grids.</summary>
internal static class NetworkStudies
{
    private const string ThreePlayers = "game={121_NUCLEAR_1: {withhold: [0, 200]}, 313_CC_1: {markup: [0, 30]}, 317_WIND_1: {withhold: [-100, 200]}}";

    /// <summary>A week's run and a day's incentives, beside another build if there is one.</summary>
    public static async Task RunAsync(Workshop workshop)
    {
        Workshop.Table("RTS-GMLC", "study", "seconds", "peak MB", "the other build's seconds", "ratio");
        if (await ImportAsync(workshop) is not { } study)
        {
            return;
        }

        foreach (var (name, command) in ((string, Func<string[]>)[])
        [
            ("`run`, 168 hours, 500 scenarios", () => workshop.Command("run", study, Size(168, 500))),
            ("`clear`, `stochastic`, 3 hours, 8 outcomes", () => workshop.Command("clear", study, Size(3, 2), "market.design=stochastic", "market.samples=8")),
            ("`incentives`, 24 hours, 50 scenarios", () => workshop.Command("incentives", study, Size(24, 50), ThreePlayers)),
        ])
        {
            // The other build may take half a minute, so it runs once, between ours.
            var first = await Workshop.MeasureAsync(command());
            var other = workshop.Other is null ? null : await Workshop.MeasureAsync([workshop.Other, .. command()[1..]]);
            var ours = Workshop.Median([first, await Workshop.MeasureAsync(command()), await Workshop.MeasureAsync(command())]);
            Workshop.Row([name, .. Cells(ours), $"{other?.Seconds:F1}", other is null ? "" : $"{other.Seconds / ours.Seconds:F1} ×"]);
        }
    }

    public static async Task GamesAsync(Workshop workshop)
    {
        Workshop.Table("A week's `incentives` on RTS-GMLC", "study", "seconds", "peak MB");
        if (await ImportAsync(workshop) is not { } study)
        {
            return;
        }

        await TimeAsync(["`incentives`, 168 hours, 50 scenarios"], workshop.Command("incentives", study, Size(168, 50), ThreePlayers));
        GameSpeeds.Begin("Equilibria on RTS-GMLC");
        await GameSpeeds.TimeAsync(workshop, "Five owners, 48 hours, one start", () => workshop.Command("equilibrium", study, RtsGames.FiveOwners(48)), compares: true);
        await GameSpeeds.TimeAsync(workshop, "Five owners, 168 hours, one start", () => workshop.Command("equilibrium", study, RtsGames.FiveOwners(168)));
        await GameSpeeds.TimeAsync(workshop, "Five firms, a summer day", () => workshop.Command("equilibrium", study, RtsGames.FiveFirms(study)));
    }

    public static async Task GrowthAsync(Workshop workshop)
    {
        Workshop.Table("Growth of `run` on a network", "grid", "hours", "scenarios", "seconds", "peak MB");
        if (await ImportAsync(workshop) is { } study)
        {
            foreach (var (hours, scenarios) in ((int, int)[])[(24, 500), (168, 5000), (720, 500), (8784, 50)])
            {
                await TimeAsync(["RTS-GMLC", $"{hours:N0}", $"{scenarios:N0}"], workshop.Command("run", study, Size(hours, scenarios)));
            }
        }

        foreach (int buses in (int[])[100, 500, 2000])
        {
            string synthetic = SyntheticGrid.Write(workshop.NewFolder(), buses);
            await TimeAsync([$"{buses:N0} buses", "24", "100"], workshop.Command("run", synthetic, Size(24, 100)));
        }
    }

    private static string Size(int hours, int scenarios) => $"simulation={{hours: {hours}, scenarios: {scenarios}}}";

    private static string[] Cells(Measurement measured) => [$"{measured.Seconds:F1}", $"{measured.PeakMegabytes:F0}"];

    private static async Task TimeAsync(string[] labels, string[] command) => Workshop.Row([.. labels, .. Cells(await Workshop.MeasureAsync(command))]);

    public static async Task<string?> ImportAsync(Workshop workshop)
    {
        if (workshop.Data.RtsGmlc is not { } source)
        {
            Workshop.Row("RTS-GMLC: not measured without --rts-gmlc");
            return null;
        }

        return await workshop.ImportAsync("rts-gmlc", source);
    }
}
