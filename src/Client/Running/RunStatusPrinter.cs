using System.Globalization;
using System.Text.Json;
using Windfall.Client.Presentation;
using Windfall.Client.Reports;
using Windfall.Client.Terminal;
using Windfall.Grains.Runs;

namespace Windfall.Client.Running;

/// <summary>Shows where runs on a cluster stand.</summary>
internal static class RunStatusPrinter
{
    /// <summary>Standard output is the id alone, for scripts.</summary>
    public static void PrintStarted(RunStatus run, bool json)
    {
        Console.WriteLine(json ? Json(run) : run.Run);
        Messages.Note($"Follow it with 'windfall status {run.Run}', and get its result with 'windfall fetch {run.Run}'.");
    }

    public static void Print(RunStatus run, bool json) =>
        Console.WriteLine(json ? Json(run) : string.Join('\n', Facts(run).Where(fact => fact.Value is { Length: > 0 }).Select(fact => $"{fact.Key,-12}{PlainText.Of(fact.Value!)}")));

    public static void PrintAll(IReadOnlyList<RunStatus> runs, bool json)
    {
        if (json)
        {
            Console.WriteLine(Json(new { Format = 1, Runs = runs }));
        }
        else if (runs.Count == 0)
        {
            Console.WriteLine("The cluster has no runs.");
        }
        else
        {
            Console.WriteLine(Row("run", "command", "state", "progress", "started", "study"));
            runs.ToList().ForEach(run => Console.WriteLine(Row(run.Run, run.Command.Word(), run.State.Word(), Progress(run), Time(run.Started), PlainText.Of(run.Name))));
            runs.Where(run => run.Obstacle is not null).ToList().ForEach(run => Messages.Warning($"Run {run.Run} is held up. {run.Obstacle}"));
        }
    }

    private static IEnumerable<(string Key, string? Value)> Facts(RunStatus run) =>
    [
        ("run", run.Run),
        ("study", run.Name),
        ("command", run.Command.Word()),
        ("state", run.State.Word()),
        ("cause", run.Failure?.Message),
        ("held up", run.Obstacle),
        ("progress", run.StepLabel is null ? null : $"{Progress(run)} ({run.StepLabel}: {run.BatchesDone} of {run.Batches} batches)"),
        ("search", run.Game is { } game ? $"point {game.Point + 1}, {ProgressLines.Describe(game)}" : null),
        ("welfare", run is { Command: Analysis.Run, Welfare: { } welfare } ? $"{welfare.Mean:N2} a scenario, with a standard error of {welfare.Se:N2}" : null),
        ("started", Time(run.Started)),
        ("finished", run.Finished is { } finished ? Time(finished) : null),
        ("led by", run.Coordinator),
        ("batches", string.Join(", ", run.Silos.Select(silo => $"{silo.Value} on {silo.Key}"))),
        ("setbacks", run.Retries + run.Recoveries == 0 ? null : $"{run.Retries} batches tried again, {run.Recoveries} recoveries from a checkpoint"),
        ("note", run.Recomputed ? ProgressBar.Recomputed : run.State == RunState.Done ? Provenance.CautionFor(run.Revision) : null),
    ];

    private static string Row(string run, string command, string state, string progress, string started, string study) =>
        $"{run,-14}{command,-13}{state,-11}{progress,-11}{started,-22}{study}";

    private static string Progress(RunStatus run) => run.Command == Analysis.Run ? $"{Math.Floor(100 * run.Fraction)} %" : $"step {run.Step}";

    private static string Time(DateTimeOffset time) => time.ToString("u", CultureInfo.InvariantCulture);

    private static string Json<T>(T value) => JsonSerializer.Serialize(value, WindfallJson.Indented);
}
