namespace Windfall.Benchmarks;

/// <summary>
/// A seeded study of any size. Buses lie in rows, each joined to the next and two in five to the row below, which gives the
/// 1.4 lines a bus of real grids. Every second bus has a load, every fifth a unit and every 25th a farm, and some lines are weak.
/// </summary>
internal static class SyntheticGrid
{
    private const int Hours = 24;

    /// <returns>The path of the study file.</returns>
    public static string Write(string folder, int buses)
    {
        var random = new Random(buses);
        int width = (int)Math.Sqrt(buses);
        double Between(double low, double high) => Math.Round(low + (high - low) * random.NextDouble(), 4);
        string Daily(double mean, double swing, double peak) =>
            string.Join(", ", Enumerable.Range(0, Hours).Select(hour => Math.Round(mean * (1 + swing * Math.Cos(Math.Tau * (hour - peak) / Hours)), 2)));
        string Line(int from, int to) => $"  - {{from: b{from}, to: b{to}, reactance: {Between(0.02, 0.2)}, capacity: {(random.Next(25) == 0 ? Between(60, 120) : Between(300, 600))}}}";
        IEnumerable<int> Every(int step) => Enumerable.Range(0, buses).Where(bus => bus % step == 0);

        string study = Path.Combine(Directory.CreateDirectory(folder).FullName, "study.yaml");
        File.WriteAllLines(study,
        [
            "format: 1",
            $"name: synthetic-{buses}",
            $"market: {{design: co-optimized, reserve_up: {2 * buses}, reserve_down: {buses}}}",
            "settlement: {rule: activation, free_bids: true}",
            "conventional:",
            .. Every(5).Select(bus => $"  - {{id: g{bus}, bus: b{bus}, capacity: {Between(100, 300)}, price: {Between(10, 80)}, reserve_up: 40, reserve_down: 40}}"),
            "wind:",
            .. Every(25).Select(bus => $"  - {{id: w{bus}, bus: b{bus + 3}, capacity: 300, forecast: [{Daily(Between(60, 160), 0.5, Between(0, Hours))}], error_sd: 25}}"),
            "demand:",
            .. Every(2).Select(bus => $"  - {{id: d{bus}, bus: b{bus}, quantity: [{Daily(Between(20, 70), 0.2, 18)}]}}"),
            "lines:",
            .. Enumerable.Range(1, buses - 1).Where(bus => bus % width != 0).Select(bus => Line(bus - 1, bus)),
            .. Enumerable.Range(width, buses - width).Where(bus => bus % width == 0 || random.Next(5) < 2).Select(bus => Line(bus - width, bus)),
        ]);
        return study;
    }
}
