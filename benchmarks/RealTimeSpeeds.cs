namespace Windfall.Benchmarks;

/// <summary>What trips, reactions and an intraday auction cost on one node.</summary>
internal static class RealTimeSpeeds
{
    private const int Hours = 24;

    public static async Task RunAsync(Workshop workshop)
    {
        Workshop.Table("Real time on one node", "study", "scenarios", "seconds", "peak MB", "scenario-hours a second");
        string[] trips = [.. Enumerable.Range(1, 12).Select(unit => $"conventional.g{unit}.trip_rate=0.01")];
        const string Reactions = "strategies={g3: {react: 0.2}, g4: {react: 0.2}, s1: {react: 0.2}}";
        const string Intraday = "intraday.foresight=0.5";

        await TimeAsync(workshop, "`settle`", "settle", 10_000_000);
        await TimeAsync(workshop, "with trips for all twelve units", "settle", 10_000_000, trips);
        await TimeAsync(workshop, "with three participants that react", "settle", 10_000_000, Reactions);
        await TimeAsync(workshop, "with `intraday`", "settle", 2_000_000, Intraday);
        await TimeAsync(workshop, "`strategic`", "strategic", 2_000_000);
        await TimeAsync(workshop, "`settle` with all three", "settle", 200_000, [.. trips, Reactions, Intraday]);
        await TimeAsync(workshop, "the same", "settle", 2_000_000, [.. trips, Reactions, Intraday]);
    }

    private static async Task TimeAsync(Workshop workshop, string name, string study, int scenarios, params string[] overrides)
    {
        Task<Measurement> OnceAsync() =>
            Workshop.MeasureAsync(workshop.Command("run", workshop.Study(study), [$"simulation.scenarios={scenarios}", .. overrides]));

        var measured = Workshop.Median([await OnceAsync(), await OnceAsync(), await OnceAsync()]);
        double rate = (double)scenarios * Hours / measured.Seconds;
        Workshop.Row(name, $"{scenarios:N0}", $"{measured.Seconds:F1}", $"{measured.PeakMegabytes:F0}", $"{rate:N0}");
    }
}
