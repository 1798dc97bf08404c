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
        command.SetAction((parsed, cancellation) =>
        {
            PreparedStudy study = new(options.Load(parsed), Extensions.None);
            ResultPrinter.Print(DayAhead.Clear(study, ParticipantKinds.Declare, new SearchProgress().Report, cancellation), print.Read(parsed, options.Json(parsed)));
            return Task.CompletedTask;
        });
        return command;
    }
}
