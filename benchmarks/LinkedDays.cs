namespace Windfall.Benchmarks;

/// <summary>Days of PGLib-UC to their gaps, and what ramps and storage add to a year of RTS-GMLC.</summary>
internal static class LinkedDays
{
    private static readonly (string Case, double Gap)[] Cases =
        [("rts_gmlc/2020-07-06", 0.001), ("rts_gmlc/2020-01-27", 0.01), ("ca/2014-09-01_reserves_3", 0.01)];

    public static async Task RunAsync(Workshop workshop)
    {
        Workshop.Table("Linked periods", "work", "seconds", "peak MB", "result");
        foreach (var (name, gap) in Cases)
        {
            if (FindCase(workshop.Data.PglibUc, name) is not { } file)
            {
                Workshop.Row($"PGLib-UC {name}: not measured without it in --pglib-uc", "", "", "");
                continue;
            }

            string study = await workshop.ImportAsync("pglib-uc", file);
            var cleared = await Workshop.MeasureAsync(workshop.Command("clear", study, $"market.gap={gap}"));
            var figures = cleared.Json["points"]![0]!["days"]![0]!;
            Row($"PGLib-UC {name} to {gap:P1}", cleared, $"cost {(double)figures["cost"]!:N0}, gap {(double)figures["gap"]!:P3}");
        }

        if (workshop.Data.RtsGmlc is not { } source)
        {
            Workshop.Row("RTS-GMLC: not measured without --rts-gmlc", "", "", "");
            return;
        }

        var (unlinked, linked) = (await YearAsync(workshop, source), await YearAsync(workshop, source, "--linked", "--no-commitment"));
        Row("A year of RTS-GMLC on its network, replayed", unlinked, "");
        Row("The same with ramps and storage", linked, $"{linked.Seconds / unlinked.Seconds:F1} times as long");
    }

    private static void Row(string work, Measurement measured, string result) => Workshop.Row(work, $"{measured.Seconds:F1}", $"{measured.PeakMegabytes:F0}", result);

    private static async Task<Measurement> YearAsync(Workshop workshop, string source, params string[] flags) => await Workshop.MeasureAsync(
        workshop.Command("run", await workshop.ImportAsync(["rts-gmlc", source, .. flags]), "uncertainty.distribution=replay", "simulation.hours=8784", "simulation.scenarios=1"));

    /// <summary>The folder may be the whole library, or one system's part of it.</summary>
    private static string? FindCase(string? folder, string name) =>
        folder is null ? null : Directory.EnumerateFiles(folder, $"*{Path.GetFileName(name)}.json", SearchOption.AllDirectories).FirstOrDefault();
}
