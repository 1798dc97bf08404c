using System.CommandLine;
using Windfall.Client.Running;
using Windfall.Client.Terminal;
using Windfall.Grains;
using Windfall.Grains.Runs;
using Windfall.Library;

namespace Windfall.Client.Commands;

internal static class CancelCommand
{
    public static Command Create()
    {
        Argument<string> run = new("RUN") { Description = "The run's id." };
        Option<bool> delete = new("--delete") { Description = "Also remove the run, with its study and any result, from the cluster." };
        Option<bool> json = new("--json") { Description = "Print one JSON document." };
        Command command = new("cancel", "Stop a run on a cluster.") { run, delete, json };
        ClusterFlags cluster = new(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            await using SiloConnection silos = await cluster.ConnectAsync(parsed, cancellation);
            RunStatus status = await ClusterFlags.FindAsync(silos, parsed.GetRequiredValue(run), cancellation);
            await silos.Run(status.Run).CancelAsync(cancellation);
            status = await ClusterFlags.FindAsync(silos, status.Run, cancellation);
            if (status.Obstacle is not null && !parsed.GetValue(delete))
            {
                throw new ClusterException($"Run {status.Run} has stopped, but that cannot be saved yet. {status.Obstacle}");
            }

            RunStatusPrinter.Print(status, parsed.GetValue(json));
            if (parsed.GetValue(delete))
            {
                await silos.Run(status.Run).DeleteAsync(cancellation);
                Messages.Note($"Run {status.Run} has been removed from the cluster.");
            }
        });
        return command;
    }
}
