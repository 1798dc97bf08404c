using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Windfall.Benchmarks;

/// <summary>What a whole process took, and what it printed.</summary>
internal sealed record Measurement(double Seconds, double PeakMegabytes, string Output)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public double ScenarioHours => Json["points"]!.AsArray().Sum(point => (double)point!["scenarios"]! * (double)point["hours"]!);
}

/// <summary>Runs the published programs in a scratch folder, and prints Markdown tables.</summary>
internal sealed class Workshop(string root, string python, string? script, DataSets data, string? other) : IDisposable
{
    private int _folders;

    public string Scratch { get; } = Directory.CreateTempSubdirectory("windfall-benchmarks-").FullName;

    public string Windfall => Path.Combine(root, "artifacts", "windfall", "windfall");

    public string Silo => Path.Combine(root, "artifacts", "windfall-silo", "windfall-silo");

    public string[] Script => [python, script ?? Path.Combine(root, "benchmarks", "reference.py")];

    public string[] PypsaPeer => [python, Path.Combine(root, "benchmarks", "pypsa_peer.py")];

    public DataSets Data => data;

    /// <summary>Another build's windfall, to compare with.</summary>
    public string? Other => other;

    public static void Table(string title, params string[] columns)
    {
        Console.WriteLine($"\n## {title}\n");
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static Process Start(string[] command) =>
        Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })!;

    public static Measurement Median(List<Measurement> runs) => runs.OrderBy(run => run.Seconds).ElementAt(runs.Count / 2);

    /// <summary>The run of median time.</summary>
    public static async Task<Measurement> MedianAsync(int runs, Func<string[]> command)
    {
        List<Measurement> measured = [];
        while (measured.Count < runs)
        {
            measured.Add(await MeasureAsync(command()));
        }

        return Median(measured);
    }

    /// <summary>The median runs of two commands. They take turns, so that both meet the same moods of the machine.</summary>
    public static async Task<(Measurement First, Measurement Second)> CompareAsync(int runs, Func<string[]> first, Func<string[]> second)
    {
        List<Measurement> firsts = [], seconds = [];
        while (seconds.Count < runs)
        {
            firsts.Add(await MeasureAsync(first()));
            seconds.Add(await MeasureAsync(second()));
        }

        return (Median(firsts), Median(seconds));
    }

    public static async Task<Measurement> MeasureAsync(string[] command)
    {
        var clock = Stopwatch.StartNew();
        using var process = Start(command);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());

        // Polling by timers keeps the thread pool spinning, at the expense of a run that has every core.
        double peak = await Task.Factory.StartNew(() => WatchMemory(process), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        double seconds = clock.Elapsed.TotalSeconds;
        return process.ExitCode == 0 ? new(seconds, peak, await output) : throw new InvalidOperationException($"{string.Join(' ', command)} failed: {await errors}");
    }

    public string Study(string name) => Path.Combine(root, "benchmarks", "studies", $"{name}.yaml");

    public string Scenario(string name) => Path.Combine(root, "scenarios", $"{name}.yaml");

    public string NewFolder() => Path.Combine(Scratch, $"{++_folders}");

    /// <summary>The command line that analyses a study into a new folder.</summary>
    public string[] Command(string verb, string study, params string[] overrides) =>
        [Windfall, verb, study, "--json", .. verb is "clear" or "validate" ? [] : (string[])["--out", NewFolder()], .. overrides.SelectMany(set => (string[])["--set", set])];

    /// <returns>The path of the study that an importer wrote.</returns>
    public async Task<string> ImportAsync(params string[] arguments)
    {
        string folder = NewFolder();
        await MeasureAsync([Windfall, "import", .. arguments, "--out", folder]);
        return Path.Combine(folder, "study.yaml");
    }

    public void Dispose() => Directory.Delete(Scratch, recursive: true);

    /// <returns>The peak in MB, once the process has ended.</returns>
    private static double WatchMemory(Process process)
    {
        double peak = 0;
        while (!process.WaitForExit(25))
        {
            peak = Math.Max(peak, PeakMegabytes(process.Id));
        }

        return peak;
    }

    /// <summary>The kernel's high-water mark of resident memory; 0 once the process has gone.</summary>
    private static double PeakMegabytes(int processId)
    {
        try
        {
            string? line = File.ReadLines($"/proc/{processId}/status").FirstOrDefault(line => line.StartsWith("VmHWM:", StringComparison.Ordinal));
            return line is null ? 0 : double.Parse(line[6..^2], System.Globalization.CultureInfo.InvariantCulture) / 1024;
        }
        catch (IOException)
        {
            return 0;
        }
    }
}
