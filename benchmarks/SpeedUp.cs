namespace Windfall.Benchmarks;

/// <summary>
/// Two cores against one. A virtual machine's cores are often unequal, and change from minute to minute, so each round
/// runs on the first core, on both and on the second, and "one core" is the mean of the two cores' speeds.
/// </summary>
internal sealed record SpeedUp(double First, Measurement Both, double Second)
{
    public static string[] Columns { get; } = ["seconds on the first", "on the second", "on both", "speed-up", "all rounds"];

    private double Ratio => 2 / (1 / First + 1 / Second) / Both.Seconds;

    /// <returns>The cells of the median round, and its run on both cores.</returns>
    public static async Task<(string[] Cells, Measurement Both)> MeasureAsync(int rounds, Func<string[]> first, Func<string[]> both, Func<string[]> second)
    {
        List<SpeedUp> measured = [];
        while (measured.Count < rounds)
        {
            measured.Add(new((await Workshop.MeasureAsync(first())).Seconds, await Workshop.MeasureAsync(both()), (await Workshop.MeasureAsync(second())).Seconds));
        }

        measured.Sort((a, b) => a.Ratio.CompareTo(b.Ratio));
        var median = measured[rounds / 2];
        return ([$"{median.First:F1}", $"{median.Second:F1}", $"{median.Both.Seconds:F1}", $"{median.Ratio:F2} ×", $"{measured[0].Ratio:F2} to {measured[^1].Ratio:F2}"], median.Both);
    }
}
