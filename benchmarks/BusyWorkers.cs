using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Windfall.Grains.Hosting;
using Windfall.Grains.Runs;
using Windfall.Inputs;
using Windfall.Library;
using Windfall.Markets;
using Windfall.Markets.Experiments;
using Windfall.Markets.Experiments.Batches;
using Windfall.Markets.Studies;

namespace Windfall.Benchmarks;

/// <summary>
/// How busy one study keeps more workers than this machine has cores. Batches wait for their usual time. Handing them out,
/// sending and merging their results, the search of a game and checkpoints are real, and share this machine's cores.
/// </summary>
internal static class BusyWorkers
{
    private const int Silos = 8;

    private static readonly TimeSpan ShortGame = TimeSpan.FromSeconds(30);
    private static readonly string[] Game = ["game.121_NUCLEAR_1.withhold=[0, 200]", "game.313_CC_1.markup=[0, 30]", "game.317_WIND_1.withhold=[-100, 200]"];

    public static async Task RunAsync(Workshop workshop)
    {
        Workshop.Table($"Workers kept busy, on {Silos} silos", "study", "workers", "batches", "seconds of work", "seconds taken", "busy", "processor ms to coordinate a batch");
        await MeasureAsync(workshop, "`settle`, four weeks, 10⁹ scenarios", Analysis.Run, workshop.Study("settle"), ["simulation.hours=672", "simulation.scenarios=1000000000"], 256);
        await MeasureAsync(workshop, "`reserves`, 6 × 10⁷ scenarios", Analysis.Run, workshop.Study("reserves"), ["simulation.scenarios=60000000"], 256);
    }

    public static async Task GamesAsync(Workshop workshop)
    {
        if (workshop.Data.RtsGmlc is not { } source)
        {
            Console.WriteLine("\nThe game on many workers needs --rts-gmlc.");
            return;
        }

        string folder = workshop.NewFolder();
        await Workshop.MeasureAsync([workshop.Windfall, "import", "rts-gmlc", source, "--out", folder]);
        Workshop.Table($"Workers kept busy by a game, on {Silos} silos", "study", "workers", "batches", "seconds of work", "seconds taken", "busy", "processor ms to coordinate a batch");
        string study = Path.Combine(folder, "study.yaml");
        await MeasureAsync(workshop, "RTS-GMLC `incentives`, 168 hours, 50 scenarios", Analysis.Incentives, study, [.. Game, "simulation={hours: 168, scenarios: 50}"], 64);
        await MeasureAsync(workshop, "RTS-GMLC `equilibrium` of five owners, 168 hours", Analysis.Equilibrium, study, RtsGames.FiveOwners(168), 64);
    }

    private static async Task MeasureAsync(Workshop workshop, string name, Analysis analysis, string file, string[] overrides, int workers)
    {
        var study = StudyFile.Load(file, overrides);
        var batches = new ReplayedBatches(areAlike: analysis == Analysis.Run);
        byte[]? summary = await RecordAsync(study, analysis, batches);
        await using WaitingSilos silos = new();
        await using var client = await silos.StartAsync(workshop, Silos, workers / Silos, batches.Replaying);

        // A game is over so soon that compiling the silos' code would be most of its first run.
        if (summary is not null && !(await SummariseAsync(client, study, analysis)).SequenceEqual(summary))
        {
            throw new InvalidOperationException("The cluster's summary differs from the embedded one.");
        }

        // With batches far longer than their coordination, what is left idle is due to the order of the search.
        foreach (int stretch in (int[])(summary is null ? [1] : [1, 10]))
        {
            batches.TakeCount();
            batches.Stretch = stretch;
            (long began, TimeSpan used) = (Stopwatch.GetTimestamp(), Environment.CpuUsage.TotalTime);
            await SummariseAsync(client, study, analysis);
            var (taken, cost, (count, work)) = (Stopwatch.GetElapsedTime(began), Environment.CpuUsage.TotalTime - used, batches.TakeCount());
            Workshop.Row(
                stretch == 1 ? name : $"The same, batches {stretch} times as long", $"{workers}", $"{count:N0}", $"{work.TotalSeconds:N1}", $"{taken.TotalSeconds:F2}",
                $"{work / taken / workers:P0}", $"{cost.TotalMilliseconds / count:F1}");
        }
    }

    /// <returns>A game's summary. Of a run only three batches are computed, so there is none.</returns>
    private static async Task<byte[]?> RecordAsync(Study study, Analysis analysis, ReplayedBatches batches)
    {
        SiloSettings real = new() { Cores = 1 }, recording = real with { FindActors = (grains, worker) => batches.Recording(real.FindActors(grains, worker)) };
        var host = await EmbeddedSilo.StartAsync(recording, new(), logs: null, default);
        var grains = host.Services.GetRequiredService<IGrainFactory>();
        await using SiloConnection embedded = new(grains, host);
        if (analysis != Analysis.Run)
        {
            // A short game's first batches spend most of their time compiling, so it is timed again.
            long began = Stopwatch.GetTimestamp();
            byte[] summary = await SummariseAsync(embedded, study, analysis);
            return Stopwatch.GetElapsedTime(began) > ShortGame ? summary : await SummariseAsync(embedded, study, analysis);
        }

        // The one that stands for most comes last, when the code has been compiled.
        var prepared = new PreparedStudy(study, Extensions.None);
        var plan = new BatchPlan(prepared, new("", [new(0, [])]));
        var compute = recording.FindActors(grains, "recording");
        foreach (int index in (int[])[0, plan.Count - 1, plan.Count - 2])
        {
            await compute(prepared, plan[index], default);
        }

        return null;
    }

    private static async Task<byte[]> SummariseAsync(SiloConnection silos, Study study, Analysis analysis)
    {
        var run = silos.Run(RunId.New());
        await run.StartAsync(analysis, new(study), default);
        await run.FollowAsync(_ => { }, default);
        return await run.GetSummaryAsync(default);
    }
}
