using System.CommandLine;
using System.Globalization;
using System.Runtime.InteropServices;
using Windfall.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
OrderedDictionary<string, Func<Workshop, Task>> sections = new()
{
    ["network"] = NetworkStudies.RunAsync,
    ["network-games"] = NetworkStudies.GamesAsync,
    ["network-growth"] = NetworkStudies.GrowthAsync,
    ["studies"] = MainStudies.AgainstTheScriptAsync,
    ["scaling"] = MainStudies.CoresAndMemoryAsync,
    ["growth"] = Growth.RunAsync,
    ["profile"] = Profile.RunAsync,
    ["designs"] = DesignSpeeds.RunAsync,
    ["tasks"] = WholeTasks.RunAsync,
    ["games"] = GameSpeeds.RunAsync,
    ["market-power"] = MarketPower.RunAsync,
    ["zones"] = ZoneStudies.RunAsync,
    ["real-time"] = RealTimeSpeeds.RunAsync,
    ["data"] = WholeTasks.DataAsync,
    ["days"] = LinkedDays.RunAsync,
    ["large"] = LargeStudies.RunAsync,
    ["pypsa"] = AgainstPypsa.RunAsync,
    ["cluster"] = ClusterSpeeds.RunAsync,
    ["workers"] = BusyWorkers.RunAsync,
    ["game-workers"] = BusyWorkers.GamesAsync,
    ["telemetry"] = ClusterSpeeds.TelemetryAsync,
};

Argument<string[]> chosen = new("sections") { Description = "What to measure; by default everything.", Arity = ArgumentArity.ZeroOrMore };
chosen.AcceptOnlyFromAmong([.. sections.Keys]);
Option<DirectoryInfo> root = new("--root") { Required = true, Hidden = true };
Option<FileInfo?> script = new("--script") { Description = "Another script with the interface of reference.py, to measure against." };
Option<string> python = new("--python") { Description = "A Python with NumPy, SciPy and PyYAML, and PyPSA for that section.", DefaultValueFactory = _ => "/usr/bin/python3" };
Option<DirectoryInfo?> rtsGmlc = new("--rts-gmlc") { Description = "A copy of the RTS-GMLC data set, for the studies on it." };
Option<DirectoryInfo?> pglibUc = new("--pglib-uc") { Description = "A copy of PGLib-UC, for the days section." };
Option<DirectoryInfo?> sciGrid = new("--scigrid") { Description = "PyPSA's SciGRID-DE example, exported to a folder of CSV files." };
Option<FileInfo?> other = new("--compare") { Description = "The windfall program of another build, which the network section runs side by side." };
RootCommand command = new("Measures Windfall. Run it on an idle machine; the cluster section needs redis-server.") { chosen, root, script, python, rtsGmlc, pglibUc, sciGrid, other };
command.SetAction(async parsed =>
{
    DataSets data = new(parsed.GetValue(rtsGmlc)?.FullName, parsed.GetValue(pglibUc)?.FullName, parsed.GetValue(sciGrid)?.FullName);
    using Workshop workshop = new(
        parsed.GetRequiredValue(root).FullName, parsed.GetRequiredValue(python), parsed.GetValue(script)?.FullName, data, parsed.GetValue(other)?.FullName);
    string processor = File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(": ")[1] ?? "unknown processor";
    Console.WriteLine($"{Environment.ProcessorCount} cores of {processor}, {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}");
    foreach (string name in parsed.GetValue(chosen) is { Length: > 0 } names ? names : [.. sections.Keys])
    {
        await sections[name](workshop);
    }
});
return await command.Parse(args).InvokeAsync();
