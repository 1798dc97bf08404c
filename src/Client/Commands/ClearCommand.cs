using System.CommandLine;
using Windfall.Client.Running;
using Windfall.Client.Terminal;
using Windfall.Grains.Actors.Participants;

namespace Windfall.Client.Commands;

internal static class ClearCommand
{
    public static Command Create()
    {
        Command command = new("clear", "Clear the day-ahead market of each hour, with anticipating and learning participants truthful.");
        StudyOptions options = new(command);
        PrintFlags print = new(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            SearchProgress progress = new();
            StudyResult<ClearPoint> Clear()
            {
                PreparedStudy study = new(options.Load(parsed), Extensions.None);
                MemoryNeeds.CheckClearing(study);
                return DayAhead.Clear(study, ParticipantKinds.Declare, progress.Report, cancellation);
            }

            var result = await progress.FollowAsync(Task.Run(Clear, cancellation), cancellation);
            ResultPrinter.Print(result, print.Read(parsed, options.Json(parsed)));
        });
        return command;
    }
}
