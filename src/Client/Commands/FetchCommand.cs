using System.CommandLine;
using Windfall.Client.Output;
using Windfall.Client.Running;
using Windfall.Client.Terminal;
using Windfall.Grains.Runs;
using Windfall.Library;

namespace Windfall.Client.Commands;

internal static class FetchCommand
{
    public static Command Create()
    {
        Argument<string> id = new("RUN") { Description = "The run's id." };
        Option<bool> json = new("--json") { Description = "Print the result as one JSON document." };
        Command command = new("fetch", "Wait for a run on a cluster, and write its tables and report.") { id, json };
        PrintFlags print = new(command);
        OutputFlags output = new(command, detail: true);
        ClusterFlags cluster = new(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using SiloConnection silos = await cluster.ConnectAsync(parsed, cancellation);
            RunStatus status = await ClusterFlags.FindAsync(silos, parsed.GetRequiredValue(id), cancellation);
            OutputWish wish = output.Read(parsed);
            if (wish.Detail is not null && status.Command != Analysis.Run)
            {
                throw new StudyException("--detail", $"only 'run' has detail, and this is '{status.Command.Word()}'");
            }

            using var folder = OutputFolder.Claim(wish, status.Name);
            RunHandle run = await OutdatedRun.KeepOrRepeatAsync(silos, status, detail: wish.Detail is not null, cancellation);
            Manifest manifest = new(cluster.SafeCommandLine(parsed), new(await run.GetStudyAsync(cancellation))) { Cluster = cluster.Read(parsed)?.Redis.ToString() };
            SavedResult summary = await new ResultCollector(folder, manifest, wish.Detail).CollectFromClusterAsync(run, cancellation);
            ResultCollector.Announce(summary, folder.Location, print.Read(parsed, parsed.GetValue(json)));
        });
        return command;
    }
}
