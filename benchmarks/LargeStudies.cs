using System.Text.Json;

namespace Windfall.Benchmarks;

/// <summary>Studies that are large in one way each: many stores, a long sweep, many levers.</summary>
internal static class LargeStudies
{
    public static async Task RunAsync(Workshop workshop)
    {
        Workshop.Table("Large studies", "study", "seconds", "peak MB", "result");
        if (workshop.Data.SciGrid is { } sciGrid)
        {
            string study = await workshop.ImportAsync("pypsa", sciGrid);
            var (without, with) = await Workshop.CompareAsync(
                3, () => workshop.Command("clear", study, "storage=null"), () => workshop.Command("clear", study));
            Row("`clear`, SciGRID-DE without its stores", without);
            Row("The same with them", with, $"{with.Seconds / without.Seconds:F1} times as long");
        }
        else
        {
            Workshop.Row("SciGRID-DE: not measured without --scigrid");
        }

        foreach (int stores in (int[])[100, 500, 1000, 2000])
        {
            Row($"`clear`, {stores:N0} stores", await Workshop.MeasureAsync(workshop.Command("clear", Save(workshop, ManyStores(stores)))));
        }

        string[] sweep = [workshop.Windfall, "run", Save(workshop, LongSweep()), "--out", workshop.NewFolder()];
        Row("`run`, 1,000 points of 500 units", await Workshop.MeasureAsync(sweep));

        string folder = workshop.NewFolder();
        var game = await Workshop.MeasureAsync([workshop.Windfall, "incentives", Save(workshop, ManyLevers()), "--out", folder]);
        Row("`incentives`, a firm with 40 levers", game, $"a report of {new FileInfo(Path.Combine(folder, "report.html")).Length / 1e6:F1} MB");
    }

    private static void Row(string study, Measurement measured, string result = "") =>
        Workshop.Row(study, $"{measured.Seconds:F1}", $"{measured.PeakMegabytes:F0}", result);

    private static string Save(Workshop workshop, Dictionary<string, object> study)
    {
        string path = $"{workshop.NewFolder()}.yaml";
        File.WriteAllText(path, JsonSerializer.Serialize(study));
        return path;
    }

    private static Dictionary<string, object> ManyStores(int count)
    {
        Random random = new(1);
        var study = WindyDay(units: 10);
        study["storage"] = Enumerable.Range(0, count).Select(store => new
        {
            id = $"store{store}",
            power = Between(random, 0.1, 0.3),
            energy = Between(random, 0.4, 0.9),
            charge_efficiency = Between(random, 0.85, 0.95),
            discharge_efficiency = Between(random, 0.85, 0.95),
        });
        return study;
    }

    private static Dictionary<string, object> ManyLevers()
    {
        const int Units = 40;
        var study = WindyDay(Units);
        study["game"] = Enumerable.Range(0, Units).ToDictionary(unit => $"unit{unit}", _ => new { markup = (int[])[0, 30] });
        return study;
    }

    private static Dictionary<string, object> LongSweep() => new()
    {
        ["conventional"] = Enumerable.Range(0, 499).Select(unit => new { id = $"unit{unit}", capacity = 50 + unit % 50, price = 10 + unit / 10.0 }),
        ["demand"] = new[] { new { id = "load", quantity = 20_000 } },
        ["market"] = new { design = "auction" },
        ["simulation"] = new { scenarios = 2 },
        ["sweep"] = new Dictionary<string, object> { ["demand.load.quantity"] = Enumerable.Range(20_000, 1000) },
    };

    /// <summary>One firm's units of about 100 MW, a dear unit of nobody's, and a farm.</summary>
    private static Dictionary<string, object> WindyDay(int units)
    {
        Random random = new(units);
        var fleet = Enumerable.Range(0, units).Select(object (unit) =>
            new { id = $"unit{unit}", capacity = Between(random, 60, 140), price = Between(random, 10, 90), owner = "firm" });
        double[] forecast = [.. Enumerable.Range(0, 24).Select(_ => units * Between(random, 5, 25))];
        double[] load = [.. Enumerable.Range(0, 24).Select(hour => units * (70 + 25 * Math.Sin(hour * Math.Tau / 24)))];
        return new()
        {
            ["conventional"] = fleet.Append(new { id = "peak", capacity = 200 * units, price = 200 }),
            ["wind"] = new[] { new { id = "farm", capacity = 30 * units, forecast, error_sd = 1.5 * units } },
            ["demand"] = new[] { new { id = "load", quantity = load } },
            ["market"] = new { design = "auction" },
            ["simulation"] = new { scenarios = 20 },
        };
    }

    private static double Between(Random random, double low, double high) => Math.Round(low + (high - low) * random.NextDouble(), 2);
}
