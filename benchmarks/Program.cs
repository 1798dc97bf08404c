using System.CommandLine;
using System.Globalization;
using System.Runtime.InteropServices;
using Windfall.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
string? pglibUcFolder = null;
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
    ["days"] = workshop => LinkedDays.RunAsync(workshop, pglibUcFolder),
    ["cluster"] = ClusterSpeeds.RunAsync,
    ["workers"] = BusyWorkers.RunAsync,
    ["game-workers"] = BusyWorkers.GamesAsync,
    ["telemetry"] = ClusterSpeeds.TelemetryAsync,
};

Argument<string[]> chosen = new("sections") { Description = "What to measure; by default everything.", Arity = ArgumentArity.ZeroOrMore };
chosen.AcceptOnlyFromAmong([.. sections.Keys]);
Option<DirectoryInfo> root = new("--root") { Required = true, Hidden = true };
Option<FileInfo?> script = new("--script") { Description = "Another script with the interface of reference.py, to measure against." };
Option<string> python = new("--python") { Description = "A Python with NumPy, SciPy and PyYAML.", DefaultValueFactory = _ => "/usr/bin/python3" };
Option<DirectoryInfo?> rtsGmlc = new("--rts-gmlc") { Description = "A copy of the RTS-GMLC data set, for the studies on it." };
Option<DirectoryInfo?> pglibUc = new("--pglib-uc") { Description = "The rts_gmlc folder of PGLib-UC, for the days section." };
Option<FileInfo?> other = new("--compare") { Description = "The windfall program of another build, which the network section runs side by side." };
RootCommand command = new("Measures Windfall. Run it on an idle machine; the cluster section needs redis-server.") { chosen, root, script, python, rtsGmlc, pglibUc, other };
command.SetAction(async parsed =>
{
    using Workshop workshop = new(
        parsed.GetRequiredValue(root).FullName, parsed.GetRequiredValue(python), parsed.GetValue(script)?.FullName, parsed.GetValue(rtsGmlc)?.FullName, parsed.GetValue(other)?.FullName);
    pglibUcFolder = parsed.GetValue(pglibUc)?.FullName;
    string processor = File.ReadLines("/proc/cpuinfo").FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(": ")[1] ?? "unknown processor";
    Console.WriteLine($"{Environment.ProcessorCount} cores of {processor}, {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}");
    foreach (string name in parsed.GetValue(chosen) is { Length: > 0 } names ? names : [.. sections.Keys])
    {
        await sections[name](workshop);
    }
});
return await command.Parse(args).InvokeAsync();
