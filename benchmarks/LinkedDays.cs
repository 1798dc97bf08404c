namespace Windfall.Benchmarks;

/// <summary>Days of PGLib-UC to their gaps, and what ramps and storage add to a year of RTS-GMLC.</summary>
internal static class LinkedDays
{
    private static readonly (string Day, double Gap)[] Days = [("2020-07-06", 0.001), ("2020-01-27", 0.01)];

    public static async Task RunAsync(Workshop workshop, string? pglibUc)
    {
        Workshop.Table("Linked periods", "work", "seconds", "peak MB", "result");
        foreach (var (day, gap) in Days)
        {
            if (pglibUc is null)
            {
                Workshop.Row($"PGLib-UC {day}: not measured without --pglib-uc", "", "", "");
                continue;
            }

            var cleared = await Workshop.MeasureAsync(workshop.Command("clear", await ImportAsync(workshop, "pglib-uc", Path.Combine(pglibUc, $"{day}.json")), $"market.gap={gap}"));
            var figures = cleared.Json["points"]![0]!["days"]![0]!;
            Row($"PGLib-UC {day} to {gap:P1}", cleared, $"cost {(double)figures["cost"]!:N0}, gap {(double)figures["gap"]!:P3}");
        }

        if (workshop.RtsGmlc is not { } source)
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
        workshop.Command("run", await ImportAsync(workshop, ["rts-gmlc", source, .. flags]), "uncertainty.distribution=replay", "simulation.hours=8784", "simulation.scenarios=1"));

    private static async Task<string> ImportAsync(Workshop workshop, params string[] arguments)
    {
        string folder = workshop.NewFolder();
        await Workshop.MeasureAsync([workshop.Windfall, "import", .. arguments, "--out", folder]);
        return Path.Combine(folder, "study.yaml");
    }
}
